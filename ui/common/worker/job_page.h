#pragma once

#include "io/temporary_folder.h"
#include "ui/common/worker/job_list.h"

#include <functional>

namespace atrialab {

/// A page that runs one job at a time.
class JobPage : public QWidget {
    Q_OBJECT
signals:
    void started();
    void failed(const QString& cause);

protected:
    explicit JobPage(JobList& jobs) : jobs_(jobs) {}

    /// Runs a command of `atrialab-cli`, and `then` if that succeeds.
    void run(const QString& title, const QStringList& arguments,
             const std::function<void()>& then = {});
    bool isRunning() const { return running_; }

    /// Makes the folder if it is null. False if that fails, after saying why.
    bool ensureFolder(std::shared_ptr<const TemporaryFolder>& folder);

    /// Called when a job starts, and when it has ended.
    virtual void updateButtons() = 0;

private:
    JobList& jobs_;
    bool running_ = false;
};

} // namespace atrialab
