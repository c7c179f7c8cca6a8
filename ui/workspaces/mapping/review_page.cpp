#include "ui/workspaces/mapping/review_page.h"

#include "geometry/measures.h"
#include "ui/workspaces/mapping/export_button.h"
#include "ui/workspaces/mapping/view_bar.h"

#include <QScrollBar>
#include <QVBoxLayout>

namespace atrialab {
namespace {

/// Of those that are on the wall at that time.
std::optional<int> nearestChannel(const Recording& recording, const Vec3& place, double timeS) {
    std::optional<int> nearest;
    double nearestMm = std::numeric_limits<double>::infinity();
    for (int channel = 0; channel < std::ssize(recording.channels); ++channel) {
        if (const auto site = recording.channels[channel].onWall.at(timeS);
            site && (*site - place).norm() < nearestMm) {
            nearest = channel;
            nearestMm = (*site - place).norm();
        }
    }
    return nearest;
}

} // namespace

ReviewPage::ReviewPage(Session& session)
    : editor_(new TrackEditor(session.book(), this)), tool_(new WallTool(*editor_, this)),
      tree_(new StudyTree), grid_(new ViewGrid), time_(new TimePane(*editor_)),
      measures_(new MeasureBook(session, this)), measuring_(new MeasurePanel(*measures_, *grid_)),
      inspector_(new Inspector(session, *grid_, *editor_, *tool_, measuring_)) {
    layOut(session);
    for (ViewPanel* panel : grid_->allPanels())
        tool_->attach(panel->view());

    connect(&session, &Session::shown, this, &ReviewPage::describe);
    // After `describe`, so that a new study's views are there when these hear of it.
    regions_ = new RegionsPage(*measures_, *grid_);
    points_ = new PointsPage(*measures_);
    time_->addPage(regions_, tr("Regions"));
    time_->addPage(points_, tr("Points"));
    connect(measuring_, &MeasurePanel::regionsMade, this, [this] { time_->showPage(regions_); });
    connect(points_, &PointsPage::siteChosen, grid_, &ViewGrid::setProbe);
    connect(tree_, &StudyTree::mapChosen, &session, &Session::showMap);
    connect(tree_, &StudyTree::recordingChosen, &session, &Session::showRecording);
    connect(tree_, &StudyTree::renamed, &session, &Session::rename);
    connect(tree_, &StudyTree::removed, &session, &Session::remove);
    connect(tree_, &StudyTree::additionWanted, this, &ReviewPage::additionWanted);
    connect(grid_, &ViewGrid::mapChosen, &session, &Session::showMap);
    connect(grid_, &ViewGrid::placeChosen, this, &ReviewPage::takeClick);
    connect(&time_->transport(), &TransportBar::moved, grid_,
            [this](Index /*frame*/, double timeS) { grid_->setTime(timeS); });
    connect(&time_->traces(), &TraceView::leftOutChanged, inspector_, &Inspector::setLeftOut);
    connect(&time_->traces(), &TraceView::failed, &session, &Session::failed);
    connect(editor_, &TrackEditor::tracksChanged, grid_, [this] {
        grid_->setTracks(editor_->tracks(), editor_->book().annotator().blindToDetector);
    });
    connect(inspector_, &Inspector::driverChosen, this, &ReviewPage::showDriver);
    connect(inspector_, &Inspector::annotatingBegan, this, [this] {
        time_->transport().setPlaying(false);
        time_->showTracks();
    });
}

void ReviewPage::layOut(Session& session) {
    auto* views = new QWidget;
    auto* column = new QVBoxLayout(views);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(new ViewBar(*grid_, new ExportButton(session, *grid_, *editor_)));
    column->addWidget(grid_, 1);

    auto* centre = new QSplitter(Qt::Vertical);
    centre->addWidget(views);
    centre->addWidget(time_);
    centre->setStretchFactor(0, 1);
    centre->setSizes({480, 250});
    centre->setObjectName("mappingRows");
    setObjectName("mappingColumns");
    addWidget(tree_);
    addWidget(centre);
    addWidget(inspector_);
    setStretchFactor(1, 1);
    setSizes({210, 800, 290});
    for (QSplitter* splitter : {centre, static_cast<QSplitter*>(this)}) {
        splitter->setHandleWidth(1);
        splitter->setChildrenCollapsible(false); // The badges and the warnings must stay in sight.
    }
}

void ReviewPage::describe(const std::shared_ptr<const ViewModel>& viewModel, bool fresh) {
    const ChannelNames leftOut = channelsLeftOutOf(viewModel->sources());
    tree_->describe(*viewModel);
    grid_->parentWidget()->setVisible(viewModel->hasWall()); // Signals alone get all the room.
    grid_->setViewModel(viewModel, fresh);
    time_->describe(*viewModel);
    time_->traces().setLeftOut(leftOut);
    inspector_->setLeftOut(leftOut);
    probe({}, {});
    // A job that ends must not set the clock running under an annotator's hand.
    if (fresh && !tool_->isActive())
        time_->transport().setPlaying(viewModel->frameCount() > 1 && viewModel->map() != nullptr);
}

void ReviewPage::takeClick(const std::optional<Vec3>& place,
                           const std::shared_ptr<const SurfaceMap>& map) {
    if (measuring_->takeClick(place))
        return;
    if (place && points_->isVisible())
        points_->selectNearest(*place);
    else
        probe(place, map);
}

void ReviewPage::showDriver(const FoundDriver& driver) {
    const ViewModel& viewModel = *editor_->book().viewModel();
    grid_->lookFrom(driver.sideSeenFrom(viewModel.centre()));
    time_->transport().seek(driver.typicalS);
    time_->transport().setPlaying(true);
    probe(driver.position, viewModel.sources().map);
}

void ReviewPage::probe(const std::optional<Vec3>& place,
                       const std::shared_ptr<const SurfaceMap>& map) {
    if (!place || !map) {
        grid_->setProbe({});
        return time_->traces().setProbe({});
    }
    const Index node = nearestVertex(map->mesh, *place);
    grid_->setProbe(map->mesh.vertices[node]);
    time_->traces().setProbe(Probe{map, node});
    if (!tool_->isActive())
        time_->showSignals();
    if (const auto channel = nearestChannel(editor_->book().viewModel()->recording().header, *place,
                                            editor_->timeS()))
        time_->traces().verticalScrollBar()->setValue(*channel);
}

} // namespace atrialab
