#include "ui/workspaces/workspace.h"

#include "ui/common/style/controls.h"

#include <QFileInfo>

namespace atrialab {

void Workspace::fillWith(QWidget* content) {
    setLayout(rowOf({content}));
}

bool Workspace::requireOneRecording(const QStringList& paths) {
    const bool one = std::ranges::all_of(paths, [&](const QString& path) {
        return QFileInfo(path).completeBaseName() == QFileInfo(paths.front()).completeBaseName();
    });
    if (!one)
        emit failed(tr("This workspace opens one recording at a time."));
    return one;
}

} // namespace atrialab
