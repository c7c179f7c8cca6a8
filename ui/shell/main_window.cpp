#include "ui/shell/main_window.h"

#include "ui/body_surface/body_surface_workspace.h"
#include "ui/denoising/denoising_workspace.h"
#include "ui/shell/failure_banner.h"
#include "ui/shell/recent_studies.h"
#include "ui/style/theme.h"
#include "ui/synthesis/synthesis_workspace.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QDropEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QSettings>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>
#include <QToolBar>

namespace atrialab {
namespace {

QStringList droppedPaths(const QDropEvent& event) {
    QStringList paths;
    for (const QUrl& url : event.mimeData()->urls())
        if (url.isLocalFile())
            paths << url.toLocalFile();
    return paths;
}

} // namespace

MainWindow::MainWindow(const QDir& studyFolder)
    : jobs_(new JobList), session_(new Session(*jobs_, studyFolder, this)),
      mapping_(new MappingWorkspace(*session_)), workspaces_(new QStackedWidget),
      rail_(new QToolBar(tr("Workspaces"))), railChoices_(new QActionGroup(this)) {
    auto* banner = new FailureBanner;
    auto* column = new QVBoxLayout;
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(banner);
    column->addWidget(workspaces_, 1);
    column->addWidget(jobs_);
    setCentralWidget(new QWidget);
    centralWidget()->setLayout(column);
    QLabel* studyName = plainLabel("", "quiet");
    statusBar()->addWidget(studyName, 1);
    connect(session_, &Session::said, this,
            [this](const QString& news) { statusBar()->showMessage(news, 8000); });
    statusBar()->addPermanentWidget(
        plainLabel(tr("Research software, not a medical device"), "quiet"));
    rail_->setMovable(false);
    rail_->setIconSize({26, 26});
    rail_->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    rail_->toggleViewAction()->setVisible(false);
    addToolBar(Qt::LeftToolBarArea, rail_);
    showMapping_ = addWorkspace(mapping_, tr("Mapping"), "atrialab");
    const auto add = [&]<typename Workspace>(Workspace* workspace, const QString& name,
                                             const QString& iconName) {
        addWorkspace(workspace, name, iconName);
        connect(workspace, &Workspace::failed, banner, &FailureBanner::report);
        connect(workspace, &Workspace::started, banner, &QWidget::hide);
        return workspace;
    };
    add(new DenoisingWorkspace(*jobs_, studyFolder), tr("Denoising"), "beat");
    auto* synthesis =
        add(new SynthesisWorkspace(*jobs_, studyFolder), tr("Synthesis"), "recording");
    add(new BodySurfaceWorkspace(*jobs_, studyFolder), tr("Body surface"), "body");
    showMapping_->trigger();
    addMenus();
    setAcceptDrops(true);
    restoreLayout();

    connect(mapping_, &MappingWorkspace::wanted, showMapping_, &QAction::trigger);
    connect(synthesis, &SynthesisWorkspace::mappingWanted, this,
            [this](const QString& path) { session_->open({path}); });
    // The status bar must never name one study under a picture of another.
    connect(workspaces_, &QStackedWidget::currentChanged, studyName,
            [this, studyName] { studyName->setVisible(workspaces_->currentWidget() == mapping_); });
    connect(session_, &Session::failed, banner, &FailureBanner::report);
    connect(session_, &Session::busyChanged, this, [this, banner](bool busy) {
        if (!busy)
            return;
        banner->hide();
        showMapping_->trigger();
    });
    connect(session_, &Session::shown, this, [this, studyName] {
        setWindowFilePath(session_->path());
        studyName->setText(QFileInfo(session_->path()).fileName());
        studyName->setToolTip(Qt::convertFromPlainText(session_->path()));
    });
}

QAction* MainWindow::addWorkspace(QWidget* workspace, const QString& name,
                                  const QString& iconName) {
    QAction* action = railChoices_->addAction(icon(iconName), name);
    action->setObjectName("show" + name);
    action->setCheckable(true);
    action->setShortcut(QString("Ctrl+%1").arg(workspaces_->addWidget(workspace) + 1));
    rail_->addAction(action);
    connect(action, &QAction::triggered, workspace,
            [this, workspace] { workspaces_->setCurrentWidget(workspace); });
    return action;
}

void MainWindow::addMenus() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    file->addAction(icon("open"), tr("&Open a study or files…"), QKeySequence::Open, mapping_,
                    &MappingWorkspace::askForFiles);
    file->addAction(tr("Open a fold&er…"), QKeySequence("Ctrl+E"), mapping_,
                    &MappingWorkspace::askForExport);
    auto* recent = new RecentStudies(file);
    file->addMenu(recent);
    connect(recent, &RecentStudies::chosen, this,
            [this](const QString& path) { session_->open({path}); });
    connect(session_, &Session::shown, recent,
            [this] { RecentStudies::remember(session_->path()); });
    file->addAction(tr("Map a &virtual patient"), QKeySequence::New, session_,
                    &Session::createVirtualPatient);
    file->addAction(tr("&Compare a folder of studies…"), mapping_,
                    &MappingWorkspace::askForPatients);
    file->addSeparator();
    file->addAction(tr("&Quit"), QKeySequence("Ctrl+Q"), this, &QWidget::close);
}

void MainWindow::restoreLayout() {
    const QSettings settings;
    if (!restoreGeometry(settings.value("layout/window").toByteArray()))
        resize(1366, 800);
    for (QSplitter* splitter : findChildren<QSplitter*>())
        splitter->restoreState(settings.value("layout/" + splitter->objectName()).toByteArray());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (jobs_->isBusy() &&
        QMessageBox::question(this, tr("Quit"),
                              tr("A job is still running. Cancel it and quit?")) !=
            QMessageBox::Yes)
        return event->ignore();
    QSettings settings;
    settings.setValue("layout/window", saveGeometry());
    for (const QSplitter* splitter : findChildren<QSplitter*>())
        if (splitter->isVisible())
            settings.setValue("layout/" + splitter->objectName(), splitter->saveState());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(!droppedPaths(*event).empty());
}

void MainWindow::dropEvent(QDropEvent* event) {
    mapping_->open(droppedPaths(*event));
    // Never a move, after which a file manager would delete the source.
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace atrialab
