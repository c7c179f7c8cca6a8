#pragma once

#include "ui/workspaces/mapping/measure/measure_book.h"
#include "ui/workspaces/mapping/view_grid.h"

class QTreeWidget;

namespace atrialab {

/// Every layer that sums the map up, by region. Regions are renamed and removed here.
class RegionsPage : public QWidget {
    Q_OBJECT

public:
    RegionsPage(MeasureBook& book, const ViewGrid& grid);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void measure();
    void save();

    MeasureBook& book_;
    const ViewGrid& grid_;
    QTreeWidget* table_;
    std::vector<Layer> layers_;
    Background measuring_{this};
};

} // namespace atrialab
