#include "ui/common/viewer/vtk_widget.h"

#include "ui/common/style/theme.h"

#include <QOpenGLContext>
#include <QOpenGLFunctions>

#include <vtkCamera.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkOpenGLState.h>
#include <vtkRenderer.h>

namespace atrialab {

VtkWidget::VtkWidget()
    : window_(vtkSmartPointer<vtkGenericOpenGLRenderWindow>::New()),
      renderer_(vtkSmartPointer<vtkRenderer>::New()) {
    renderer_->SetBackground(colours::canvas.redF(), colours::canvas.greenF(),
                             colours::canvas.blueF());
    renderer_->GetActiveCamera()->ParallelProjectionOn();
    window_->AddRenderer(renderer_);
    window_->SetMultiSamples(0);
    window_->SetReadyForRendering(false);
    window_->SetFrameBlitModeToBlitToCurrent();
}

VtkWidget::~VtkWidget() {
    releaseGraphics();
}

vtkRenderer& VtkWidget::renderer() const {
    return *renderer_;
}

void VtkWidget::releaseGraphics() {
    if (context() == nullptr)
        return;
    context()->disconnect(this);
    makeCurrent();
    window_->Finalize();
    window_->SetReadyForRendering(false);
    doneCurrent();
}

void VtkWidget::initializeGL() {
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &VtkWidget::releaseGraphics);
    window_->SetIsCurrent(true);
    window_->SetOwnContext(0);
    window_->SetReadyForRendering(true);
    window_->OpenGLInitContext();
}

void VtkWidget::paintGL() {
    const QSize pixels = size() * devicePixelRatioF();
    window_->SetSize(pixels.width(), pixels.height());
    // Qt and VTK each assume that the other leaves OpenGL's state alone.
    vtkOpenGLState& state = *window_->GetState();
    state.Reset();
    state.Push();
    state.vtkglDepthFunc(GL_LEQUAL);
    window_->Render();
    state.Pop();
    // VTK's background is transparent, and the widget must not be.
    QOpenGLFunctions& gl = *context()->functions();
    gl.glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
    gl.glClearColor(0, 0, 0, 1);
    gl.glClear(GL_COLOR_BUFFER_BIT);
    gl.glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

} // namespace atrialab
