#pragma once

#include "ui/mapping/session.h"

#include <QStackedWidget>

namespace atrialab {

/// A welcome until a study is open, then its review page.
class MappingWorkspace : public QStackedWidget {
    Q_OBJECT
public:
    explicit MappingWorkspace(Session& session);

    /// Asks first what a table of signals holds, which no such file says.
    void open(const QStringList& paths);
    void askForExport();
    void askForFiles();

private:
    QWidget* welcomePage();

    Session& session_;
};

} // namespace atrialab
