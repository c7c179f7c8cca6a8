#include "ui/workspaces/body_surface/evaluation_view.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/body_surface/paintings.h"

#include <QHeaderView>
#include <QPushButton>
#include <QTreeWidget>

namespace atrialab {

ScoredTrials::ScoredTrials(std::vector<RhythmTrial> all) : trials(std::move(all)) {
    for (const RhythmTrial& trial : trials) {
        QStringList& row = scores.emplace_back(QStringList{QString::fromStdString(trial.variant)});
        for (const std::string& metric : namesOf(RhythmMetric{}))
            row << QString::fromStdString(trial.scoreInWords(enumNamed<RhythmMetric>(metric)));
    }
}

EvaluationView::EvaluationView(QPushButton* run)
    : table_(new QTreeWidget), remark_(paragraphLabel("trialRemark", "quiet")),
      confusion_(new Chart("confusion", tr("Confusion matrix, in windows"))),
      curves_(new Chart("roc", tr("ROC curves"))) {
    QStringList headings{tr("Data")};
    for (const std::string& metric : namesOf(RhythmMetric{}))
        headings << QString::fromStdString(metric);
    table_->setObjectName("trials");
    table_->setHeaderLabels(headings);
    table_->setFont(pixelFont(11));
    table_->setIndentation(8);
    table_->setRootIsDecorated(false);
    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);

    auto* top = new QHBoxLayout;
    top->setContentsMargins(8, 6, 8, 6);
    top->addWidget(remark_, 1);
    top->addWidget(run);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(1);
    column->addLayout(top);
    column->addWidget(table_, 1);
    column->addLayout(rowOf({confusion_, curves_}), 1);
    connect(table_, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* row) {
        if (row != nullptr && row->parent() != nullptr)
            showTrial(trials_.at(row->data(0, Qt::UserRole).toInt()));
    });
}

void EvaluationView::showLoading() {
    if (!trials_.empty())
        return;
    remark_->setText(tr("Scoring the model's cross-validation…"));
    for (Chart* chart : {confusion_, curves_})
        chart->setEmpty(tr("One moment…"));
}

void EvaluationView::setTrials(const ScoredTrials& scored) {
    table_->clear();
    trials_ = scored.trials;
    QTreeWidgetItem* group = nullptr;
    for (int index = 0; index < std::ssize(trials_); ++index) {
        const QString classifier = QString::fromStdString(trials_[index].classifier);
        if (group == nullptr || group->text(0) != classifier) {
            group = new QTreeWidgetItem(table_, {classifier});
            group->setFlags(Qt::ItemIsEnabled);
            group->setFirstColumnSpanned(true);
            group->setForeground(0, colours::accent);
            group->setExpanded(true);
        }
        auto* row = new QTreeWidgetItem(group, scored.scores[index]);
        row->setData(0, Qt::UserRole, index);
        if (index == 0)
            table_->setCurrentItem(row);
    }
}

void EvaluationView::showTrial(const RhythmTrial& trial) {
    remark_->setText(
        tr("The mechanism's scores on unseen individuals, with 95% intervals over them. ") +
        QString::fromStdString(trial.remark));
    confusion_->setPainting(
        [trial](QPainter& painter, const QRectF& area) { paintConfusion(painter, area, trial); });
    curves_->setPainting(
        [trial](QPainter& painter, const QRectF& area) { paintRocCurves(painter, area, trial); });
}

} // namespace atrialab
