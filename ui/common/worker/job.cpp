#include "ui/common/worker/job.h"

#include "io/temporary_folder.h"
#include "platform/process.h"
#include "protocol/job_messages.h"

#include <QCoreApplication>
#include <QTimer>

namespace atrialab {

Job::Job(QList<Step> steps, QObject* parent)
    : QObject(parent), steps_(std::move(steps)), process_(this) {
    for (const Step& step : steps_)
        totalWeight_ += step.weight;
    process_.setProgram(QCoreApplication::applicationDirPath() + "/atrialab-cli");
    process_.setReadChannel(QProcess::StandardError);
    process_.setStandardOutputFile(QProcess::nullDevice());
    // A job must not outlive a window that was killed.
    process_.setChildProcessModifier(endWithParent);
    // Threads that spin while they wait would starve the window.
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("OMP_WAIT_POLICY", "passive");
    process_.setProcessEnvironment(environment);

    connect(&process_, &QProcess::readyReadStandardError, this, &Job::readMessages);
    connect(&process_, &QProcess::finished, this, &Job::endStep);
    connect(&process_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error != QProcess::FailedToStart)
            return;
        cause_ = tr("%1 could not be started: %2").arg(process_.program(), process_.errorString());
        finish(Outcome::Failed);
    });
    clock_.start();
    QTimer::singleShot(0, this, &Job::startStep);
}

Job::~Job() {
    process_.disconnect(this);
    process_.kill();
    process_.waitForFinished();
    TemporaryFolder::removeAbandoned();
}

void Job::cancel() {
    cancelled_ = true;
    process_.kill(); // Safe at any moment, as a study is only ever replaced whole.
}

void Job::startStep() {
    if (cancelled_ || steps_.empty())
        return finish(steps_.empty() ? Outcome::Done : Outcome::Cancelled);
    process_.setArguments(QStringList{"--progress", "json"} + steps_.front().arguments);
    process_.start();
}

void Job::readMessages() {
    while (process_.canReadLine()) {
        const QByteArray line = process_.readLine();
        const auto message = parseJobMessage(line.toStdString());
        if (!message) {
            cause_ += QString::fromUtf8(line);
        } else if (message->kind == JobMessage::Kind::Failure) {
            cause_ = QString::fromStdString(message->text);
        } else if (message->kind == JobMessage::Kind::Progress) {
            const double fraction =
                (doneWeight_ + message->fraction * steps_.front().weight) / totalWeight_;
            const double elapsedS = static_cast<double>(clock_.elapsed()) / 1000;
            emit progressed(fraction, QString::fromStdString(message->text),
                            fraction > 0.15 ? qRound(elapsedS * (1 - fraction) / fraction) : -1);
        }
    }
}

void Job::endStep(int exitCode, QProcess::ExitStatus status) {
    readMessages();
    if (status == QProcess::NormalExit && exitCode == 0) {
        doneWeight_ += steps_.takeFirst().weight;
        return startStep();
    }
    if (status == QProcess::CrashExit)
        cause_ =
            tr("The job stopped unexpectedly, perhaps for lack of memory. The study is unharmed.");
    finish(cancelled_ ? Outcome::Cancelled : Outcome::Failed);
}

void Job::finish(Outcome outcome) {
    emit finished(outcome, cause_.trimmed());
    deleteLater();
}

} // namespace atrialab
