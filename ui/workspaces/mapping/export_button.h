#pragma once

#include "ui/workspaces/mapping/annotate/track_editor.h"
#include "ui/workspaces/mapping/session/session.h"
#include "ui/workspaces/mapping/view_grid.h"

#include <QToolButton>

namespace atrialab {

/// Every way to take the study's results away. Each is a command of `atrialab-cli`, run as a job.
class ExportButton : public QToolButton {
    Q_OBJECT
public:
    ExportButton(Session& session, const ViewGrid& grid, const TrackEditor& editor);

private:
    void askForPicture(bool animated);
    void exportLayer(const QString& extension, bool thisFrameOnly);
    void askForAnnotations();

    /// Asks for the file, which goes after `command`.
    void save(const QString& label, const QString& extension, const QStringList& command);

    QStringList commandOnMap(const QString& name) const;
    QStringList recordingOption() const;
    QStringList scaleOptions() const;
    QStringList viewOptions() const;

    Session& session_;
    const ViewGrid& grid_;
    const TrackEditor& editor_;
};

} // namespace atrialab
