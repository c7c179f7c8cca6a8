#pragma once

#include "ui/workspaces/mapping/mapping_workspace.h"

#include <QMainWindow>

class QActionGroup;
class QStackedWidget;
class QToolBar;

namespace atrialab {

class FailureBanner;
class QuestionnaireView;
class RatingWorkspace;

/// The rail, the workspaces, the job list and the menus. It only wires them together.
class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    explicit MainWindow(const QDir& studyFolder);

    Session& session() const { return *session_; }

    /// A pack fills the window with its questionnaire, and a key or answers go to Rating. Returns
    /// false for anything else.
    bool openRatingFiles(const QStringList& paths);

    /// The workspace on show may take what is opened; else it goes to Mapping.
    void open(const QStringList& paths);

    /// With a `raterCode`, it starts at once.
    void showQuestionnaire(const QString& packPath, const QString& raterCode = {});

signals:
    void ratingFailed(const QString& cause);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void closeEvent(QCloseEvent* event) override;

private:
    /// Returns the action that shows it.
    QAction* addWorkspace(Workspace* workspace);
    void askForFiles();
    void addMenus();
    void connectRating();
    void restoreLayout();
    void showOnlyQuestionnaire(bool only);

    JobList* jobs_;
    Session* session_;
    MappingWorkspace* mapping_;
    RatingWorkspace* rating_;
    QuestionnaireView* questionnaire_;
    QStackedWidget* workspaces_;
    QToolBar* rail_;
    QActionGroup* railChoices_;
    FailureBanner* banner_;
    QAction* showMapping_ = nullptr;
    QAction* showRating_ = nullptr;
};

} // namespace atrialab
