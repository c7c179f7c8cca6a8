#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QToolButton>

// Controls in the program's style. `name` is the object's, by which tests and the style sheet find
// it.

namespace atrialab {

QToolButton* toolButton(const QString& name, const QString& text, const QString& tip);

/// Its longest entry does not set its width.
QComboBox* comboBox(const QString& name, const QString& tip);

QDoubleSpinBox* numberBox(const QString& name, double low, double high, double value, int decimals,
                          const QString& unit);

/// Without margins; a null entry is space that stretches.
QHBoxLayout* rowOf(std::initializer_list<QWidget*> widgets);

} // namespace atrialab
