#include "ui/workspaces/mapping/view_grid.h"

#include "mapping/layers/layers.h"

#include <QGridLayout>

namespace atrialab {

ViewGrid::ViewGrid() : grid_(new QGridLayout(this)) {
    grid_->setContentsMargins(0, 0, 0, 0);
    grid_->setSpacing(1);
    for (ViewPanel*& slot : panels_) {
        ViewPanel* panel = slot = new ViewPanel;
        panel->setParent(this);
        AtriumView& view = panel->view();
        connect(&view, &AtriumView::viewpointChanged, this, &ViewGrid::setViewpoint);
        connect(&view, &AtriumView::placeChosen, this,
                [this, &view](const std::optional<Vec3>& place) {
                    emit placeChosen(place, view.legend().colouring->viewModel()->sources().map);
                });
        connect(panel, &ViewPanel::mapChosen, this, [this, panel](const QString& name) {
            if (panel == panels_.front())
                emit mapChosen(name);
            else
                panel->choose(viewModel_, {name.toStdString(), panel->choice().layer});
        });
        connect(panel, &ViewPanel::recoloured, this, [this] { setDisplay(display_); });
        connect(panel, &ViewPanel::recoloured, this, &ViewGrid::contentChanged);
    }
    setViewCount(1);
}

void ViewGrid::setViewModel(const std::shared_ptr<const ViewModel>& viewModel, bool fresh) {
    const bool sameChamber =
        viewModel_ && viewModel_->wall().vertices == viewModel->wall().vertices;
    viewModel_ = viewModel;
    if (!sameChamber)
        resetViewpoint();
    // A wall that was bare, or had no phase, gets the better layer that there may be now.
    const auto layer = panels_.front()->choice().layer;
    const bool keepLayer =
        !fresh || (sameChamber && layer != "potential" && layer != "bipolar-voltage");
    panels_.front()->choose(viewModel, {viewModel->mapName(), keepLayer ? layer : std::nullopt});
    const int count = std::exchange(count_, 1);
    for (; count_ < count && fresh; ++count_) {
        const ViewChoice old = panels_[count_]->choice();
        panels_[count_]->choose(
            viewModel, sameChamber && findNamed(viewModel->study().maps, old.map) != nullptr
                           ? old
                           : nextComparison());
    }
    count_ = count;
}

ViewChoice ViewGrid::nextComparison() const {
    const std::string map = viewModel_->mapName();
    const MapSources& sources = viewModel_->sources();
    const auto layer = panels_.front()->choice().layer;
    std::vector<ViewChoice> choices;
    const auto offer = [&](std::initializer_list<Layer> layers) {
        for (const Layer& each : layers)
            if (missingInput(each, sources).empty())
                choices.push_back({map, each});
    };
    if (sources.hasTruth())
        choices.push_back({"truth", layer});
    offer({"interval-width", missingInput("error", sources).empty() ? "error" : "phase-error",
           "measured"});
    for (const MapEntry& other : viewModel_->study().maps)
        if (other.name != map)
            choices.push_back({other.name, layer});
    offer({"activation-time", "dominant-frequency", "conduction-velocity", "bipolar-voltage"});
    for (const ViewChoice& choice : choices) {
        const auto shows = [&](const ViewPanel* panel) {
            return panel->choice() == choice ||
                   (choice.map != map && panel->choice().map == choice.map);
        };
        if (std::ranges::none_of(shownPanels(), shows))
            return choice;
    }
    return {map, layer};
}

void ViewGrid::setViewCount(int count) {
    for (; count_ < count && viewModel_; ++count_)
        panels_[count_]->choose(viewModel_, nextComparison());
    count_ = count;
    const int columns = count == mostViews ? 2 : count;
    for (int index = 0; index < mostViews; ++index) {
        grid_->removeWidget(panels_[index]);
        if (index < count)
            grid_->addWidget(panels_[index], index / columns, index % columns);
        panels_[index]->setVisible(index < count);
        grid_->setColumnStretch(index, index < columns ? 1 : 0);
        grid_->setRowStretch(index, index < count / columns ? 1 : 0);
    }
    setDisplay(display_);
    emit contentChanged();
}

void ViewGrid::setDisplay(const DisplaySettings& display) {
    display_ = display;
    std::vector<const Field*> fields;
    for (const ViewPanel* panel : shownPanels())
        if (const auto& colouring = panel->view().legend().colouring)
            fields.push_back(colouring->field());
    display_.scales.share(fields);
    for (ViewPanel* panel : panels_)
        panel->view().setDisplay(display_);
    dealTracks();
    dealMarks();
}

void ViewGrid::setLayerOptions(const LayerOptions& options) {
    options_ = options;
    for (ViewPanel* panel : panels_)
        panel->setLayerOptions(options);
}

void ViewGrid::setMarks(const MarkChoice& choice, const WallMarks& marks) {
    markChoice_ = choice;
    marks_ = marks;
    dealMarks();
}

void ViewGrid::dealMarks() {
    for (ViewPanel* panel : shownPanels()) {
        const auto& colouring = panel->view().legend().colouring;
        panel->view().setMarks(colouring && viewModel_ &&
                                       colouring->viewModel()->wall().vertices ==
                                           viewModel_->wall().vertices
                                   ? marks_
                                   : WallMarks());
    }
}

void ViewGrid::setTime(double timeS) {
    for (ViewPanel* panel : panels_)
        panel->view().setTime(timeS);
}

void ViewGrid::setProbe(const std::optional<Vec3>& place) {
    for (ViewPanel* panel : panels_)
        panel->view().setProbe(place);
}

void ViewGrid::setTracks(const ShownTracks& tracks, bool blind) {
    tracks_ = tracks;
    blind_ = blind;
    for (ViewPanel* panel : panels_)
        panel->setBlind(blind);
    dealTracks();
}

void ViewGrid::dealTracks() {
    for (ViewPanel* panel : panels_) {
        const auto& colouring = panel->view().legend().colouring;
        ShownTracks tracks;
        if (colouring && colouring->field() != nullptr &&
            !layerNamed(colouring->field()->layer).onlyMeasured) {
            const ViewModel& shown = *colouring->viewModel();
            if (&shown.study() == &viewModel_->study() && shown.mapName() == viewModel_->mapName())
                tracks = tracks_;
            else if (!blind_)
                tracks = shownDetected(colouring->viewModel());
        }
        if (!display_.rotors)
            std::erase_if(tracks, [](const ShownTrack& each) {
                return each.track->standing == Standing::Detected && !each.selected;
            });
        panel->view().setTracks(tracks);
    }
}

void ViewGrid::setViewpoint(const Viewpoint& viewpoint) {
    viewpoint_ = viewpoint;
    for (ViewPanel* panel : panels_)
        panel->view().setViewpoint(viewpoint);
    emit cutChanged(viewpoint.cutDepth);
}

void ViewGrid::lookFrom(StandardView view) {
    viewpoint_.lookFrom(view, viewModel_->axes());
    setViewpoint(viewpoint_);
}

void ViewGrid::lookFrom(const Vec3& side) {
    viewpoint_.lookFrom(side, viewModel_->axes());
    setViewpoint(viewpoint_);
}

void ViewGrid::resetViewpoint() {
    viewpoint_ = {};
    viewpoint_.lookFrom(viewModel_->bestSide(!blind_), viewModel_->axes());
    setViewpoint(viewpoint_);
}

void ViewGrid::setCut(double depth) {
    viewpoint_.cut(depth);
    setViewpoint(viewpoint_);
}

} // namespace atrialab
