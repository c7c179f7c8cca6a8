#include "ui/common/style/invitation.h"

#include "ui/common/style/theme.h"

#include <QBoxLayout>

namespace atrialab {

QPushButton* namedButton(const char* name, const QString& text, const char* role) {
    auto* button = new QPushButton(text);
    button->setObjectName(name);
    button->setProperty("role", role);
    return button;
}

QWidget* centredPage(const QList<QWidget*>& parts) {
    auto* page = new QWidget;
    page->setProperty("role", "canvas");
    auto* column = new QVBoxLayout(page);
    column->setSpacing(16);
    column->addStretch();
    for (QWidget* part : parts)
        column->addWidget(part, 0, Qt::AlignHCenter);
    column->addStretch();
    return page;
}

QWidget* invitationPage(const QString& title, const QString& purpose, QPushButton* start) {
    QLabel* words = plainLabel(purpose, "quiet");
    words->setWordWrap(false);
    words->setAlignment(Qt::AlignCenter);
    return centredPage({plainLabel(title, "title"), words, start});
}

} // namespace atrialab
