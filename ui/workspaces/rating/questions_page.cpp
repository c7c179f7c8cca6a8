#include "ui/workspaces/rating/wizard_pages.h"

#include "ui/workspaces/rating/rating_controls.h"

#include <QFormLayout>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QScopedValueRollback>

namespace atrialab {
namespace {

QString meaningOfOptions(rating::QuestionType type, bool paired) {
    switch (type) {
    case rating::QuestionType::Verdict:
        return paired ? QuestionsPage::tr("Reword them freely; they count as A, B and not sure.")
                      : QuestionsPage::tr(
                            "Reword them freely; they count as real, synthetic and not sure.");
    case rating::QuestionType::Diagnosis:
        return QuestionsPage::tr("Reword them freely; they count as NORM, MI, STTC, CD and HYP.");
    case rating::QuestionType::Likert:
        return QuestionsPage::tr("A scale of two to nine steps, the lowest first.");
    case rating::QuestionType::Choice:
        break;
    }
    return QuestionsPage::tr("Two to nine options.");
}

} // namespace

QuestionsPage::QuestionsPage(const SourcesPage& sources)
    : sources_(sources), title_(textField("questionnaireTitle")), instructions_(new QPlainTextEdit),
      list_(new QListWidget), text_(textField("questionText")),
      when_(choiceBox("questionWhen", tr("When it is asked"),
                      {tr("Always"), tr("After the first question's yes"),
                       tr("After the first question's no")})),
      options_(new QPlainTextEdit), hint_(paragraphLabel("", "quiet")),
      failure_(paragraphLabel("questionFailure", "caution")) {
    setTitle(tr("Questions"));
    options_->setObjectName("questionOptions");
    for (QWidget* box : std::array<QWidget*, 3>{instructions_, list_, options_})
        box->setProperty("role", "canvas");
    instructions_->setMaximumHeight(64);
    list_->setMaximumHeight(110);
    const auto addScale = [this] { addQuestion(rating::agreementScale("")); };
    const auto addChoice = [this] { addQuestion({}); };
    const auto remove = [this] {
        if (edited_.questions.size() < 2)
            return;
        edited_.questions.erase(edited_.questions.begin() + list_->currentRow());
        listQuestions(0);
    };
    auto* form = new QFormLayout(this);
    form->addRow(tr("Title"), title_);
    form->addRow(tr("Instructions"), instructions_);
    form->addRow(tr("Questions"), list_);
    form->addRow("", rowOf({actionButton("addScale", tr("Add a Likert scale"), this, addScale),
                            actionButton("addChoice", tr("Add a choice"), this, addChoice),
                            actionButton("removeQuestion", tr("Remove"), this, remove), nullptr}));
    form->addRow(tr("Wording"), text_);
    form->addRow(tr("Asked"), when_);
    form->addRow(tr("Options, one a line"), options_);
    form->addRow("", hint_);
    form->addRow("", failure_);
    connect(list_, &QListWidget::currentRowChanged, this, &QuestionsPage::showQuestion);
    for (QLineEdit* field : {title_, text_})
        connect(field, &QLineEdit::textChanged, this, &QuestionsPage::takeEdits);
    for (QPlainTextEdit* field : {instructions_, options_}) {
        field->setTabChangesFocus(true);
        connect(field, &QPlainTextEdit::textChanged, this, &QuestionsPage::takeEdits);
    }
    connect(when_, &QComboBox::currentIndexChanged, this, &QuestionsPage::takeEdits);
}

void QuestionsPage::initializePage() {
    const rating::ItemKind kind = sources_.sources().kind;
    const bool paired = sources_.design().paired;
    // Edits survive a step back, unless they no longer fit.
    if (edited_.questions.empty() || edited_.kind != kind || edited_.paired != paired)
        edited_ = defaultQuestionnaire(kind, paired);
    listQuestions(0);
}

void QuestionsPage::addQuestion(const rating::Question& question) {
    edited_.questions.push_back(question);
    listQuestions(list_->count());
    text_->setFocus();
}

void QuestionsPage::listQuestions(int current) {
    {
        const QSignalBlocker quiet(list_);
        list_->clear();
    }
    for (const rating::Question& question : edited_.questions)
        list_->addItem(qText(question.text));
    list_->setCurrentRow(current);
}

void QuestionsPage::showQuestion() {
    if (list_->currentRow() < 0)
        return;
    const QScopedValueRollback guard(filling_, true);
    const rating::Question& question = edited_.questions.at(list_->currentRow());
    title_->setText(qText(edited_.title));
    instructions_->setPlainText(qText(edited_.instructions));
    text_->setText(qText(question.text));
    when_->setCurrentIndex(static_cast<int>(question.when));
    options_->setPlainText(qLines(question.options));
    hint_->setText(meaningOfOptions(question.type, edited_.paired));
}

void QuestionsPage::takeEdits() {
    if (filling_ || list_->currentRow() < 0)
        return;
    edited_.title = title_->text().toStdString();
    edited_.instructions = instructions_->toPlainText().toStdString();
    rating::Question& question = edited_.questions.at(list_->currentRow());
    question.text = text_->text().toStdString();
    question.when = chosenIn<rating::When>(when_);
    question.options.clear();
    for (const QString& line : options_->toPlainText().split('\n'))
        if (!line.trimmed().isEmpty())
            question.options.push_back(line.trimmed().toStdString());
    list_->currentItem()->setText(text_->text());
    failure_->clear();
}

bool QuestionsPage::validatePage() {
    try {
        edited_.check();
        return true;
    } catch (const Error& error) {
        failure_->setText(error.what());
        return false;
    }
}

} // namespace atrialab
