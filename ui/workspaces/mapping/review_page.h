#pragma once

#include "ui/workspaces/mapping/inspector.h"
#include "ui/workspaces/mapping/measure/measure_panel.h"
#include "ui/workspaces/mapping/measure/points_page.h"
#include "ui/workspaces/mapping/measure/regions_page.h"
#include "ui/workspaces/mapping/study_tree.h"
#include "ui/workspaces/mapping/time_pane.h"

#include <QSplitter>

namespace atrialab {

/// The open study: its tree, the 3D views over what runs along the clock, and the inspector.
class ReviewPage : public QSplitter {
    Q_OBJECT
public:
    explicit ReviewPage(Session& session);

signals:
    void additionWanted();

private:
    void layOut(Session& session);
    void describe(const std::shared_ptr<const ViewModel>& viewModel, bool fresh);
    void takeClick(const std::optional<Vec3>& place, const std::shared_ptr<const SurfaceMap>& map);
    void showDriver(const FoundDriver& driver);
    void probe(const std::optional<Vec3>& place, const std::shared_ptr<const SurfaceMap>& map);

    TrackEditor* editor_;
    WallTool* tool_;
    StudyTree* tree_;
    ViewGrid* grid_;
    TimePane* time_;
    MeasureBook* measures_;
    MeasurePanel* measuring_;
    RegionsPage* regions_ = nullptr;
    PointsPage* points_ = nullptr;
    Inspector* inspector_;
};

} // namespace atrialab
