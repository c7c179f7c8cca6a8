#include "ui/workspaces/rating/wizard.h"

#include "rating/page/web_page.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/wizard_pages.h"

#include <QDateTime>
#include <QFileDialog>
#include <QFormLayout>

namespace atrialab {
namespace {

class SavingPage : public QWizardPage {
public:
    SavingPage(const QDir& folder, const TracingsPage& tracings, const QuestionsPage& questions)
        : tracings_(tracings), questions_(questions), folder_(textField("packFolder")),
          name_(textField("packName")), failure_(paragraphLabel("savingFailure", "caution")) {
        setTitle(tr("Save"));
        folder_->setText(folder.absolutePath());
        name_->setText("questionnaire-" + QDateTime::currentDateTime().toString("yyyyMMdd-HHmm"));
        QLabel* explanation = paragraphLabel("", "quiet");
        explanation->setText(
            tr("NAME.h5 is the pack, for raters who have AtriaLab, and NAME.html the same for any "
               "browser. Send either.\nNAME-key.json says which tracing is which. Keep it safe, "
               "and never send it to a rater."));
        auto* form = new QFormLayout(this);
        form->addRow(tr("Folder"),
                     rowOf({folder_, actionButton("", tr("Choose…"), this, [this] {
                                if (const QString path = QFileDialog::getExistingDirectory(this);
                                    !path.isEmpty())
                                    folder_->setText(path);
                            })}));
        form->addRow(tr("Name"), name_);
        form->addRow("", explanation);
        form->addRow("", failure_);
    }

    QString pathEnding(const char* ending) const {
        return QDir(folder_->text()).absoluteFilePath(name_->text().trimmed() + ending);
    }

    bool validatePage() override {
        try {
            for (const char* ending : {".h5", ".html", "-key.json"})
                if (QFileInfo::exists(pathEnding(ending)))
                    throw Error("{} exists; choose another name.",
                                pathEnding(ending).toStdString());
            QDir(folder_->text()).mkpath(".");
            const rating::Sealed sealed = tracings_.draft().seal(questions_.questionnaire());
            writeSealed(sealed, pathEnding(".h5").toStdString(),
                        pathEnding("-key.json").toStdString());
            writeText(pathEnding(".html").toStdString(), webPageOf(sealed.pack));
            return true;
        } catch (const std::exception& failure) {
            failure_->setText(failure.what());
            return false;
        }
    }

private:
    const TracingsPage& tracings_;
    const QuestionsPage& questions_;
    QLineEdit* folder_;
    QLineEdit* name_;
    QLabel* failure_;
};

} // namespace

RatingWizard::RatingWizard(const QDir& suggestedFolder, QWidget* parent) : QWizard(parent) {
    setWindowTitle(tr("New questionnaire"));
    setWizardStyle(QWizard::ClassicStyle);
    auto* sources = new SourcesPage;
    auto* tracings = new TracingsPage(*sources);
    auto* questions = new QuestionsPage(*sources);
    auto* saving = new SavingPage(suggestedFolder, *tracings, *questions);
    for (QWizardPage* step : std::array<QWizardPage*, 4>{sources, tracings, questions, saving})
        addPage(step);
    resize(1100, 680);
    connect(this, &QDialog::accepted, this,
            [this, saving] { emit written(saving->pathEnding("-key.json")); });
}

} // namespace atrialab
