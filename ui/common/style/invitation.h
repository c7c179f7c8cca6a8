#pragma once

#include <QPushButton>

namespace atrialab {

/// `role` picks a rule of the style sheet.
QPushButton* namedButton(const char* name, const QString& text, const char* role = "");

/// The parts one below another, in the middle of an empty page.
QWidget* centredPage(const QList<QWidget*>& parts);

/// An empty page that says what it is for, above the button that fills it.
QWidget* invitationPage(const QString& title, const QString& purpose, QPushButton* start);

} // namespace atrialab
