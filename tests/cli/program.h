#pragma once

#include "support/samples.h"
#include "support/suite.h"

#include <QJsonDocument>
#include <QProcess>

// LibTorch brings Qt 5 into a process, so whatever uses it is tested through atrialab-cli.

namespace atrialab {

struct ProgramRun {
    int status = -1;
    QString output;
    QString messages;

    QJsonDocument json() const { return QJsonDocument::fromJson(output.toUtf8()); }
};

/// Starts atrialab-cli in the scratch folder; `words` is split at spaces.
inline void startCli(QProcess& process, const Scratch& scratch, const QString& words,
                     const QStringList& more = {}) {
    process.setWorkingDirectory(scratch.qPath());
    process.start(QCoreApplication::applicationDirPath() + "/atrialab-cli",
                  words.split(' ', Qt::SkipEmptyParts) + more);
}

inline ProgramRun runCli(const Scratch& scratch, const QString& words,
                         const QStringList& more = {}) {
    QProcess process;
    startCli(process, scratch, words, more);
    process.waitForFinished(-1);
    return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
            process.readAllStandardOutput(), process.readAllStandardError()};
}

inline constexpr const char* importPlainCase =
    "import --mesh mesh.obj --signals signals.csv --electrodes electrodes.csv --signal-type "
    "potential -o case.h5";

} // namespace atrialab

#define VERIFY_RUNS(...)                                                                           \
    do {                                                                                           \
        const ProgramRun finished = runCli(__VA_ARGS__);                                           \
        QVERIFY2(finished.status == 0, qPrintable(finished.messages));                             \
    } while (false)
