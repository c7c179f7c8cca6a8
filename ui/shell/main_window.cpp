#include "ui/shell/main_window.h"

#include "rating/files/formats.h"
#include "ui/common/style/theme.h"
#include "ui/shell/failure_banner.h"
#include "ui/shell/help_menu.h"
#include "ui/shell/recent_studies.h"
#include "ui/workspaces/body_surface/body_surface_workspace.h"
#include "ui/workspaces/denoising/denoising_workspace.h"
#include "ui/workspaces/rating/questionnaire_view.h"
#include "ui/workspaces/rating/rating_workspace.h"
#include "ui/workspaces/synthesis/synthesis_workspace.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QDropEvent>
#include <QFileDialog>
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
      mapping_(new MappingWorkspace(*jobs_, *session_)),
      rating_(new RatingWorkspace(*jobs_, studyFolder)),
      questionnaire_(new QuestionnaireView(studyFolder)), workspaces_(new QStackedWidget),
      rail_(new QToolBar(tr("Workspaces"))), railChoices_(new QActionGroup(this)),
      banner_(new FailureBanner) {
    auto* column = new QVBoxLayout;
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(banner_);
    column->addWidget(workspaces_, 1);
    column->addWidget(questionnaire_, 1);
    questionnaire_->hide();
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
    showMapping_ = addWorkspace(mapping_);
    addWorkspace(new DenoisingWorkspace(*jobs_, studyFolder));
    addWorkspace(new SynthesisWorkspace(*jobs_, studyFolder));
    addWorkspace(new BodySurfaceWorkspace(*jobs_, studyFolder));
    showRating_ = addWorkspace(rating_);
    showMapping_->trigger();
    addMenus();
    setAcceptDrops(true);
    restoreLayout();

    connect(mapping_, &MappingWorkspace::filesWanted, this, &MainWindow::askForFiles);
    connectRating();
    connect(questionnaire_, &QuestionnaireView::failed, banner_, &FailureBanner::report);
    connect(questionnaire_, &QuestionnaireView::succeeded, banner_, &QWidget::hide);
    // The status bar must never name one study under a picture of another.
    connect(workspaces_, &QStackedWidget::currentChanged, studyName,
            [this, studyName] { studyName->setVisible(workspaces_->currentWidget() == mapping_); });
    connect(session_, &Session::busyChanged, this, [this](bool busy) {
        if (!busy)
            return;
        banner_->hide();
        showMapping_->trigger();
    });
    connect(session_, &Session::shown, this, [this, studyName] {
        setWindowFilePath(session_->path());
        studyName->setText(QFileInfo(session_->path()).fileName());
        studyName->setToolTip(Qt::convertFromPlainText(session_->path()));
    });
}

QAction* MainWindow::addWorkspace(Workspace* workspace) {
    QAction* action = railChoices_->addAction(icon(workspace->iconName()), workspace->title());
    action->setObjectName("show" + workspace->title());
    action->setCheckable(true);
    action->setShortcut(QString("Ctrl+%1").arg(workspaces_->addWidget(workspace) + 1));
    rail_->addAction(action);
    rail_->widgetForAction(action)->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    connect(action, &QAction::triggered, workspace,
            [this, workspace] { workspaces_->setCurrentWidget(workspace); });
    connect(workspace, &Workspace::wanted, action, &QAction::trigger);
    connect(workspace, &Workspace::failed, banner_, &FailureBanner::report);
    connect(workspace, &Workspace::started, banner_, &QWidget::hide);
    connect(workspace, &Workspace::mappingWanted, this,
            [this](const QString& path) { session_->open({path}); });
    return action;
}

void MainWindow::connectRating() {
    connect(rating_, &RatingWorkspace::packChosen, this,
            [this](const QString& path) { showQuestionnaire(path); });
    connect(questionnaire_, &QuestionnaireView::left, this, [this] {
        showOnlyQuestionnaire(false);
        rating_->refresh();
    });
    connect(questionnaire_, &QuestionnaireView::failed, this, &MainWindow::ratingFailed);
    connect(rating_, &RatingWorkspace::failed, this, &MainWindow::ratingFailed);
}

bool MainWindow::openRatingFiles(const QStringList& paths) {
    std::map<rating::Format, QStringList> files;
    for (const QString& path : paths)
        if (const auto format = rating::recogniseFormat(path.toStdString()))
            files[*format] << path;
    if (files.empty())
        return false;
    if (files.contains(rating::Format::Pack) && !files.contains(rating::Format::Key)) {
        showQuestionnaire(files[rating::Format::Pack].front());
    } else if (questionnaire_->isHidden()) {
        showRating_->trigger();
        rating_->analyse(files[rating::Format::Key].value(0), files[rating::Format::Answers]);
    }
    return true;
}

void MainWindow::open(const QStringList& paths) {
    if (paths.empty() || openRatingFiles(paths) || !questionnaire_->isHidden())
        return;
    if (!qobject_cast<Workspace*>(workspaces_->currentWidget())->take(paths))
        mapping_->open(paths);
}

void MainWindow::askForFiles() {
    open(QFileDialog::getOpenFileNames(
        this, tr("Open a study, an archive, signals, a mesh or a questionnaire")));
}

void MainWindow::showQuestionnaire(const QString& packPath, const QString& raterCode) {
    if (!questionnaire_->open(packPath))
        return;
    rating_->closeKey();
    showRating_->trigger();
    showOnlyQuestionnaire(true);
    if (!raterCode.isEmpty())
        questionnaire_->beginAs(raterCode);
}

void MainWindow::showOnlyQuestionnaire(bool only) {
    for (QWidget* part : std::array<QWidget*, 3>{workspaces_, rail_, menuBar()})
        part->setHidden(only);
    questionnaire_->setVisible(only);
    if (only)
        questionnaire_->takeFocus();
}

void MainWindow::addMenus() {
    QMenu* file = menuBar()->addMenu(tr("&File"));
    file->addAction(icon("open"), tr("&Open a study or files…"), QKeySequence::Open, this,
                    &MainWindow::askForFiles);
    file->addAction(tr("Open a fold&er…"), QKeySequence("Ctrl+E"), mapping_,
                    &MappingWorkspace::askForExport);
    file->addAction(tr("&Add a recording to this study…"), mapping_,
                    &MappingWorkspace::askForAddition);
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
    addHelpMenu(*menuBar());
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
    open(droppedPaths(*event));
    event->setDropAction(Qt::CopyAction); // After a move, a file manager would delete the source.
    event->accept();
}

} // namespace atrialab
