#pragma once

#include <QOpenGLWidget>

#include <vtkSmartPointer.h>

class vtkGenericOpenGLRenderWindow;
class vtkRenderer;

namespace atrialab {

/// A VTK scene that the mouse turns, pans and zooms. Debian's own VTK widget is for Qt 5 only.
class VtkWidget : public QOpenGLWidget {
    Q_OBJECT
public:
    VtkWidget();
    ~VtkWidget() override;

protected:
    vtkRenderer& renderer() const;

    void initializeGL() override;
    void paintGL() override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void releaseGraphics();

    vtkSmartPointer<vtkGenericOpenGLRenderWindow> window_;
    vtkSmartPointer<vtkRenderer> renderer_;
    QPointF dragStart_;
};

} // namespace atrialab
