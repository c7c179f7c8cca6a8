#pragma once

#include <QOpenGLWidget>

#include <vtkSmartPointer.h>

class vtkGenericOpenGLRenderWindow;
class vtkRenderer;

namespace atrialab {

/// A VTK scene. Debian's own VTK widget is for Qt 5 only.
class VtkWidget : public QOpenGLWidget {
    Q_OBJECT
public:
    VtkWidget();
    ~VtkWidget() override;

protected:
    vtkRenderer& renderer() const;

    void initializeGL() override;
    void paintGL() override;

private:
    void releaseGraphics();

    vtkSmartPointer<vtkGenericOpenGLRenderWindow> window_;
    vtkSmartPointer<vtkRenderer> renderer_;
};

} // namespace atrialab
