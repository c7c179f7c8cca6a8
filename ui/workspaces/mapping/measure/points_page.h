#pragma once

#include "ui/workspaces/mapping/measure/measure_book.h"
#include "ui/workspaces/mapping/measure/point_trace.h"

class QComboBox;
class QTreeWidget;

namespace atrialab {

/// A mapping system's points, each with its electrogram; or its ablation tags or labels.
class PointsPage : public QWidget {
    Q_OBJECT

public:
    explicit PointsPage(MeasureBook& book);

    void selectNearest(const Vec3& place);

signals:
    void siteChosen(const atrialab::Vec3& place);

private:
    void list();
    void showSelected();
    std::optional<WallSite> selectedPoint() const;

    MeasureBook& book_;
    QComboBox* kind_;
    QTreeWidget* table_;
    PointTraceView* trace_;
    std::vector<WallSite> sites_;
};

} // namespace atrialab
