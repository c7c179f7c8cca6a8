#include "ui/workspaces/rating/questionnaire_view.h"

#include "ui/workspaces/rating/item_page.h"
#include "ui/workspaces/rating/rating_controls.h"

#include <QCheckBox>

namespace atrialab {
namespace {

enum QuestionnairePage { StartPage, EndPage };

QWidget* cardOf(std::initializer_list<QWidget*> parts, QLayout* buttons) {
    auto* card = new QWidget;
    card->setFixedWidth(520);
    auto* column = new QVBoxLayout(card);
    column->setSpacing(8);
    column->addStretch();
    for (QWidget* part : parts)
        column->addWidget(part);
    column->addSpacing(8);
    column->addLayout(buttons);
    column->addStretch();
    auto* page = new QWidget;
    page->setProperty("role", "canvas");
    page->setLayout(rowOf({nullptr, card, nullptr}));
    return page;
}

} // namespace

QuestionnaireView::QuestionnaireView(const QDir& spareFolder)
    : spareFolder_(spareFolder), title_(paragraphLabel("packTitle", "title")),
      instructions_(paragraphLabel("packInstructions")), code_(textField("raterCode")),
      role_(textField("raterRole", tr("Cardiologist, internist, student…"))),
      experience_(textField("raterExperience", tr("In years"))),
      fromPaper_(new QCheckBox(tr("I am copying this rater's answers from their printout"))),
      summary_(paragraphLabel("ratedSummary", "title")), whereSaved_(paragraphLabel("whereSaved")) {
    addWidget(startPage());
    addWidget(endPage());
}

QWidget* QuestionnaireView::startPage() {
    instructions_->setFont(pixelFont(14));
    fromPaper_->setObjectName("fromPaper");
    for (QLineEdit* field : {code_, role_, experience_})
        connect(field, &QLineEdit::returnPressed, this, &QuestionnaireView::begin);
    connect(code_, &QLineEdit::textChanged, this, &QuestionnaireView::recallRater);
    QLabel* note = paragraphLabel("", "quiet");
    note->setText(tr("Each answer is saved at once, with the time that you took. To resume, open "
                     "this file again and enter the same code."));
    return cardOf(
        {title_, instructions_, plainLabel(tr("YOUR CODE, AS THE ORGANISER GAVE IT"), "heading"),
         code_, plainLabel(tr("ROLE"), "heading"), role_, plainLabel(tr("EXPERIENCE"), "heading"),
         experience_, fromPaper_, note},
        rowOf({actionButton(
                   "beginRating", tr("Start or resume"), this, [this] { begin(); }, "primary"),
               actionButton("leaveStart", tr("Close"), this, [this] { leave(); }), nullptr}));
}

QWidget* QuestionnaireView::endPage() {
    whereSaved_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    review_ = actionButton("reviewItems", "", this, [this] {
        const rating::Sitting& sitting = items_->sitting();
        items_->goTo(std::min(sitting.firstIncomplete(), sitting.itemCount() - 1));
    });
    return cardOf({summary_, whereSaved_},
                  rowOf({actionButton(
                             "leaveEnd", tr("Close"), this, [this] { leave(); }, "primary"),
                         review_, nullptr}));
}

bool QuestionnaireView::open(const QString& packPath) {
    try {
        pack_ = std::make_shared<const rating::Pack>(rating::readPack(packPath.toStdString()));
    } catch (const std::exception& failure) {
        emit failed(failure.what());
        return false;
    }
    endSitting();
    const QDir beside = QFileInfo(packPath).absoluteDir();
    answersFolder_ = QFileInfo(beside.path()).isWritable() ? beside : spareFolder_;
    title_->setText(qText(pack_->questionnaire.title));
    instructions_->setText(qText(pack_->questionnaire.instructions) +
                           tr("\nThere are %1 items.").arg(pack_->items.size()));
    for (QLineEdit* field : {code_, role_, experience_})
        field->clear();
    fromPaper_->setChecked(false);
    emit succeeded();
    return true;
}

Path QuestionnaireView::answersPath() const {
    return Path(answersFolder_.absolutePath().toStdString()) /
           rating::answersFileName(pack_->id, code_->text().trimmed().toStdString());
}

void QuestionnaireView::recallRater() {
    try {
        const rating::Rater rater =
            rating::readAnswers(answersPath(), pack_->id, pack_->questionnaire, pack_->items.size())
                .rater;
        role_->setText(qText(rater.role));
        experience_->setText(qText(rater.experience));
        fromPaper_->setChecked(rater.medium == rating::Medium::Paper);
    } catch (const Error&) {
        // A new rater; or a damaged file, which `begin` reports.
    }
}

void QuestionnaireView::beginAs(const QString& code) {
    code_->setText(code);
    begin();
}

void QuestionnaireView::begin() {
    const auto textIn = [](const QLineEdit* field) {
        return field->text().trimmed().toStdString();
    };
    try {
        answersFolder_.mkpath(".");
        auto lock = std::make_unique<QLockFile>(qText(answersPath()) + ".lock");
        lock->setStaleLockTime(0); // A crashed window's lock is still recognised as stale.
        if (!lock->tryLock() && lock->error() == QLockFile::LockFailedError)
            throw Error("This rater has the questionnaire open in another window. If not, "
                        "delete {}.lock.",
                        answersPath().string());
        rating::Sitting sitting(
            *pack_,
            {textIn(code_), textIn(role_), textIn(experience_),
             fromPaper_->isChecked() ? rating::Medium::Paper : rating::Medium::Window},
            answersPath());
        items_ = new ItemPage(pack_, std::move(sitting));
        lock_ = std::move(lock);
    } catch (const std::exception& failure) {
        emit failed(failure.what());
        return;
    }
    addWidget(items_);
    connect(items_, &ItemPage::moved, this, &QuestionnaireView::showPosition);
    connect(items_, &ItemPage::saved, this, &QuestionnaireView::succeeded);
    connect(items_, &ItemPage::failed, this, &QuestionnaireView::failed);
    emit succeeded();
    showPosition();
}

void QuestionnaireView::showPosition() {
    const rating::Sitting& sitting = items_->sitting();
    const bool complete = sitting.completeCount() == sitting.itemCount();
    summary_->setText(
        tr("%1 of %2 items answered").arg(sitting.completeCount()).arg(sitting.itemCount()));
    whereSaved_->setText(
        (complete ? tr("Thank you. Send this file to the organiser:\n\n%1")
                  : tr("You can resume later, or send this file to the organiser:\n\n%1"))
            .arg(qText(sitting.file())));
    review_->setText(complete ? tr("Back") : tr("Go to the first open item"));
    setCurrentWidget(sitting.isAtEnd() ? widget(EndPage) : items_);
    takeFocus();
}

void QuestionnaireView::takeFocus() {
    std::array<QWidget*, 3>{code_, review_, items_}.at(currentIndex())->setFocus();
}

void QuestionnaireView::endSitting() {
    setCurrentIndex(StartPage);
    delete std::exchange(items_, nullptr);
    lock_.reset();
}

void QuestionnaireView::leave() {
    endSitting();
    emit left();
}

} // namespace atrialab
