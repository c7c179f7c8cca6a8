#include "ui/workspaces/synthesis/patient_preview.h"

#include "ui/common/style/theme.h"
#include "ui/common/traces/trace_view.h"
#include "ui/common/traces/transport_bar.h"
#include "ui/workspaces/mapping/view_panel.h"

#include <QVBoxLayout>

namespace atrialab {
namespace {

QString patientInWords(const ViewModel& viewModel) {
    Provenance made = viewModel.map()->provenance;
    std::string words =
        fmt::format("SYNTHETIC signals: {}{} at {:.4} Hz, {} cells, seed {}.", made["rhythm"],
                    made["rotors"].empty() ? "" : " (" + made["rotors"] + ")", made["cycle_hz"],
                    made["cell_model"], made["seed"]);
    for (const std::string& warning : viewModel.study().warnings)
        words += " " + warning;
    return QString::fromStdString(words);
}

} // namespace

PatientPreview::PatientPreview(Session& session) : QSplitter(Qt::Vertical) {
    auto* panel = new ViewPanel;
    QLabel* summary = plainLabel("", "quiet");
    auto* traces = new TraceView;
    auto* transport = new TransportBar;
    summary->setWordWrap(true);
    summary->setMargin(6);

    addWidget(panel);
    auto* column = new QVBoxLayout(new QWidget(this));
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(summary);
    column->addWidget(traces, 1);
    column->addWidget(transport);
    setObjectName("synthesisRows");
    setChildrenCollapsible(false);
    setHandleWidth(1);
    setSizes({430, 340});

    connect(transport, &TransportBar::moved, this, [panel, traces](Index /*frame*/, double timeS) {
        panel->view().setTime(timeS);
        traces->setTime(timeS);
    });
    connect(panel, &ViewPanel::mapChosen, &session, &Session::showMap);
    connect(traces, &TraceView::scrubbed, transport, [transport](double timeS) {
        transport->setPlaying(false);
        transport->seek(timeS);
    });
    const auto present = [=](const std::shared_ptr<const ViewModel>& viewModel) {
        Viewpoint viewpoint;
        viewpoint.lookFrom(viewModel->bestSide(true), viewModel->axes());
        panel->view().setViewpoint(viewpoint);
        panel->choose(viewModel, {viewModel->mapName(), "potential"});
        summary->setText(patientInWords(*viewModel));
        traces->setRecording(viewModel->sources().recording);
        transport->setFrames(viewModel->timeline(), viewModel->frameCount());
        transport->setPlaying(true);
    };
    connect(&session, &Session::shown, this, present);
    present(session.viewModel());
}

} // namespace atrialab
