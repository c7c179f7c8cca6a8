#pragma once

#include "ui/mapping/mapping_workspace.h"

#include <QMainWindow>

class QActionGroup;
class QStackedWidget;
class QToolBar;

namespace atrialab {

/// The rail, the workspaces, the job list and the menus. It only wires them together.
class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    explicit MainWindow(const QDir& studyFolder);

    Session& session() const { return *session_; }

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    void closeEvent(QCloseEvent* event) override;

private:
    /// Returns the action that shows it.
    QAction* addWorkspace(QWidget* workspace, const QString& name, const QString& iconName);
    void addMenus();
    void restoreLayout();

    JobList* jobs_;
    Session* session_;
    MappingWorkspace* mapping_;
    QStackedWidget* workspaces_;
    QToolBar* rail_;
    QActionGroup* railChoices_;
    QAction* showMapping_ = nullptr;
};

} // namespace atrialab
