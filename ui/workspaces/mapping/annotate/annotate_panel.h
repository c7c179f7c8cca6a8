#pragma once

#include "ui/workspaces/mapping/annotate/wall_tool.h"

class QCheckBox;
class QGridLayout;
class QLabel;
class QLineEdit;

namespace atrialab {

/// Blindness, a button and a key for everything that can be done to a track, its note, and
/// agreement. The keys and the wall tool work while this is in sight.
class AnnotatePanel : public QWidget {
    Q_OBJECT
public:
    AnnotatePanel(TrackEditor& editor, WallTool& tool);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QGridLayout* commandButtons();
    void addKeysWithoutButtons();
    void describe();

    TrackEditor& editor_;
    WallTool& tool_;
    QCheckBox* blindToDetector_;
    QCheckBox* blindToOthers_;
    QLabel* selection_;
    QLineEdit* note_;
    QLabel* message_;
};

} // namespace atrialab
