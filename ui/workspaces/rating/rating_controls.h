#pragma once

#include "io/files.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/invitation.h"
#include "ui/common/style/theme.h"

#include <QLineEdit>

namespace atrialab {

inline QString qText(const std::string& text) {
    return QString::fromStdString(text);
}

inline QString qLines(const std::vector<std::string>& lines) {
    return qText(fmt::to_string(fmt::join(lines, "\n")));
}

template <typename Action>
QPushButton* actionButton(const char* name, const QString& text, QObject* context, Action action,
                          const char* role = "") {
    QPushButton* button = namedButton(name, text, role);
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, context, std::move(action));
    return button;
}

inline QLineEdit* textField(const char* name, const QString& placeholder = {}) {
    auto* field = new QLineEdit;
    field->setObjectName(name);
    field->setPlaceholderText(placeholder);
    return field;
}

inline QComboBox* choiceBox(const char* name, const QString& tip, const QStringList& choices) {
    QComboBox* box = comboBox(name, tip);
    box->addItems(choices);
    return box;
}

/// For a box that lists an enum's values in their order.
template <typename Enum>
Enum chosenIn(const QComboBox* box) {
    return static_cast<Enum>(box->currentIndex());
}

/// An empty one takes no room.
inline void setParagraph(QLabel* label, const QString& text) {
    label->setText(text);
    label->setHidden(text.isEmpty());
}

} // namespace atrialab
