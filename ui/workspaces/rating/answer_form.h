#pragma once

#include "rating/questionnaire.h"

#include <QWidget>

#include <optional>

namespace atrialab {

class OptionButton;

/// The questions about one item, each option a button with its key.
class AnswerForm : public QWidget {
    Q_OBJECT
public:
    explicit AnswerForm(const rating::Questionnaire& questionnaire);

    /// Only the questions that are asked appear, and only the keys that would work.
    void setChoices(const rating::Choices& choices, std::optional<std::size_t> digitQuestion);

signals:
    void chosen(int question, int option);

private:
    rating::Questionnaire questionnaire_;
    std::vector<QWidget*> groups_;
    std::vector<std::vector<OptionButton*>> buttons_;
};

} // namespace atrialab
