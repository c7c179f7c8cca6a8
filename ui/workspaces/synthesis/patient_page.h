#pragma once

#include "ui/common/worker/job_page.h"
#include "ui/workspaces/mapping/session/session.h"

class QPushButton;
class QStackedWidget;

namespace atrialab {

class PatientForm;

/// Makes virtual patients. Each is kept as a study in `studyFolder`.
class PatientPage : public JobPage {
    Q_OBJECT
public:
    PatientPage(JobList& jobs, const QDir& studyFolder);

    bool isBusy() const { return isRunning() || session_->isBusy(); }

    /// The file's extension picks the format.
    void exportTo(const QString& path);

signals:
    void mappingWanted(const QString& studyPath);

private:
    QWidget* sidePanel();
    QWidget* invitation();
    void simulate();
    void askForExport();
    void updateButtons() final;

    QDir studyFolder_;
    Session* session_;
    PatientForm* form_;
    QStackedWidget* pages_;
    QList<QPushButton*> startButtons_;
    QList<QPushButton*> resultButtons_;
};

} // namespace atrialab
