#include "ui/shell/failure_banner.h"

#include "ui/common/style/theme.h"
#include "ui/common/style/window_words.h"

#include <QHBoxLayout>
#include <QToolButton>

namespace atrialab {

FailureBanner::FailureBanner() : cause_(plainLabel("")) {
    setProperty("role", "failure");
    cause_->setObjectName("failure");
    cause_->setWordWrap(true);
    cause_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    auto* dismiss = new QToolButton;
    dismiss->setIcon(icon("close"));
    dismiss->setToolTip(tr("Dismiss"));
    connect(dismiss, &QToolButton::clicked, this, &QWidget::hide);
    auto* row = new QHBoxLayout(this);
    row->addWidget(cause_, 1);
    row->addWidget(dismiss);
    hide();
}

void FailureBanner::report(const QString& cause) {
    cause_->setText(withoutFlags(cause));
    show();
}

} // namespace atrialab
