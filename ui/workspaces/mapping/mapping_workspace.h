#pragma once

#include "ui/workspaces/mapping/phenotypes/patients_page.h"
#include "ui/workspaces/mapping/session.h"

#include <QStackedWidget>

namespace atrialab {

/// A welcome until a study is open, then its review page; or a folder of studies, compared.
class MappingWorkspace : public QStackedWidget {
    Q_OBJECT
public:
    explicit MappingWorkspace(Session& session);

    /// A study is shown, and a folder of them compared. Anything else goes to the import dialog.
    void open(const QStringList& paths);
    void askForExport();
    void askForPatients();
    void comparePatients(const QString& folder);

signals:
    /// It has something new to show that the session has not announced.
    void wanted();
    void filesWanted();

private:
    QWidget* welcomePage();
    void askToImport(const QStringList& paths);

    Session& session_;
    PatientsPage* patients_;
    Background sniffing_{this};
};

} // namespace atrialab
