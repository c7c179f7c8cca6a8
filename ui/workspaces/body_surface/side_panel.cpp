#include "ui/workspaces/body_surface/side_panel.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/invitation.h"
#include "ui/common/style/theme.h"
#include "ui/common/style/window_words.h"
#include "ui/workspaces/body_surface/chart.h"

#include <QCheckBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QPushButton>

namespace atrialab {

BodySurfacePanel::BodySurfacePanel()
    : open(namedButton("openLeads", tr("Open a recording…"))),
      simulate(namedButton("simulateLeads", tr("Simulate"), "primary")),
      chooseModel(namedButton("chooseModel", {})), source_(paragraphLabel("leadSource", "quiet")),
      answer_(paragraphLabel("rhythmAnswer", "title")), details_(paragraphLabel("rhythmDetails")),
      caveat_(paragraphLabel("rhythmCaveat", "caution")),
      notes_(paragraphLabel("leadNotes", "quiet")),
      rate_(numberBox("leadRate", 0, 1e5, 0, 1, tr("Hz"))),
      rhythm_(comboBox("leadRhythm", tr("Rhythm"))),
      seconds_(numberBox("leadSeconds", 4, 120, 8, 0, tr("s"))),
      seed_(numberBox("leadSeed", 0, 1e6, 1, 0, {})), noise_(comboBox("leadNoise", tr("Noise"))),
      ventricles_(new QCheckBox(tr("With QRS and T waves"))) {
    for (const RhythmClass rhythm :
         {RhythmClass::AfRotors, RhythmClass::AfFibrosis, RhythmClass::Sinus})
        rhythm_->addItem(rhythmTitle(rhythm), QString::fromStdString(nameOf(rhythm)));
    noise_->addItem(tr("None"));
    for (const int decibels : {20, 10})
        noise_->addItem(tr("SNR %1 dB").arg(decibels), decibels);
    seed_->setStepType(QDoubleSpinBox::DefaultStepType);
    rate_->setSpecialValueText(tr("From the file"));
    rate_->setToolTip(tr("For a file that does not give its sampling rate (--rate)"));
    chooseModel->setToolTip(
        tr("A model from 'atrialab-cli train bspm'. Cancel goes back to the shipped one."));
    showModel({});
    caveat_->setText(QString::fromStdString(RhythmModel().caveat()));

    auto* page = new QWidget;
    auto* form = new QFormLayout(page);
    for (QLabel* label : {source_, answer_, details_, caveat_, notes_}) {
        form->addRow(label);
        label->setVisible(label == caveat_);
    }
    form->addRow(plainLabel(tr("RECORDING"), "heading"));
    form->addRow(tr("Rate"), rate_);
    form->addRow(open);
    form->addRow(chooseModel);
    form->addRow(plainLabel(tr("VIRTUAL PATIENT"), "heading"));
    form->addRow(tr("Rhythm"), rhythm_);
    form->addRow(tr("Duration"), seconds_);
    form->addRow(tr("Seed"), seed_);
    form->addRow(tr("Noise"), noise_);
    form->addRow(ventricles_);
    form->addRow(simulate);
    setWidget(page);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFixedWidth(260);
}

void BodySurfacePanel::showAnswer(const BodyCase& shown) {
    const RhythmVerdict& verdict = shown.classification.overall;
    source_->setText(tr("%1 %2 leads, %3 s\n%4")
                         .arg(shown.leads->channels.size())
                         .arg(QString::fromStdString(nameOf(shown.leads->origin)).toUpper())
                         .arg(shown.leads->durationS(), 0, 'g', 4)
                         .arg(fontMetrics().elidedText(QString::fromStdString(shown.name),
                                                       Qt::ElideMiddle, 220)));
    const RhythmAnswer& rhythm = shown.classification.rhythm;
    const std::array titles{tr("Sinus rhythm"), tr("AF"), tr("Flutter"), tr("Another rhythm"),
                            tr("Unknown")};
    answer_->setText(shown.refusal.empty() ? titles.at(static_cast<std::size_t>(rhythm.rhythm))
                                           : tr("Not classified"));
    const auto share = [](float probability, const QString& title) {
        return QString("%1  %2").arg(std::min(probability, 0.99F), 0, 'f', 2).arg(title);
    };
    QStringList lines;
    if (rhythm.rhythm == SurfaceRhythm::Unknown)
        lines << asSentence(shown.refusal + rhythm.reason);
    for (int each = 0; each < surfaceRhythmCount - 1; ++each)
        if (rhythm.probabilities[each] >= 0.01F)
            lines << share(rhythm.probabilities[each], titles.at(each));
    if (rhythm.rhythm == SurfaceRhythm::Af && verdict.rhythm == RhythmClass::Unknown) {
        lines << "" << asSentence(verdict.reason);
    } else if (rhythm.rhythm == SurfaceRhythm::Af) {
        lines << "" << tr("Mechanism");
        for (const RhythmClass kind : {RhythmClass::AfFibrosis, RhythmClass::AfRotors})
            lines << share(verdict.probabilities[static_cast<Index>(kind)], rhythmTitle(kind));
    }
    details_->setText(lines.join('\n'));
    caveat_->setText(QString::fromStdString(shown.caveat));
    notes_->setText(
        withoutFlags(QString::fromStdString(fmt::to_string(fmt::join(shown.notes, "\n")))));
    for (QLabel* label : {source_, answer_, details_, notes_})
        label->setVisible(!label->text().isEmpty());
}

void BodySurfacePanel::showModel(const QString& path) {
    const QString name = fontMetrics()
                             .elidedText(QFileInfo(path).fileName(), Qt::ElideMiddle, 130)
                             .replace('&', "&&");
    chooseModel->setText(tr("Model: %1…").arg(path.isEmpty() ? tr("shipped") : name));
}

QStringList BodySurfacePanel::patientArguments() const {
    QStringList arguments{"--rhythm",  rhythm_->currentData().toString(),
                          "--seconds", QString::number(seconds_->value()),
                          "--seed",    QString::number(qRound(seed_->value()))};
    if (noise_->currentData().isValid())
        arguments << "--bspm-snr" << noise_->currentData().toString();
    if (ventricles_->isChecked())
        arguments << "--bspm-qrst";
    return arguments;
}

LeadChoice BodySurfacePanel::leadChoice() const {
    return {{.rateHz = rate_->value() > 0 ? std::optional(rate_->value()) : std::nullopt}};
}

} // namespace atrialab
