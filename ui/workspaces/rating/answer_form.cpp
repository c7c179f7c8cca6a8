#include "ui/workspaces/rating/answer_form.h"

#include "ui/workspaces/rating/rating_controls.h"

namespace atrialab {

/// Unlike a plain button's, its text wraps.
class OptionButton : public QToolButton {
public:
    explicit OptionButton(const QString& wording) : key(plainLabel("")) {
        setProperty("role", "key");
        setCheckable(true);
        setFocusPolicy(Qt::NoFocus);
        setAccessibleName(wording);
        setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
        QLabel* label = paragraphLabel("");
        label->setText(wording);
        label->setFont(pixelFont(14));
        key->setFont(pixelFont(14, QFont::Bold));
        key->setStyleSheet("color: " + colours::accent.name());
        key->setFixedWidth(16);
        auto* row = new QHBoxLayout(this);
        row->setContentsMargins(10, 7, 10, 7);
        row->addWidget(key);
        row->addWidget(label, 1);
    }

    QSize sizeHint() const override { return layout()->sizeHint(); }
    QSize minimumSizeHint() const override { return layout()->minimumSize(); }

    QLabel* key;

protected:
    /// The second click would answer an item that nobody has looked at.
    void mouseDoubleClickEvent(QMouseEvent* /*event*/) override {}
};

AnswerForm::AnswerForm(const rating::Questionnaire& questionnaire) : questionnaire_(questionnaire) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    for (int question = 0; question < std::ssize(questionnaire.questions); ++question) {
        const rating::Question& asked = questionnaire.questions[question];
        column->addWidget(groups_.emplace_back(new QWidget));
        auto* group = new QVBoxLayout(groups_.back());
        group->setContentsMargins(0, 6, 0, 6);
        group->setSpacing(4);
        QLabel* text = paragraphLabel("question");
        text->setText(qText(asked.text));
        text->setFont(pixelFont(15, QFont::DemiBold));
        group->addWidget(text);
        buttons_.emplace_back();
        for (int option = 0; option < std::ssize(asked.options); ++option) {
            auto* button = new OptionButton(qText(asked.options[option]));
            button->setObjectName(QString("option%1.%2").arg(question + 1).arg(option + 1));
            connect(button, &QToolButton::clicked, this,
                    [this, question, option] { emit chosen(question, option); });
            group->addWidget(buttons_.back().emplace_back(button));
        }
    }
}

void AnswerForm::setChoices(const rating::Choices& choices,
                            std::optional<std::size_t> digitQuestion) {
    for (std::size_t question = 0; question < groups_.size(); ++question) {
        groups_[question]->setVisible(questionnaire_.asks(question, choices));
        const bool hasKeys =
            question == digitQuestion || (question == 0 && questionnaire_.hasVerdict());
        const QString keys = hasKeys ? qText(questionnaire_.keysOf(question)) : QString();
        for (int option = 0; option < std::ssize(buttons_[question]); ++option) {
            buttons_[question][option]->setChecked(choices[question] == option);
            buttons_[question][option]->key->setText(keys.mid(option, 1));
        }
    }
}

} // namespace atrialab
