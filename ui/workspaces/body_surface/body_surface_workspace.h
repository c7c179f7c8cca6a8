#pragma once

#include "ui/workspaces/workspace.h"

#include <QDir>

class QPushButton;
class QStackedWidget;
class QTabWidget;

namespace atrialab {

class Background;
class BodyCaseView;
class BodySurfacePanel;
class EvaluationView;

/// Classifies the atrial rhythm from body-surface leads. Virtual patients and evaluations are kept
/// in `studyFolder`.
class BodySurfaceWorkspace : public Workspace {
    Q_OBJECT
public:
    BodySurfaceWorkspace(JobList& jobs, const QDir& studyFolder);

    /// Any recording that AtriaLab reads, or a study with a body surface.
    void open(const QString& path);
    bool take(const QStringList& paths) final;
    bool isBusy() const;

private:
    QWidget* invitation();
    void askForRecording();
    void askForModel();
    void simulate();
    void evaluate();
    QString evaluationPath() const;
    void loadEvaluation();
    void updateButtons() final;

    QDir studyFolder_;
    QString path_;
    QString modelPath_; ///< Empty for the shipped one.
    Background* reading_;
    Background* scoring_;
    BodySurfacePanel* panel_;
    QTabWidget* tabs_;
    QStackedWidget* pages_;
    BodyCaseView* view_ = nullptr;
    EvaluationView* evaluation_ = nullptr;
    QList<QPushButton*> buttons_; ///< Those that start work.
};

} // namespace atrialab
