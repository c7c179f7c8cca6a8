#include "ui/common/style/theme.h"

#include <QApplication>
#include <QFile>
#include <QStyle>
#include <QSurfaceFormat>

#include <clocale>

// The macro must stand outside any namespace.
static void loadResources() {
    Q_INIT_RESOURCE(resources);
}

namespace atrialab {

void applyTheme(QApplication& application) {
    // Qt has set it from the environment, and C parsers would then misread decimals.
    std::setlocale(LC_NUMERIC, "C");
    loadResources();

    QSurfaceFormat format;
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    format.setDepthBufferSize(24);
    QSurfaceFormat::setDefaultFormat(format);

    const QColor panel(0x1a, 0x1e, 0x26);
    QPalette palette(colours::line, panel);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, colours::text);
        palette.setColor(QPalette::Disabled, role, colours::unsupported);
    }
    palette.setColor(QPalette::Base, panel);
    palette.setColor(QPalette::PlaceholderText, colours::quietText);
    palette.setColor(QPalette::Highlight, colours::accent.darker(190));
    palette.setColor(QPalette::HighlightedText, colours::text);
    QApplication::setStyle("Fusion");
    QApplication::setPalette(palette);
    QApplication::setFont(QFont("Inter", 9));
    QApplication::setWindowIcon(icon("atrialab"));
    if (QFile sheet(":/theme.qss"); sheet.open(QIODevice::ReadOnly))
        application.setStyleSheet(sheet.readAll());
}

QIcon icon(const QString& name) {
    return QIcon(":/icons/" + name + ".svg");
}

QColor onPaper(const QColor& colour) {
    if (colour.rgb() == colours::canvas.rgb())
        return Qt::white;
    // Greys swap dark for light; hues stay, but dark enough to read.
    const float chroma = colour.hsvSaturationF() * colour.valueF();
    if (chroma < 0.15F)
        return QColor::fromHslF(0, 0, std::clamp(1.08F - 1.2F * colour.lightnessF(), 0.0F, 1.0F));
    return colour.lightnessF() > 0.5F ? colour.darker(140) : colour;
}

QFont pixelFont(int size, QFont::Weight weight) {
    QFont font("Inter");
    font.setPixelSize(size);
    font.setWeight(weight);
    font.setHintingPreference(QFont::PreferVerticalHinting); // So that text scales evenly.
    return font;
}

QLabel* plainLabel(const QString& text, const char* role) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setProperty("role", role);
    return label;
}

QLabel* paragraphLabel(const char* objectName, const char* role) {
    QLabel* label = plainLabel("", role);
    label->setObjectName(objectName);
    label->setWordWrap(true);
    label->setMinimumWidth(1); // A long word must not widen its panel.
    return label;
}

void setRole(QWidget& widget, const QString& role) {
    widget.setProperty("role", role);
    widget.style()->unpolish(&widget);
    widget.style()->polish(&widget);
}

} // namespace atrialab
