#pragma once

#include <fmt/format.h>

#include <QElapsedTimer>
#include <QProcess>

namespace atrialab {

/// In one word, so that a value that begins with a dash is not taken for an option.
template <typename Value>
QString optionOf(const char* flag, const Value& value) {
    return QString::fromStdString(fmt::format("--{}={}", flag, value));
}

/// Commands of `atrialab-cli`, run one after another in a child process. A crash there cannot
/// reach the window, and cancelling always works.
class Job : public QObject {
    Q_OBJECT
public:
    struct Step {
        QStringList arguments;
        double weight = 1; ///< Its share of the job's time.
    };
    enum class Outcome { Done, Failed, Cancelled };
    Q_ENUM(Outcome)

    /// Starts on the next turn of the event loop, and deletes itself when finished.
    Job(QList<Step> steps, QObject* parent);
    ~Job() override;

    void cancel();

signals:
    /// `secondsLeft` is negative until it can be estimated.
    void progressed(double fraction, const QString& stage, int secondsLeft);
    void finished(atrialab::Job::Outcome outcome, const QString& cause);

private:
    void startStep();
    void readMessages();
    void endStep(int exitCode, QProcess::ExitStatus status);
    void finish(Outcome outcome);

    QList<Step> steps_;
    double totalWeight_ = 0;
    double doneWeight_ = 0;
    QProcess process_;
    QElapsedTimer clock_;
    QString cause_;
    bool cancelled_ = false;
};

} // namespace atrialab
