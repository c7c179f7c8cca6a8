#include "ui/workspaces/mapping/annotate/agreement_panel.h"

#include "io/study/review_documents.h"
#include "mapping/layers/agreement_findings.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

namespace atrialab {

AgreementPanel::AgreementPanel(ReviewBook& book)
    : book_(book), candidate_(comboBox("candidate", tr("Whose tracks to score"))),
      reference_(comboBox("reference", tr("Whose tracks count as right"))),
      tolerance_(numberBox("tolerance", 1, 50, defaultToleranceMm, 0, "mm")),
      result_(paragraphLabel("agreement")), details_(paragraphLabel("agreementDetails", "quiet")) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addLayout(rowOf({candidate_, plainLabel(tr("against"), "quiet"), reference_}));
    column->addLayout(rowOf({plainLabel(tr("A match is within"), "quiet"), nullptr, tolerance_}));
    column->addWidget(result_);
    column->addWidget(details_);
    connect(&book, &ReviewBook::changed, this, &AgreementPanel::listAuthors);
    for (QComboBox* box : {candidate_, reference_})
        connect(box, &QComboBox::activated, this, &AgreementPanel::measure);
    connect(tolerance_, &QDoubleSpinBox::valueChanged, this, &AgreementPanel::measure);
}

void AgreementPanel::listAuthors() {
    QStringList authors;
    for (const std::string& author : book_.visibleAuthors())
        authors << QString::fromStdString(author);
    const SurfaceMap* map = book_.viewModel() ? book_.viewModel()->map() : nullptr;
    if (map != nullptr && map->phase.size() > 0 && !book_.annotator().blindToDetector)
        authors << detectorName;
    if (std::exchange(authors_, authors) != authors) {
        for (QComboBox* box : {candidate_, reference_}) {
            box->clear();
            box->addItems(authors);
        }
        reference_->setCurrentIndex(reference_->count() - 1);
        result_->clear();
        details_->clear();
    }
    measure();
}

void AgreementPanel::measure() {
    const bool possible =
        authors_.size() > 1 && book_.viewModel() && book_.viewModel()->map() != nullptr;
    setEnabled(possible);
    measuring_.run(
        [possible, study = book_.study().toStdString(), viewModel = book_.viewModel(),
         review = book_.review(), toleranceMm = tolerance_->value(),
         candidate = candidate_->currentText().toStdString(),
         reference = reference_->currentText().toStdString()] {
            if (!possible)
                return std::pair(tr("This needs two sets of tracks that you are not blind to."),
                                 QString());
            const Coverages coverages = readCoverages(study);
            const AnnotatorWork one(candidate, *review, coverages, *viewModel->map());
            const AnnotatorWork other(reference, *review, coverages, *viewModel->map());
            const AgreementFindings findings(one, other, viewModel->wall(), toleranceMm);
            return std::pair(
                QString::fromStdString(findings.byFrame.inWords()),
                QString::fromStdString(fmt::format("{} {} {}", findings.detailsInWords(),
                                                   one.inWords(), other.inWords())));
        },
        [this](const std::pair<QString, QString>& words) {
            result_->setText(words.first);
            details_->setText(words.second);
        });
}

} // namespace atrialab
