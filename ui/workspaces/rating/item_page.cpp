#include "ui/workspaces/rating/item_page.h"

#include "rating/drawing/phase_picture.h"
#include "ui/workspaces/rating/answer_form.h"
#include "ui/workspaces/rating/rating_controls.h"
#include "ui/workspaces/rating/sheet_view.h"

#include <QKeyEvent>
#include <QProgressBar>
#include <QScrollArea>

namespace atrialab {
namespace {

constexpr double sheetZoomStep = 1.5;

} // namespace

ItemPage::ItemPage(std::shared_ptr<const rating::Pack> pack, rating::Sitting sitting)
    : pack_(std::move(pack)), sitting_(std::move(sitting)),
      form_(new AnswerForm(pack_->questionnaire)), position_(plainLabel("")),
      progress_(new QProgressBar),
      comment_(textField("itemComment", tr("Comment, before you answer (C)"))) {
    setFocusPolicy(Qt::StrongFocus);
    auto* canvas = new QWidget;
    canvas->setProperty("role", "canvas");
    auto* sheets = new QGridLayout(canvas);
    for (int place = 0; place < std::ssize(pack_->items.front()); ++place) {
        if (pack_->questionnaire.paired)
            sheets->addWidget(plainLabel(place == 0 ? "A" : "B", "title"), place, 0);
        sheets->addWidget(sheets_.emplace_back(new SheetView), place, 1);
    }
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setSpacing(0);
    grid->addLayout(topBar(), 0, 0, 1, 2);
    grid->addWidget(canvas, 1, 0);
    grid->addWidget(sidePanel(), 1, 1);

    connect(form_, &AnswerForm::chosen, this, &ItemPage::choose);
    connect(comment_, &QLineEdit::textEdited, this,
            [this](const QString& text) { change([&] { sitting_.comment(text.toStdString()); }); });
    connect(&player_, &QTimer::timeout, this, [this] { stepFrames(1); });
    player_.setInterval(qRound(1000 / rating::phaseFramesPerS));
    togglePlaying();
    showItem();
    shownFor_.start();
}

QLayout* ItemPage::topBar() {
    auto* bar = new QHBoxLayout;
    bar->setContentsMargins(10, 8, 10, 8);
    bar->setSpacing(8);
    const auto add = [&](const char* name, const QString& text, auto action) {
        QPushButton* button = actionButton(name, text, this, action);
        button->setFocusPolicy(Qt::NoFocus);
        bar->addWidget(button);
    };
    add("previousItem", tr("Back"), [this] { goTo(sitting_.position() - 1); });
    add("nextItem", tr("Next"), [this] { goTo(sitting_.position() + 1); });
    position_->setObjectName("itemPosition");
    bar->addWidget(position_);
    progress_->setTextVisible(false);
    progress_->setRange(0, sitting_.itemCount());
    bar->addWidget(progress_, 1);
    if (pack_->questionnaire.kind == rating::ItemKind::Phase)
        add("playItem", tr("Pause or play"), [this] { togglePlaying(); });
    add("zoomItemOut", "−", [this] { zoomBy(1 / sheetZoomStep); });
    add("zoomItemIn", "+", [this] { zoomBy(sheetZoomStep); });
    add("leaveItems", tr("Stop for now"), [this] { goTo(sitting_.itemCount()); });
    return bar;
}

QWidget* ItemPage::sidePanel() {
    QLabel* hints = paragraphLabel("itemHints", "quiet");
    hints->setText(tr("← and → go back and on.\nThe wheel, + and − zoom; 0 fits.\n"
                      "The right button pans.\n") +
                   (pack_->questionnaire.kind == rating::ItemKind::Phase
                        ? tr("Space pauses; comma and full stop step.")
                        : tr("Drag on the paper for callipers.")));
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->addWidget(form_);
    column->addWidget(comment_);
    column->addStretch(1);
    column->addWidget(hints);
    auto* panel = new QScrollArea;
    panel->setWidget(content);
    panel->setWidgetResizable(true);
    panel->setFixedWidth(300);
    panel->setFocusPolicy(Qt::NoFocus);
    return panel;
}

void ItemPage::countTime() {
    if (shownFor_.isValid())
        sitting_.addTime(static_cast<double>(shownFor_.elapsed()) / 1000);
    shownFor_.start();
}

/// The clock stands while the rater is in another window.
bool ItemPage::event(QEvent* event) {
    if (event->type() == QEvent::WindowActivate || event->type() == QEvent::WindowDeactivate)
        countTime();
    if (event->type() == QEvent::WindowDeactivate)
        shownFor_.invalidate();
    return QWidget::event(event);
}

void ItemPage::change(const std::function<void()>& edit) {
    countTime();
    try {
        edit();
        emit saved();
    } catch (const std::exception& failure) {
        emit failed(tr("That answer was not recorded: %1").arg(failure.what()));
    }
}

void ItemPage::choose(std::size_t question, int option) {
    const int before = sitting_.position();
    change([&] { sitting_.choose(question, option); });
    setFocus();
    if (sitting_.position() != before)
        showItem();
    else
        form_->setChoices(sitting_.response().choices, sitting_.digitQuestion());
}

void ItemPage::goTo(int position) {
    countTime();
    sitting_.goTo(position);
    showItem();
}

void ItemPage::showItem() {
    if (!sitting_.isAtEnd()) {
        const rating::Response& response = sitting_.response();
        for (std::size_t place = 0; place < sheets_.size(); ++place)
            sheets_[place]->setTracing(pack_->questionnaire.kind,
                                       pack_->items[response.item][place]);
        frame_ = 0;
        position_->setText(
            tr("Item %1 of %2").arg(sitting_.position() + 1).arg(sitting_.itemCount()));
        progress_->setValue(sitting_.completeCount());
        comment_->setText(qText(response.comment));
        form_->setChoices(response.choices, sitting_.digitQuestion());
    }
    emit moved();
}

void ItemPage::zoomBy(double factor) {
    for (SheetView* sheet : sheets_)
        sheet->zoomBy(factor);
}

void ItemPage::stepFrames(int count) {
    frame_ += count;
    for (SheetView* sheet : sheets_)
        sheet->showFrame(frame_);
}

void ItemPage::togglePlaying() {
    if (player_.isActive())
        player_.stop();
    else if (pack_->questionnaire.kind == rating::ItemKind::Phase)
        player_.start();
}

bool ItemPage::chooseByKey(QChar key) {
    const rating::Questionnaire& questionnaire = pack_->questionnaire;
    std::optional<std::size_t> question = sitting_.digitQuestion();
    if (!key.isDigit() && questionnaire.hasVerdict())
        question = 0;
    const auto option = question ? qText(questionnaire.keysOf(*question)).indexOf(key) : -1;
    if (option >= 0)
        choose(*question, static_cast<int>(option));
    return option >= 0;
}

void ItemPage::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (sitting_.isAtEnd() || event->isAutoRepeat() ||
        event->modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier))
        return;
    if (comment_->hasFocus()) {
        if (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Escape)
            setFocus();
        return;
    }
    if (key <= Qt::Key_Z && chooseByKey(QChar(key)))
        return;
    if (key == Qt::Key_Left || key == Qt::Key_Right) {
        goTo(sitting_.position() + (key == Qt::Key_Left ? -1 : 1));
    } else if (key == Qt::Key_C) {
        comment_->setFocus();
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal) {
        zoomBy(sheetZoomStep);
    } else if (key == Qt::Key_Minus || key == Qt::Key_0) {
        zoomBy(key == Qt::Key_0 ? 0 : 1 / sheetZoomStep);
    } else if (key == Qt::Key_Space) {
        togglePlaying();
    } else if (key == Qt::Key_Comma || key == Qt::Key_Period) {
        player_.stop();
        stepFrames(key == Qt::Key_Comma ? -1 : 1);
    }
}

} // namespace atrialab
