#pragma once

#include "ui/mapping/mapping_workspace.h"

#include <QMainWindow>

namespace atrialab {

/// The rail, the workspace, the job list and the menus. It only wires them together.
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
    void addRail();
    void addMenus();
    void restoreLayout();

    JobList* jobs_;
    Session* session_;
    MappingWorkspace* mapping_;
};

} // namespace atrialab
