#pragma once

#include <QColor>
#include <QIcon>
#include <QLabel>

class QApplication;

namespace atrialab {

namespace colours {
inline constexpr QColor canvas(0x12, 0x15, 0x1b);
inline constexpr QColor line(0x2c, 0x33, 0x3f);
inline constexpr QColor text(0xdf, 0xe4, 0xec);
inline constexpr QColor quietText(0x94, 0x9e, 0xae);
inline constexpr QColor accent(0x4d, 0xb8, 0xc8);
inline constexpr QColor caution(0xf0, 0xc6, 0x74);
inline constexpr QColor fault(0xc0, 0x39, 0x39);
inline constexpr QColor probe(0xff, 0x4f, 0xd8);
inline constexpr QColor unsupported(0x66, 0x68, 0x6c);
} // namespace colours

/// The look, and the surface format that VTK needs. Call it before making any widget.
void applyTheme(QApplication& application);

QIcon icon(const QString& name);

/// What stands for one of the dark theme's colours on white.
QColor onPaper(const QColor& colour);

/// The program's font in the painter's own units, and so the same on a screen and on a page.
QFont pixelFont(int size, QFont::Weight weight = QFont::Normal);

/// A label that shows its text as it is, never as markup. `role` picks a rule of the style sheet.
QLabel* plainLabel(const QString& text, const char* role = "");

/// As `plainLabel`, and broken into lines.
QLabel* paragraphLabel(const char* objectName, const char* role = "");

/// Changes which rule of the style sheet a widget follows.
void setRole(QWidget& widget, const QString& role);

} // namespace atrialab
