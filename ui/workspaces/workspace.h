#pragma once

#include "ui/common/worker/job_page.h"

namespace atrialab {

/// One entry of the side rail.
class Workspace : public JobPage {
    Q_OBJECT
public:
    const QString& title() const { return title_; }
    const QString& iconName() const { return iconName_; }

    /// Offers it what was opened or dropped while it shows. False leaves that to Mapping.
    virtual bool take(const QStringList& /*paths*/) { return false; }

signals:
    /// It has something new to show.
    void wanted();

    /// A study for the Mapping workspace.
    void mappingWanted(const QString& studyPath);

protected:
    Workspace(JobList& jobs, const QString& title, const QString& iconName)
        : JobPage(jobs), title_(title), iconName_(iconName) {}

    /// For a workspace that is one widget.
    void fillWith(QWidget* content);

    /// Whether the paths are one recording, such as a WFDB record's header and samples. If not,
    /// says so.
    bool requireOneRecording(const QStringList& paths);

    void updateButtons() override {}

private:
    QString title_;
    QString iconName_;
};

} // namespace atrialab
