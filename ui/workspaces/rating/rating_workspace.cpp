#include "ui/workspaces/rating/rating_workspace.h"

#include "rating/example.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/results_page.h"
#include "ui/workspaces/rating/wizard.h"

#include <QFileDialog>

namespace atrialab {

RatingWorkspace::RatingWorkspace(JobList& jobs, const QDir& studyFolder)
    : Workspace(jobs, tr("Rating"), "rating"), studyFolder_(studyFolder),
      pages_(new QStackedWidget), results_(new RatingResultsPage(jobs)) {
    fillWith(pages_);
    pages_->addWidget(invitation());
    pages_->addWidget(results_);
    connect(results_, &RatingResultsPage::shown, this,
            [this] { pages_->setCurrentWidget(results_); });
    connect(results_, &RatingResultsPage::closed, this, [this] { pages_->setCurrentIndex(0); });
    connect(results_, &RatingResultsPage::packChosen, this, &RatingWorkspace::packChosen);
    connect(results_, &RatingResultsPage::started, this, &RatingWorkspace::started);
    connect(results_, &RatingResultsPage::failed, this, &RatingWorkspace::failed);
    connect(&writing_, &Background::failed, this, &RatingWorkspace::failed);
}

QWidget* RatingWorkspace::invitation() {
    const auto askForPack = [this] {
        if (const QString path = QFileDialog::getOpenFileName(this, tr("Rate a questionnaire"), {},
                                                              tr("Packs (*.h5)"));
            !path.isEmpty())
            emit packChosen(path);
    };
    const auto askForKey = [this] {
        if (const QString path = QFileDialog::getOpenFileName(
                this, tr("Open a questionnaire's key"), {}, tr("Keys (*.json)"));
            !path.isEmpty())
            analyse(path, {});
    };
    QWidget* page = invitationPage(
        tr("Let experts judge, blind"),
        tr("Mix real and synthetic tracings into a questionnaire, send one file to each expert, "
           "and get the statistics.\nDrop a pack here to rate it, or a key with its answers."),
        actionButton(
            "ratingExample", tr("Show a made-up example"), this, [this] { showExample(); },
            "primary"));
    auto* column = qobject_cast<QBoxLayout*>(page->layout());
    column->insertLayout(
        column->count() - 1,
        rowOf({nullptr,
               actionButton("newQuestionnaire", tr("New questionnaire…"), this,
                            [this] { showWizard(); }),
               actionButton("ratePack", tr("Rate a pack…"), this, askForPack),
               actionButton("openKey", tr("Analyse answers…"), this, askForKey), nullptr}));
    return page;
}

void RatingWorkspace::analyse(const QString& keyPath, const QStringList& answerPaths) {
    emit started();
    if (keyPath.isEmpty() && results_->keyPath().isEmpty())
        emit failed(tr("Answers mean nothing without their questionnaire's key; open that first."));
    else
        results_->load(keyPath.isEmpty() ? results_->keyPath() : keyPath, answerPaths);
}

void RatingWorkspace::closeKey() {
    if (exampleKey_.isEmpty() || results_->keyPath() != exampleKey_)
        results_->closeKey();
}

void RatingWorkspace::refresh() {
    if (!results_->keyPath().isEmpty())
        results_->load(results_->keyPath());
}

void RatingWorkspace::showExample() {
    writing_.run(
        [folder = studyFolder_.absoluteFilePath("rating-example").toStdString()] {
            return rating::writeExample(folder);
        },
        [this](const Path& key) {
            analyse(exampleKey_ = QFileInfo(qText(key)).absoluteFilePath(), {});
        });
}

void RatingWorkspace::showWizard() {
    auto* wizard = new RatingWizard(studyFolder_, this);
    wizard->setAttribute(Qt::WA_DeleteOnClose);
    connect(wizard, &RatingWizard::written, this,
            [this](const QString& keyPath) { analyse(keyPath, {}); });
    wizard->open();
}

} // namespace atrialab
