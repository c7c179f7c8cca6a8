#include "ui/workspaces/mapping/annotate/verdict_panel.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QLineEdit>

namespace atrialab {

VerdictPanel::VerdictPanel(ReviewBook& book)
    : book_(book), comment_(new QLineEdit), others_(paragraphLabel("verdicts", "quiet")) {
    QHBoxLayout* buttons = rowOf({});
    for (const auto& [decision, text] : {std::pair{Decision::Accepted, tr("Accept")},
                                         {Decision::Rejected, tr("Reject")},
                                         {Decision::Unsure, tr("Unsure")}}) {
        QToolButton* button =
            toolButton(nameOf(decision).c_str(), text, tr("Press it again to take it back"));
        button->setProperty("role", "key");
        button->setCheckable(true);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        decisions_.addButton(button, static_cast<int>(decision));
        buttons->addWidget(button);
    }
    decisions_.setExclusive(false);
    comment_->setObjectName("comment");
    comment_->setPlaceholderText(tr("Comment"));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addLayout(buttons);
    column->addWidget(comment_);
    column->addWidget(others_);

    connect(&decisions_, &QButtonGroup::idClicked, this, [this](int id) {
        const auto chosen = static_cast<Decision>(id);
        book_.setVerdict(chosen == decision_ ? Decision::Undecided : chosen, comment_->text());
    });
    connect(comment_, &QLineEdit::textEdited, this,
            [this](const QString& text) { book_.setVerdict(decision_, text); });
    connect(&book, &ReviewBook::changed, this, &VerdictPanel::describe);
}

void VerdictPanel::describe() {
    const std::string fingerprint = book_.viewModel() ? book_.viewModel()->mapFingerprint() : "";
    const Annotator& annotator = book_.annotator();
    Verdict own;
    QStringList lines{book_.obstacle()};
    for (const Verdict& verdict : book_.review()->verdicts) {
        if (verdict.author == annotator.name && verdict.mapFingerprint == fingerprint)
            own = verdict;
        else if (verdict.author == annotator.name || !annotator.blindToOthers)
            lines << QString::fromStdString(verdict.inWords(fingerprint));
    }
    decision_ = own.decision;
    for (QAbstractButton* button : decisions_.buttons()) {
        button->setChecked(decisions_.id(button) == static_cast<int>(decision_));
        button->setEnabled(book_.obstacle().isEmpty());
    }
    comment_->setEnabled(book_.obstacle().isEmpty());
    if (const QString comment = QString::fromStdString(own.comment); comment != comment_->text())
        comment_->setText(comment);
    others_->setText(lines.join('\n').trimmed());
    others_->setVisible(!others_->text().isEmpty());
}

} // namespace atrialab
