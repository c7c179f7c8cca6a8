#include "ui/workspaces/mapping/time_pane.h"

#include "ui/common/plots/plot_export.h"
#include "ui/common/traces/trace_controls.h"
#include "ui/workspaces/mapping/annotate/track_timeline.h"
#include "ui/workspaces/mapping/phenotypes/dynamics_view.h"

#include <QTabWidget>
#include <QVBoxLayout>

namespace atrialab {

TimePane::TimePane(TrackEditor& editor)
    : tabs_(new QTabWidget), traces_(new TraceView), controls_(new TraceControls(*traces_)),
      timeline_(new TrackTimeline(editor)), dynamics_(new DynamicsView),
      transport_(new TransportBar) {
    tabs_->setObjectName("timeTabs");
    tabs_->tabBar()->setStyleSheet(
        "QTabBar::tab { padding: 5px 6px; }"); // Five fit on a small screen.
    tabs_->addTab(traces_, tr("Signals"));
    tabs_->addTab(timeline_, tr("Tracks"));
    tabs_->addTab(dynamics_, tr("Hidden state"));
    tabs_->setCornerWidget(controls_);
    offerPlotExport(*timeline_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(tabs_, 1);
    column->addWidget(transport_);

    connect(tabs_, &QTabWidget::currentChanged, this,
            [this](int tab) { controls_->setVisible(tab == 0); });
    connect(transport_, &TransportBar::moved, this, [this, &editor](Index /*frame*/, double timeS) {
        editor.setTime(timeS);
        traces_->setTime(timeS);
        dynamics_->setTime(timeS);
        timeline_->viewport()->update();
    });
    const auto pauseAt = [this](double timeS) {
        transport_->setPlaying(false);
        transport_->seek(timeS);
    };
    connect(traces_, &TraceView::scrubbed, this, pauseAt);
    connect(timeline_, &TrackTimeline::scrubbed, this, pauseAt);
    connect(dynamics_, &DynamicsView::scrubbed, this, pauseAt);
    connect(&editor, &TrackEditor::timeWanted, this, pauseAt);
}

void TimePane::describe(const ViewModel& viewModel) {
    const Recording& recording = viewModel.recording().header;
    tabs_->setTabText(
        0, recording.channels.empty()
               ? tr("Signals")
               : tr("%1 signals").arg(QString::fromStdString(nameOf(recording.origin)).toUpper()));
    tabs_->setTabToolTip(0, Qt::convertFromPlainText(QString::fromStdString(recording.name)));
    controls_->describe(recording);
    traces_->setRecording(viewModel.sources().recording);
    traces_->setDetected(viewModel.sources().map);
    dynamics_->setMap(viewModel.sources().map);
    transport_->setFrames(viewModel.timeline(), viewModel.frameCount());
}

void TimePane::addPage(QWidget* page, const QString& title) {
    tabs_->addTab(page, title);
}

void TimePane::showPage(QWidget* page) {
    tabs_->setCurrentWidget(page);
}

void TimePane::showSignals() {
    tabs_->setCurrentWidget(traces_);
}

void TimePane::showTracks() {
    tabs_->setCurrentWidget(timeline_);
}

} // namespace atrialab
