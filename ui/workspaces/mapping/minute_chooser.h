#pragma once

#include "ui/workspaces/mapping/session/session.h"

#include <QWidget>

class QDoubleSpinBox;
class QLabel;

namespace atrialab {

/// Chooses the minute of a whole procedure whose frames its map holds. Hidden for other maps.
class MinuteChooser : public QWidget {
public:
    explicit MinuteChooser(Session& session);

    /// Offers to move the frames to that time, unless they hold it.
    void propose(double timeS);

private:
    void describeFrames();

    Session& session_;
    QLabel* note_;
    QDoubleSpinBox* from_;
};

} // namespace atrialab
