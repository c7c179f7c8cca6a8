#include "ui/shell/recent_studies.h"

#include <QSettings>

namespace atrialab {
namespace {

constexpr const char* recentKey = "recentStudies";

} // namespace

RecentStudies::RecentStudies(QWidget* parent) : QMenu(tr("Open &recent"), parent) {
    connect(this, &QMenu::aboutToShow, this, [this] {
        clear();
        for (const QString& path : QSettings().value(recentKey).toStringList())
            addAction(QString(path).replace("&", "&&"), this, [this, path] { emit chosen(path); });
        if (isEmpty())
            addAction(tr("None yet"))->setEnabled(false);
    });
}

void RecentStudies::remember(const QString& path) {
    QSettings settings;
    QStringList paths = settings.value(recentKey).toStringList();
    paths.removeAll(path);
    paths.prepend(path);
    settings.setValue(recentKey, paths.mid(0, 10));
}

} // namespace atrialab
