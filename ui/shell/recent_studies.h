#pragma once

#include <QMenu>

namespace atrialab {

/// A menu of the studies that were open last.
class RecentStudies : public QMenu {
    Q_OBJECT
public:
    explicit RecentStudies(QWidget* parent);
    static void remember(const QString& path);

signals:
    void chosen(const QString& path);
};

} // namespace atrialab
