#include "ui/synthesis/patient_preview.h"

#include "ui/mapping/map_caption.h"
#include "ui/style/theme.h"
#include "ui/traces/trace_view.h"
#include "ui/traces/transport_bar.h"
#include "ui/viewer/atrium_view.h"
#include "ui/viewer/colour_bar.h"

#include <QGridLayout>

namespace atrialab {
namespace {

QString patientInWords(const Scenery& scenery) {
    Provenance made = scenery.map()->provenance;
    std::string words =
        fmt::format("SYNTHETIC signals: {}{} at {:.4} Hz, {} cells, seed {}.", made["rhythm"],
                    made["rotors"].empty() ? "" : " (" + made["rotors"] + ")", made["cycle_hz"],
                    made["cell_model"], made["seed"]);
    for (const std::string& warning : scenery.study()->warnings)
        words += " " + warning;
    return QString::fromStdString(words);
}

} // namespace

PatientPreview::PatientPreview(Session& session) : QSplitter(Qt::Vertical) {
    auto* caption = new MapCaption;
    auto* view = new AtriumView;
    auto* colourBar = new ColourBar;
    QLabel* summary = plainLabel("", "quiet");
    auto* traces = new TraceView;
    auto* transport = new TransportBar;
    summary->setWordWrap(true);
    summary->setMargin(6);

    auto* upper = new QWidget(this);
    upper->setProperty("role", "canvas");
    auto* grid = new QGridLayout(upper);
    grid->setContentsMargins(0, 0, 6, 0);
    grid->addWidget(caption, 0, 0, 1, 2);
    grid->addWidget(view, 1, 0);
    grid->addWidget(colourBar, 1, 1);
    grid->setRowStretch(1, 1);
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

    connect(transport, &TransportBar::moved, view, &AtriumView::setFrame);
    connect(transport, &TransportBar::moved, traces,
            [traces](Index /*frame*/, double timeS) { traces->setTime(timeS); });
    connect(traces, &TraceView::scrubbed, transport, [transport](double timeS) {
        transport->setPlaying(false);
        transport->seek(timeS);
    });
    const auto present = [=](const std::shared_ptr<const Scenery>& scenery) {
        caption->describe(*scenery);
        view->setScenery(scenery);
        view->setDisplay({.layer = Layer::Values});
        colourBar->describe(*scenery, Layer::Values);
        summary->setText(patientInWords(*scenery));
        traces->setRecording({scenery, &scenery->recording()});
        transport->setFrames(scenery->timeline(), scenery->frameCount());
        transport->setPlaying(true);
    };
    connect(&session, &Session::shown, this, present);
    present(session.scenery());
}

} // namespace atrialab
