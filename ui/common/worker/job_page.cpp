#include "ui/common/worker/job_page.h"

namespace atrialab {

void JobPage::run(const QString& title, const QStringList& arguments,
                  const std::function<void()>& then) {
    running_ = true;
    updateButtons();
    emit started();
    connect(jobs_.start(title, {{arguments}}), &Job::finished, this,
            [this, then](Job::Outcome outcome, const QString& cause) {
                running_ = false;
                if (outcome == Job::Outcome::Failed)
                    emit failed(cause);
                else if (outcome == Job::Outcome::Done && then)
                    then();
                updateButtons();
            });
}

bool JobPage::ensureFolder(std::shared_ptr<const TemporaryFolder>& folder) {
    try {
        if (!folder)
            folder = std::make_shared<const TemporaryFolder>();
    } catch (const Error& failure) {
        emit failed(failure.what());
    }
    return folder != nullptr;
}

} // namespace atrialab
