#include "ui/workspaces/mapping/annotate/coverage_panel.h"

#include "io/study/review_documents.h"
#include "mapping/layers/annotators.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QtWidgets>

namespace atrialab {

CoveragePanel::CoveragePanel(TrackEditor& editor)
    : book_(editor.book()), words_(paragraphLabel("coverage", "quiet")),
      join_(
          toolButton("joinNames", "", tr("Your tracks go to that name, and you go on under it"))) {
    QToolButton* from =
        toolButton("coverFrom", tr("from here"),
                   tr("Agreement counts only the stretch that both annotators searched"));
    QToolButton* until = toolButton("coverUntil", tr("to here"), from->toolTip());
    QToolButton* all = toolButton("coverAll", tr("all"), from->toolTip());
    for (QToolButton* button : {from, until, all, join_})
        button->setProperty("role", "key");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addWidget(join_);
    column->addLayout(rowOf({plainLabel(tr("I searched ")), from, until, all, nullptr}));
    column->addWidget(words_);
    connect(from, &QToolButton::clicked, this,
            [this, &editor] { book_.setStretch(editor.timeS(), {}); });
    connect(until, &QToolButton::clicked, this,
            [this, &editor] { book_.setStretch({}, editor.timeS()); });
    connect(all, &QToolButton::clicked, this, [this] {
        const Timeline timeline = book_.viewModel()->timeline();
        book_.setStretch(timeline.startS, timeline.timeS(book_.viewModel()->frameCount() - 1));
    });
    connect(join_, &QToolButton::clicked, this, [this] {
        const std::string name = namesake_;
        const ReviewEdit edit = mergeAuthors(*book_.review(), book_.annotator().name, name);
        if (edit.removed.empty() || book_.edit(tr("Join names"), edit))
            book_.setName(QString::fromStdString(name));
    });
    connect(&book_, &ReviewBook::changed, this, &CoveragePanel::describe);
}

void CoveragePanel::describe() {
    const bool ready = book_.obstacle().isEmpty();
    setEnabled(ready);
    namesake_ = namesakeOf(book_.annotator().name, book_.review()->authors()).value_or("");
    join_->setVisible(ready && !namesake_.empty());
    join_->setText(
        tr("I am the same person as %1").arg(QString::fromStdString(namesake_).replace('&', "&&")));
    reading_.run(
        [ready, study = book_.study().toStdString(), viewModel = book_.viewModel(),
         review = book_.review(), name = book_.annotator().name] {
            return ready ? AnnotatorWork(name, *review, readCoverages(study), *viewModel->map())
                               .inWords()
                         : "";
        },
        [this](const std::string& words) { words_->setText(QString::fromStdString(words)); });
}

} // namespace atrialab
