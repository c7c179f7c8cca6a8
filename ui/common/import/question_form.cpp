#include "ui/common/import/question_form.h"

#include "ui/common/style/theme.h"

#include <QComboBox>
#include <QLineEdit>
#include <QRegularExpressionValidator>

namespace atrialab {

QuestionForm::QuestionForm() : form_(new QFormLayout(this)) {
    form_->setContentsMargins({});
    form_->setHorizontalSpacing(16);
}

void QuestionForm::ask(const QJsonArray& questions) {
    std::erase_if(fields_, [&](const auto& entry) {
        const bool stillAsked =
            std::ranges::any_of(questions.toVariantList(), [&](const QVariant& question) {
                return question.toMap()["flag"] == entry.first &&
                       question.toMap()["suggestion"] == entry.second.answer;
            });
        if (!entry.second.edited && !stillAsked)
            form_->removeRow(entry.second.widget);
        return !entry.second.edited && !stillAsked;
    });
    for (const QJsonValue question :
         questions) { // NOLINT(performance-for-range-copy): the items are proxies.
        const QString flag = question["flag"].toString();
        if (fields_.contains(flag))
            continue;
        const Field& field = fields_[flag] = {fieldFor(question), question["suggestion"].toString(),
                                              question["required"].toBool()};
        field.widget->setObjectName(flag);
        field.widget->setToolTip(tr("On the command line: %1").arg(flag));
        form_->addRow(plainLabel(question["text"].toString()), field.widget);
    }
}

QWidget* QuestionForm::fieldFor(const QJsonValue& question) {
    const QString flag = question["flag"].toString();
    const QString suggestion = question["suggestion"].toString();
    const QString hint = question["required"].toBool()
                             ? tr("Required")
                             : (flag == "--mask" ? tr("None") : tr("As shown above"));
    const auto note = [this, flag](const QString& answer) {
        fields_[flag].answer = answer;
        fields_[flag].edited = true;
        emit answered();
    };
    if (const QStringList choices = question["choices"].toVariant().toStringList();
        !choices.empty()) {
        auto* list = new QComboBox;
        list->setPlaceholderText(hint);
        list->addItems(choices);
        list->setCurrentIndex(static_cast<int>(choices.indexOf(suggestion)));
        connect(list, &QComboBox::currentTextChanged, this, note);
        return list;
    }
    auto* line = new QLineEdit(suggestion);
    line->setPlaceholderText(hint);
    const bool numeric = flag != "--unit" && flag != "--mask";
    if (numeric)
        line->setValidator(
            new QRegularExpressionValidator(QRegularExpression(R"(-?\d*[.,]?\d*)"), line));
    connect(line, &QLineEdit::textEdited, this, [note, numeric](QString text) {
        note(numeric ? text.replace(',', '.') : text.trimmed());
    });
    return line;
}

QStringList QuestionForm::answers(bool withSuggestions) const {
    QStringList arguments;
    for (const auto& [flag, field] : fields_)
        if (!field.answer.isEmpty() && (field.edited || withSuggestions))
            arguments << flag + "=" + field.answer;
    return arguments;
}

bool QuestionForm::isComplete() const {
    return std::ranges::none_of(fields_, [](const auto& entry) {
        return entry.second.required && entry.second.answer.isEmpty();
    });
}

} // namespace atrialab
