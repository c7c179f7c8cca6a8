#include "ui/common/worker/job_list.h"

#include "ui/common/style/theme.h"

#include <QBoxLayout>
#include <QProgressBar>
#include <QPushButton>

namespace atrialab {

JobList::JobList() {
    (new QVBoxLayout(this))->setContentsMargins(0, 0, 0, 0);
}

Job* JobList::start(const QString& title, const QList<Job::Step>& steps) {
    auto* job = new Job(steps, this);
    auto* bar = new QProgressBar;
    bar->setTextVisible(false);
    QLabel* status = plainLabel(tr("Starting"), "quiet");
    status->setMinimumWidth(340);
    auto* cancel = new QPushButton(tr("Cancel"));
    cancel->setObjectName("cancelJob");

    auto* row = new QWidget;
    auto* cells = new QHBoxLayout(row);
    cells->setSpacing(14);
    cells->addWidget(plainLabel(title));
    cells->addWidget(bar, 1);
    cells->addWidget(status);
    cells->addWidget(cancel);
    layout()->addWidget(row);

    connect(cancel, &QPushButton::clicked, job, &Job::cancel);
    connect(job, &Job::finished, row, &QObject::deleteLater);
    connect(job, &Job::progressed, row,
            [bar, status](double fraction, const QString& stage, int secondsLeft) {
                bar->setValue(qRound(100 * fraction));
                status->setText(secondsLeft < 0
                                    ? stage
                                    : tr("%1, about %2 s left").arg(stage).arg(secondsLeft));
            });
    return job;
}

} // namespace atrialab
