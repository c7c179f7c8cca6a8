#pragma once

#include "support/samples.h"

#include <QDir>
#include <QProcess>

namespace atrialab {

/// Hidden ones too, as that is what a killed writer leaves.
inline QStringList filesIn(const Scratch& scratch, const QString& folder) {
    return QDir(scratch.qPath(folder))
        .entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
}

/// Pages end with a form feed.
inline QString textOfPdf(const Path& path) {
    QProcess poppler;
    poppler.start("pdftotext", {"-layout", path.c_str(), "-"});
    poppler.waitForFinished();
    return poppler.readAllStandardOutput();
}

} // namespace atrialab
