#pragma once

#include "ui/workspaces/mapping/session/session.h"
#include "ui/workspaces/mapping/view_grid.h"

class QComboBox;
class QFormLayout;
class QLineEdit;

namespace atrialab {

/// The range, palette and threshold of the first view's layer, what activation time counts from,
/// and what a change is measured from.
class ScalePanel : public QWidget {
    Q_OBJECT

public:
    ScalePanel(Session& session, ViewGrid& grid);

private:
    void describeStudy();
    void describeLayer();
    void applyScale();
    void applyOptions();

    Session& session_;
    ViewGrid& grid_;
    QFormLayout* form_;
    QLineEdit* low_;
    QLineEdit* high_;
    QLineEdit* threshold_;
    QComboBox* palette_;
    QComboBox* reference_;
    QLineEdit* from_;
    QLineEdit* until_;
    QComboBox* before_;
    QString study_;
    Layer layer_;
    std::optional<Vec3> clicked_;
};

} // namespace atrialab
