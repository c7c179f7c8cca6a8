#pragma once

#include "ui/mapping/session.h"
#include "ui/phenotypes/patients_page.h"

#include <QStackedWidget>

namespace atrialab {

/// A welcome until a study is open, then its review page; or a folder of studies, compared.
class MappingWorkspace : public QStackedWidget {
    Q_OBJECT
public:
    explicit MappingWorkspace(Session& session);

    /// Asks first what a table of signals holds, which no such file says.
    void open(const QStringList& paths);
    void askForExport();
    void askForFiles();
    void askForPatients();
    void comparePatients(const QString& folder);

private:
    QWidget* welcomePage();
    void askForSignalType(const QStringList& paths);

    Session& session_;
    PatientsPage* patients_;
    Background sniffing_{this};
};

} // namespace atrialab
