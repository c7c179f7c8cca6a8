#include "ui/common/import/import_preview.h"

#include "io/temporary_folder.h"
#include "protocol/job_messages.h"

#include <QCoreApplication>
#include <QJsonDocument>

namespace atrialab {

ImportPreviewer::ImportPreviewer() {
    process_.setProgram(QCoreApplication::applicationDirPath() + "/atrialab-cli");
    connect(&process_, &QProcess::finished, this,
            [this](int /*exitCode*/, QProcess::ExitStatus status) { report(status); });
    connect(&process_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error == QProcess::FailedToStart)
            emit found({{"problem", process_.program() + ": " + process_.errorString()}});
    });
}

void ImportPreviewer::start(const QStringList& arguments) {
    stop();
    process_.setArguments(QStringList{"--progress", "json"} + arguments);
    process_.start();
}

void ImportPreviewer::stop() {
    const QSignalBlocker outdated(process_);
    process_.kill();
    process_.waitForFinished();
    TemporaryFolder::removeAbandoned();
}

void ImportPreviewer::report(QProcess::ExitStatus status) {
    if (const auto preview = QJsonDocument::fromJson(process_.readAllStandardOutput());
        preview.isObject())
        return emit found(preview.object());
    const QByteArray said = process_.readAllStandardError().trimmed();
    QString cause = status == QProcess::CrashExit ? tr("Reading stopped unexpectedly. A file may "
                                                       "be damaged, or too large for the memory.")
                                                  : QString::fromUtf8(said);
    for (const QByteArray& line : said.split('\n'))
        if (const auto message = parseJobMessage(line.toStdString());
            message && message->kind == JobMessage::Kind::Failure)
            cause = QString::fromStdString(message->text);
    emit found({{"problem", cause}});
}

} // namespace atrialab
