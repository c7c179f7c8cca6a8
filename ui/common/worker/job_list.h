#pragma once

#include "ui/common/worker/job.h"

#include <QWidget>

namespace atrialab {

/// The running jobs of all workspaces, each with its progress, time left and Cancel.
class JobList : public QWidget {
    Q_OBJECT
public:
    JobList();

    Job* start(const QString& title, const QList<Job::Step>& steps);
    bool isBusy() const { return findChild<Job*>() != nullptr; }
};

} // namespace atrialab
