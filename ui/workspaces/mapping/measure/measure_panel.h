#pragma once

#include "ui/workspaces/mapping/measure/measure_book.h"
#include "ui/workspaces/mapping/view_grid.h"

class QComboBox;
class QLabel;
class QToolButton;

namespace atrialab {

/// A ruler and an outline that follow the wall, the means to make regions, and the choice of what
/// is drawn on the wall.
class MeasurePanel : public QWidget {
    Q_OBJECT

public:
    MeasurePanel(MeasureBook& book, ViewGrid& grid);

    /// False if no tool is waiting for a click.
    bool takeClick(const std::optional<Vec3>& place);

signals:
    void regionsMade();

protected:
    void hideEvent(QHideEvent* event) override;

private:
    struct Sketch {
        std::vector<Vec3> path;
        std::vector<int> vertices;
        QString words;
    };

    void addTools();
    void addMarkChoices();
    void describeStudy();
    void setCorners(std::vector<Vec3> corners);
    void findRegions();
    void drawMarks();

    MeasureBook& book_;
    ViewGrid& grid_;
    QToolButton* ruler_;
    QToolButton* outline_;
    QLabel* result_;
    QComboBox* name_;
    QToolButton* add_;
    QComboBox* arrays_;
    QLabel* doubts_;
    QComboBox* lesionValue_;
    MarkChoice choice_;
    std::shared_ptr<const Mesh> wall_;
    std::vector<Vec3> corners_;
    Sketch sketch_;
    Background sketching_{this};
    Background finding_{this};
};

} // namespace atrialab
