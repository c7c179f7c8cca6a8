#include "ui/workspaces/rating/results_page.h"

#include "rating/page/web_page.h"
#include "ui/common/documents/file_question.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/rating_drawing.h"
#include "ui/workspaces/rating/report_view.h"

#include <QFileDialog>
#include <QInputDialog>
#include <QScrollArea>
#include <QSettings>

namespace atrialab {
namespace {

QString addedAnswersSetting(const rating::Key& key) {
    return "rating/answers-" + qText(key.packId);
}

/// Files that were added stay added, as long as they exist.
std::vector<Path> answersToRead(const Path& keyPath, const rating::Key& key,
                                const QStringList& more) {
    QSettings settings;
    QStringList added = settings.value(addedAnswersSetting(key)).toStringList();
    for (const QString& path : more)
        added << QFileInfo(path).absoluteFilePath();
    added.removeDuplicates();
    added.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
    if (!more.empty())
        settings.setValue(addedAnswersSetting(key), added);
    std::vector<Path> paths;
    for (const Path& file : {keyPath, keyPath.parent_path() / key.packFile})
        std::ranges::move(rating::answersFilesIn(file.parent_path(), key.packId),
                          std::back_inserter(paths));
    for (const QString& path : added)
        paths.emplace_back(path.toStdString());
    return paths;
}

} // namespace

RatingResultsPage::RatingResultsPage(JobList& jobs)
    : JobPage(jobs), view_(new RatingReportView), title_(paragraphLabel("ratingTitle")),
      warnings_(paragraphLabel("ratingWarnings", "caution")),
      notSure_(choiceBox("notSureRule", tr("How “Not sure” counts"),
                         {tr("“Not sure” counts as real"), tr("“Not sure” is left out")})),
      ties_(choiceBox(
          "tieRule", tr("How a tied majority vote counts"),
          {tr("A tie is left out"), tr("A tie counts as real"), tr("A tie counts as synthetic")})) {
    title_->setFont(pixelFont(15, QFont::DemiBold));
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->addWidget(title_);
    addSendingControls(*column);
    addAnswerControls(*column);
    addExportControls(*column);
    column->addWidget(warnings_);
    column->addStretch(1);
    column->addWidget(actionButton("closeKey", tr("Close"), this, [this] { closeKey(); }));
    auto* panel = new QScrollArea;
    panel->setWidget(content);
    panel->setWidgetResizable(true);
    panel->setFixedWidth(250);
    setLayout(rowOf({panel, view_}));
    connect(&reading_, &Background::failed, this, &RatingResultsPage::failed);
}

void RatingResultsPage::addSendingControls(QVBoxLayout& column) {
    column.addWidget(plainLabel(tr("FOR RATERS"), "heading"));
    column.addWidget(actionButton("rateHere", tr("Rate on this computer"), this,
                                  [this] { emit packChosen(qText(packPath())); }));
    column.addWidget(actionButton("saveWebPage", tr("Save as a web page…"), this, [this] {
        askToSave(".html", [this](const Path& path) { writeText(path, webPageOf(pack())); });
    }));
    column.addWidget(
        actionButton("savePrintout", tr("Save for printing…"), this, [this] { askToPrint(); }));
}

void RatingResultsPage::addAnswerControls(QVBoxLayout& column) {
    column.addWidget(plainLabel(tr("ANSWERS"), "heading"));
    column.addWidget(actionButton("addAnswers", tr("Add answers…"), this, [this] {
        load(keyPath_, QFileDialog::getOpenFileNames(this, tr("Add raters' answers"), keyPath_,
                                                     tr("Answers (*.json)")));
    }));
    column.addWidget(actionButton("forgetAnswers", tr("Forget the added files"), this, [this] {
        QSettings().remove(addedAnswersSetting(report_->analysis.panel.key));
        load(keyPath_);
    }));
    evaluate_ = actionButton("addEvaluator", tr("Add the evaluator model"), this,
                             [this] { runEvaluator(); });
    column.addWidget(evaluate_);
    for (QComboBox* rule : {notSure_, ties_}) {
        column.addWidget(rule);
        connect(rule, &QComboBox::currentIndexChanged, this, [this] { load(keyPath_); });
    }
}

void RatingResultsPage::addExportControls(QVBoxLayout& column) {
    column.addWidget(plainLabel(tr("RESULTS"), "heading"));
    const auto add = [&](const char* name, const QString& text, const QString& suffix) {
        exports_ << actionButton(name, text, this, [this, suffix] {
            askToSave(suffix, [this](const Path& path) { saveRatingReport(path, *report_); });
        });
        column.addWidget(exports_.back());
    };
    add("saveRatingReport", tr("Report as PDF…"), "-results.pdf");
    add("saveRatingPlots", tr("Plots as PNG…"), "-results.png");
    add("saveRatingTables", tr("Tables as CSV…"), "-results.csv");
}

void RatingResultsPage::load(const QString& keyPath, const QStringList& more) {
    const QString path = QFileInfo(keyPath).absoluteFilePath();
    reading_.run(
        [file = Path(path.toStdString()), more,
         rules = rating::Rules{chosenIn<rating::NotSureRule>(notSure_),
                               chosenIn<rating::TieRule>(ties_)}] {
            const rating::Key key = rating::readKey(file);
            rating::Report report({mergeAnswers(key, answersToRead(file, key, more)), rules});
            report.addFoolingTracings(file);
            return std::make_shared<const rating::Report>(std::move(report));
        },
        [this, path](const std::shared_ptr<const rating::Report>& report) {
            keyPath_ = path;
            showReport(report);
        });
}

void RatingResultsPage::showReport(const std::shared_ptr<const rating::Report>& report) {
    report_ = report;
    const rating::Questionnaire& questionnaire = report->analysis.questionnaire();
    title_->setText(qText(questionnaire.title));
    setParagraph(warnings_, qLines(report->analysis.panel.warnings).replace('\n', "\n\n"));
    for (QComboBox* rule : {notSure_, ties_})
        rule->setVisible(questionnaire.hasVerdict() && !questionnaire.paired);
    evaluate_->setVisible(questionnaire.hasVerdict() &&
                          questionnaire.kind == rating::ItemKind::Ecg);
    for (QPushButton* button : exports_)
        button->setEnabled(!report->tables.empty());
    view_->setReport(*report);
    emit shown();
}

void RatingResultsPage::closeKey() {
    keyPath_.clear();
    reading_.run([] { return true; }, [](bool /*overtookAnyReading*/) {});
    emit closed();
}

Path RatingResultsPage::packPath() const {
    return Path(keyPath_.toStdString()).parent_path() / report_->analysis.panel.key.packFile;
}

rating::Pack RatingResultsPage::pack() const {
    rating::Pack read = rating::readPack(packPath());
    if (read.id != report_->analysis.panel.key.packId)
        throw Error("{}: this is no longer the pack of this key", packPath().string());
    return read;
}

void RatingResultsPage::askToSave(const QString& suffix,
                                  const std::function<void(const Path&)>& save) {
    askWhereToSave(this, qText(packPath().replace_extension()) + suffix,
                   [this, save](const QString& path) {
                       emit started();
                       try {
                           save(path.toStdString());
                       } catch (const std::exception& failure) {
                           emit failed(failure.what());
                       }
                   });
}

void RatingResultsPage::askToPrint() {
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setLabelText(tr("Each rater has their own order. For which rater's code?"));
    connect(dialog, &QInputDialog::textValueSelected, this, [this](const QString& text) {
        const std::string code = text.trimmed().toStdString();
        if (code.empty())
            emit failed(tr("A printout needs its rater's code."));
        else
            askToSave('-' + text.trimmed().remove('/') + ".pdf",
                      [this, code](const Path& path) { printQuestionnaire(path, pack(), code); });
    });
    dialog->open();
}

void RatingResultsPage::runEvaluator() {
    // A name that no rater's code leads to.
    const Path output = Path(keyPath_.toStdString())
                            .replace_filename(rating::answersFileName(
                                report_->analysis.panel.key.packId, "evaluator"))
                            .replace_extension("model.json");
    run(tr("Evaluator model"), {"rating", "model", qText(packPath()), "-o", qText(output)}, [this] {
        if (!keyPath_.isEmpty())
            load(keyPath_);
    });
}

void RatingResultsPage::updateButtons() {
    evaluate_->setEnabled(!isRunning());
}

} // namespace atrialab
