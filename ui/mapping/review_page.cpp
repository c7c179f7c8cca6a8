#include "ui/mapping/review_page.h"

#include "ui/mapping/inspector.h"
#include "ui/mapping/map_caption.h"
#include "ui/mapping/study_tree.h"
#include "ui/style/theme.h"
#include "ui/traces/trace_view.h"
#include "ui/traces/transport_bar.h"
#include "ui/viewer/colour_bar.h"

#include <QGridLayout>
#include <QToolButton>

namespace atrialab {
namespace {

QWidget* viewPane(MapCaption* caption, AtriumView* view, ColourBar* colourBar) {
    auto* reset = new QToolButton;
    reset->setIcon(icon("reset-view"));
    reset->setToolTip(
        ReviewPage::tr("Reset the view. Drag to turn it, right-drag to pan, scroll to zoom"));
    QObject::connect(reset, &QToolButton::clicked, view, &AtriumView::resetCamera);

    auto* pane = new QWidget;
    pane->setProperty("role", "canvas");
    auto* grid = new QGridLayout(pane);
    grid->setContentsMargins(0, 0, 6, 0);
    grid->addWidget(caption, 0, 0);
    grid->addWidget(reset, 0, 1, Qt::AlignRight | Qt::AlignBottom);
    grid->addWidget(view, 1, 0);
    grid->addWidget(colourBar, 1, 1);
    grid->setRowStretch(1, 1);
    return pane;
}

QWidget* tracePane(QLabel* title, TraceView* traces, TransportBar* transport) {
    auto* pane = new QWidget;
    auto* column = new QVBoxLayout(pane);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    title->setContentsMargins(8, 4, 8, 4);
    column->addWidget(title);
    column->addWidget(traces, 1);
    column->addWidget(transport);
    return pane;
}

} // namespace

ReviewPage::ReviewPage(Session& session) {
    auto* tree = new StudyTree;
    auto* caption = new MapCaption;
    auto* view = new AtriumView;
    auto* colourBar = new ColourBar;
    QLabel* traceTitle = plainLabel("", "quiet");
    auto* traces = new TraceView;
    auto* transport = new TransportBar;
    auto* inspector = new Inspector(session);

    auto* centre = new QSplitter(Qt::Vertical);
    centre->addWidget(viewPane(caption, view, colourBar));
    centre->addWidget(tracePane(traceTitle, traces, transport));
    centre->setStretchFactor(0, 1);
    centre->setSizes({480, 290});
    centre->setObjectName("mappingRows");
    setObjectName("mappingColumns");
    addWidget(tree);
    addWidget(centre);
    addWidget(inspector);
    setStretchFactor(1, 1);
    setSizes({220, 800, 290});
    for (QSplitter* splitter : {centre, static_cast<QSplitter*>(this)}) {
        splitter->setHandleWidth(1);
        splitter->setChildrenCollapsible(false); // The caption and the warnings must stay in sight.
    }

    connect(tree, &StudyTree::mapChosen, &session, &Session::showMap);
    connect(transport, &TransportBar::moved, this, [=](Index frame, double timeS) {
        view->setFrame(frame);
        traces->setTime(timeS);
    });
    const auto pauseAt = [transport](double timeS) {
        transport->setPlaying(false);
        transport->seek(timeS);
    };
    connect(traces, &TraceView::scrubbed, this, pauseAt);
    connect(inspector, &Inspector::timeChosen, this, pauseAt);
    connect(inspector, &Inspector::displayChanged, this, [=, &session] {
        view->setDisplay(inspector->display());
        colourBar->describe(*session.scenery(), inspector->display().layer);
    });
    connect(&session, &Session::shown, this,
            [=](const std::shared_ptr<const Scenery>& scenery, bool fresh) {
                const Recording& recording = scenery->recording();
                tree->describe(*scenery);
                caption->describe(*scenery);
                view->setScenery(scenery);
                inspector->describe(*scenery, fresh);
                traceTitle->setText(
                    tr("%1 signals: %2")
                        .arg(QString::fromStdString(nameOf(recording.origin)).toUpper(),
                             QString::fromStdString(recording.name)));
                traces->setRecording({scenery, &recording});
                transport->setFrames(scenery->timeline(), scenery->frameCount());
                if (fresh)
                    transport->setPlaying(scenery->map() != nullptr);
            });
}

} // namespace atrialab
