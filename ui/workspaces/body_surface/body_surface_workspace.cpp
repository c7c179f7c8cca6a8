#include "ui/workspaces/body_surface/body_surface_workspace.h"

#include "io/hdf5/hdf5.h"
#include "io/shipped_models.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/invitation.h"
#include "ui/common/style/theme.h"
#include "ui/common/worker/background.h"
#include "ui/workspaces/body_surface/case_view.h"
#include "ui/workspaces/body_surface/evaluation_view.h"
#include "ui/workspaces/body_surface/side_panel.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QFileDialog>
#include <QPushButton>
#include <QStackedWidget>
#include <QTabWidget>

namespace atrialab {

BodySurfaceWorkspace::BodySurfaceWorkspace(JobList& jobs, const QDir& studyFolder)
    : Workspace(jobs, tr("Body surface"), "body"), studyFolder_(studyFolder),
      reading_(new Background(this)), scoring_(new Background(this)), panel_(new BodySurfacePanel),
      tabs_(new QTabWidget), pages_(new QStackedWidget) {
    QPushButton* runEvaluation = namedButton("evaluateLeads", tr("Evaluate on the paper's cohort"));
    runEvaluation->setToolTip(
        tr("Simulates 52 individuals on ten torsos, which takes a few minutes"));
    evaluation_ = new EvaluationView(runEvaluation);
    buttons_ = {panel_->open, panel_->simulate, panel_->chooseModel, runEvaluation};
    pages_->addWidget(invitation());
    tabs_->addTab(pages_, tr("Recording"));
    tabs_->addTab(evaluation_, tr("Evaluation"));
    setLayout(rowOf({panel_, tabs_}));

    connect(panel_->open, &QPushButton::clicked, this, &BodySurfaceWorkspace::askForRecording);
    connect(panel_->simulate, &QPushButton::clicked, this, &BodySurfaceWorkspace::simulate);
    connect(panel_->chooseModel, &QPushButton::clicked, this, &BodySurfaceWorkspace::askForModel);
    connect(runEvaluation, &QPushButton::clicked, this, &BodySurfaceWorkspace::evaluate);
    connect(tabs_, &QTabWidget::currentChanged, this, &BodySurfaceWorkspace::loadEvaluation);
    connect(reading_, &Background::busyChanged, this, &BodySurfaceWorkspace::updateButtons);
    for (const Background* background : {reading_, scoring_})
        connect(background, &Background::failed, this, &BodySurfaceWorkspace::failed);
}

QWidget* BodySurfaceWorkspace::invitation() {
    QPushButton* start =
        namedButton("simulateFirstLeads", tr("Classify a virtual patient"), "primary");
    buttons_ << start;
    connect(start, &QPushButton::clicked, this, &BodySurfaceWorkspace::simulate);
    return invitationPage(tr("Tell the rhythm from the skin"),
                          tr("Sinus rhythm, AF or flutter, from 4 s or more of 3 to 256 leads. "
                             "Drop a recording here."),
                          start);
}

bool BodySurfaceWorkspace::isBusy() const {
    return isRunning() || reading_->isBusy() || scoring_->isBusy();
}

bool BodySurfaceWorkspace::take(const QStringList& paths) {
    if (requireOneRecording(paths))
        open(paths.front());
    return true;
}

void BodySurfaceWorkspace::open(const QString& path) {
    emit started();
    reading_->run(
        [file = path.toStdString(), choice = panel_->leadChoice(),
         model = modelPath_.toStdString()] {
            return std::make_shared<const BodyCase>(file, choice, model);
        },
        [this, path](const std::shared_ptr<const BodyCase>& shown) {
            path_ = path;
            if (view_ == nullptr) { // Only now, as a 3D view takes a moment to set up.
                pages_->setCurrentIndex(pages_->addWidget(view_ = new BodyCaseView));
                connect(view_, &BodyCaseView::failed, this, &BodySurfaceWorkspace::failed);
            }
            tabs_->setCurrentWidget(pages_);
            panel_->showAnswer(*shown);
            view_->setCase(shown);
        });
}

void BodySurfaceWorkspace::askForRecording() {
    if (const QString path =
            QFileDialog::getOpenFileName(this, tr("Open body-surface leads"), path_);
        !path.isEmpty())
        open(path);
}

void BodySurfaceWorkspace::askForModel() {
    const QString path = QFileDialog::getOpenFileName(this, tr("Choose a body-surface model"),
                                                      modelPath_, tr("Models (*.h5)"));
    emit started();
    // Read first, so that the button never names a model other than the one that answered.
    reading_->run([file = path.toStdString()] { return readRhythmModel(file).componentCount; },
                  [this, path](Index /*componentCount*/) {
                      panel_->showModel(modelPath_ = path);
                      loadEvaluation();
                      if (!path_.isEmpty())
                          open(path_);
                  });
}

void BodySurfaceWorkspace::simulate() {
    studyFolder_.mkpath(".");
    const QString stem = studyFolder_.absoluteFilePath(
        "synthetic-body-" + QDateTime::currentDateTime().toString("yyyyMMdd-HHmmss"));
    run(tr("Virtual patient"),
        QStringList{"simulate", "-o", stem + ".h5", "--bspm", stem + ".csv"} +
            panel_->patientArguments(),
        [this, stem] { open(stem + ".h5"); });
}

void BodySurfaceWorkspace::evaluate() {
    studyFolder_.mkpath("bspm-work");
    QStringList arguments{"evaluate", "bspm",
                          "--work",   studyFolder_.absoluteFilePath("bspm-work"),
                          "-o",       evaluationPath()};
    if (!modelPath_.isEmpty())
        arguments << "--model" << modelPath_;
    run(tr("Evaluation"), arguments, [this] { loadEvaluation(); });
}

/// Named after the model's contents, so that no model is shown with another's scores.
QString BodySurfaceWorkspace::evaluationPath() const {
    QFile model(modelPath_.isEmpty() ? shippedModel("bspm.h5").c_str() : modelPath_);
    QCryptographicHash hash(QCryptographicHash::Sha1);
    if (model.open(QFile::ReadOnly))
        hash.addData(&model);
    return studyFolder_.absoluteFilePath("bspm-work/evaluation-" + hash.result().toHex().left(12) +
                                         ".h5");
}

void BodySurfaceWorkspace::loadEvaluation() {
    if (tabs_->currentWidget() != evaluation_)
        return;
    evaluation_->showLoading();
    scoring_->run(
        [file = Path(evaluationPath().toStdString()), model = modelPath_.toStdString()] {
            std::vector<RhythmTrial> trials;
            if (std::filesystem::exists(file))
                readHdf5(file, [&](const Hdf5Group& root) { trials = readTrials(root); });
            std::ranges::copy(readRhythmModel(model).trials, std::back_inserter(trials));
            return ScoredTrials(std::move(trials));
        },
        [this](const ScoredTrials& scored) { evaluation_->setTrials(scored); });
}

void BodySurfaceWorkspace::updateButtons() {
    for (QPushButton* button : buttons_)
        button->setEnabled(!isRunning() && !reading_->isBusy());
    setCursor(reading_->isBusy() ? Qt::BusyCursor : Qt::ArrowCursor);
}

} // namespace atrialab
