#pragma once

#include "ui/workspaces/mapping/phenotypes/patients_page.h"
#include "ui/workspaces/mapping/session/session.h"
#include "ui/workspaces/workspace.h"

#include <QStackedWidget>

namespace atrialab {

/// A welcome until a study is open, then its review page; or a folder of studies, compared.
class MappingWorkspace : public Workspace {
    Q_OBJECT
public:
    MappingWorkspace(JobList& jobs, Session& session);

    /// A study is shown, and a folder of them compared. Anything else goes to the import dialog.
    void open(const QStringList& paths);
    void askForExport();
    void askForAddition();
    void askForPatients();

    /// Through the import dialog, into the open study.
    void add(const QStringList& paths);
    void comparePatients(const QString& folder);

signals:
    void filesWanted();

private:
    QWidget* welcomePage();
    void askToImport(const QStringList& paths);

    Session& session_;
    QStackedWidget* pages_;
    PatientsPage* patients_;
    Background sniffing_{this};
};

} // namespace atrialab
