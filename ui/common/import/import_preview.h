#pragma once

#include <QJsonObject>
#include <QProcess>

namespace atrialab {

/// Runs `atrialab-cli import` or `add` with `--preview`, so that no file, however damaged, can harm
/// the window.
class ImportPreviewer : public QObject {
    Q_OBJECT
public:
    ImportPreviewer();
    ~ImportPreviewer() override { stop(); }

    /// Replaces any run that is still going.
    void start(const QStringList& arguments);
    void stop();

signals:
    /// If the files could not be read, it holds only "problem".
    void found(const QJsonObject& preview);

private:
    void report(QProcess::ExitStatus status);

    QProcess process_;
};

} // namespace atrialab
