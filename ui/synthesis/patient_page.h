#pragma once

#include "ui/mapping/session.h"

#include <QWidget>

class QPushButton;
class QStackedWidget;

namespace atrialab {

class PatientForm;

/// Makes virtual patients. Each is kept as a study in `studyFolder`.
class PatientPage : public QWidget {
    Q_OBJECT
public:
    PatientPage(JobList& jobs, const QDir& studyFolder);

    bool isBusy() const { return running_ || session_->isBusy(); }

    /// The file's extension picks the format.
    void exportTo(const QString& path);

signals:
    void mappingWanted(const QString& studyPath);
    void started();
    void failed(const QString& cause);

private:
    QWidget* sidePanel();
    QWidget* invitation();
    void simulate();
    void askForExport();
    void run(const QString& title, const QStringList& arguments, const QString& studyToShow);
    void updateButtons();

    JobList& jobs_;
    QDir studyFolder_;
    Session* session_;
    PatientForm* form_;
    QStackedWidget* pages_;
    QList<QPushButton*> startButtons_;
    QList<QPushButton*> resultButtons_;
    bool running_ = false;
};

} // namespace atrialab
