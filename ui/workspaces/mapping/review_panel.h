#pragma once

#include "ui/workspaces/mapping/session/session.h"
#include "ui/workspaces/mapping/view_grid.h"

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QFormLayout;
class QLabel;
class QPushButton;
class QToolButton;

namespace atrialab {

/// How far to trust the maps on show, the verdict, and what is drawn on the wall.
class ReviewPanel : public QWidget {
    Q_OBJECT
public:
    ReviewPanel(Session& session, ViewGrid& grid, QWidget* drivers);

private:
    void layOut(QWidget* drivers);
    void describeStudy();
    void describeViews();
    void describeRotors();
    void applyDisplay();

    Session& session_;
    ViewGrid& grid_;
    QFormLayout* form_;
    QLabel* conclusion_;
    QToolButton* details_;
    QLabel* trust_;
    QLabel* warnings_;
    QCheckBox* electrodes_;
    QCheckBox* rotors_;
    QCheckBox* trails_;
    QCheckBox* names_;
    QDoubleSpinBox* lowVoltage_;
    QDoubleSpinBox* isochrones_;
    QComboBox* chamber_;
    QPushButton* findRotors_;
    QLabel* trackSummary_;
};

} // namespace atrialab
