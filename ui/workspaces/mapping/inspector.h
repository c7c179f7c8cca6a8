#pragma once

#include "ui/workspaces/mapping/annotate/wall_tool.h"
#include "ui/workspaces/mapping/drivers_panel.h"
#include "ui/workspaces/mapping/method_chooser.h"
#include "ui/workspaces/mapping/session/session.h"
#include "ui/workspaces/mapping/view_grid.h"

class QPushButton;

namespace atrialab {

/// The right-hand column: making a map, who is at work, and the tabs for reviewing, annotating and
/// measuring.
class Inspector : public QWidget {
    Q_OBJECT
public:
    Inspector(Session& session, ViewGrid& grid, TrackEditor& editor, WallTool& tool,
              QWidget* measuring);

    /// The channels that the next run is to leave out.
    void setLeftOut(const ChannelNames& names);

signals:
    void annotatingBegan();
    void driverChosen(const atrialab::FoundDriver& driver);

private:
    void offerRuns();

    Session& session_;
    ChannelNames leftOut_;
    MethodChooser* chooser_;
    QPushButton* run_;
    QPushButton* runAgain_;
};

} // namespace atrialab
