#include "ui/workspaces/mapping/review_panel.h"

#include "mapping/layers/layers.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/common/style/window_words.h"
#include "ui/workspaces/mapping/annotate/verdict_panel.h"

#include <QCheckBox>
#include <QFormLayout>
#include <QPushButton>

namespace atrialab {

ReviewPanel::ReviewPanel(Session& session, ViewGrid& grid, QWidget* drivers)
    : session_(session), grid_(grid), form_(new QFormLayout),
      conclusion_(paragraphLabel("conclusion", "conclusion")),
      details_(toolButton("showStatistics", tr("Statistics"), tr("How the map was checked"))),
      trust_(paragraphLabel("trust", "quiet")), warnings_(paragraphLabel("warnings", "caution")),
      electrodes_(new QCheckBox(tr("Electrodes"))), rotors_(new QCheckBox(tr("Rotors"))),
      trails_(new QCheckBox(tr("Trails"))),
      names_(new QCheckBox(tr("Electrodes' names and splines"))),
      lowVoltage_(numberBox("lowVoltage", 0.01, 10, ScaleSettings().lowVoltageMv, 2, "mV")),
      isochrones_(numberBox("isochrones", 0, 500, ScaleSettings().isochroneMs, 0, "ms")),
      chamber_(new QComboBox), findRotors_(new QPushButton(tr("Compute phase and rotors"))),
      trackSummary_(paragraphLabel("trackSummary", "quiet")) {
    chamber_->setObjectName("chamber");
    chamber_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    findRotors_->setObjectName("findRotors");
    trails_->setObjectName("trails");
    names_->setObjectName("electrodeNames");
    trails_->setToolTip(tr("Where each singularity was in the last half second"));
    electrodes_->setChecked(true);
    electrodes_->setToolTip(tr("White while measuring; red while counted as not measured"));
    rotors_->setChecked(true);
    layOut(drivers);

    connect(findRotors_, &QPushButton::clicked, &session, &Session::findSingularities);
    connect(chamber_, &QComboBox::textActivated, &session, &Session::chooseChamber);
    connect(&session, &Session::busyChanged, this, [this](bool busy) {
        findRotors_->setDisabled(busy);
        chamber_->setDisabled(busy);
        // A refused or cancelled change must not leave its chamber's name showing.
        if (!busy && session_.viewModel())
            describeStudy();
    });
    connect(&session, &Session::shown, this, &ReviewPanel::describeStudy);
    connect(&session.book(), &ReviewBook::changed, this, &ReviewPanel::describeRotors);
    connect(&grid, &ViewGrid::contentChanged, this, &ReviewPanel::describeViews);
    for (QCheckBox* box : {electrodes_, rotors_, trails_, names_})
        connect(box, &QCheckBox::toggled, this, &ReviewPanel::applyDisplay);
    for (QDoubleSpinBox* box : {lowVoltage_, isochrones_})
        connect(box, &QDoubleSpinBox::valueChanged, this, &ReviewPanel::applyDisplay);
}

void ReviewPanel::layOut(QWidget* drivers) {
    details_->setCheckable(true);
    details_->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    const auto fold = [this](bool open) {
        details_->setArrowType(open ? Qt::DownArrow : Qt::RightArrow);
        trust_->setVisible(open);
    };
    connect(details_, &QToolButton::toggled, this, fold);
    fold(false);
    form_->addRow(tr("Chamber"), chamber_);
    form_->addRow(tr("Low voltage under"), lowVoltage_);
    isochrones_->setSpecialValueText(tr("Automatic"));
    form_->addRow(tr("Isochrones every"), isochrones_);

    // Not one form: in Qt 6.4, a form with wrapped text and a hidden row loses another row.
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(14, 2, 14, 8);
    const auto add = [column](std::initializer_list<QWidget*> parts) {
        for (QWidget* part : parts)
            column->addWidget(part);
    };
    add({drivers, plainLabel(tr("HOW FAR TO TRUST IT"), "heading"), conclusion_, details_, trust_,
         warnings_, plainLabel(tr("WHAT IS SHOWN"), "heading")});
    column->addLayout(rowOf({electrodes_, rotors_, trails_}));
    column->addWidget(names_);
    column->addLayout(form_);
    add({plainLabel(tr("ROTORS"), "heading"), findRotors_, trackSummary_,
         plainLabel(tr("VERDICT"), "heading"), new VerdictPanel(session_.book())});
    column->addStretch();
}

void ReviewPanel::describeStudy() {
    const ViewModel& viewModel = *session_.viewModel();
    chamber_->clear();
    for (const Mesh& mesh : viewModel.study().meshes)
        chamber_->addItem(QString::fromStdString(mesh.name));
    chamber_->setCurrentText(QString::fromStdString(viewModel.recording().header.chamber));
    form_->setRowVisible(chamber_, chamber_->count() > 1);
    warnings_->setText(withoutFlags(
        QString::fromStdString(fmt::to_string(fmt::join(viewModel.warnings(), "\n\n")))));
    warnings_->setVisible(!viewModel.warnings().empty());
    describeViews();
}

void ReviewPanel::describeViews() {
    const auto& reviewed = session_.viewModel();
    std::map<std::string, const ViewModel*> others;
    std::set<Palette> palettes;
    if (!reviewed)
        return;
    for (const ViewPanel* panel : grid_.shownPanels()) {
        if (panel->choice().layer)
            palettes.insert(layerNamed(*panel->choice().layer).palette);
        if (const auto& shown = panel->view().legend().colouring;
            shown && &shown->viewModel()->study() == &reviewed->study() &&
            shown->viewModel()->mapName() != reviewed->mapName())
            others[shown->viewModel()->mapName()] = shown->viewModel().get();
    }
    const auto inWords = [&](std::string (ViewModel::*words)() const) {
        std::string text =
            (others.empty() ? "" : reviewed->mapName() + ": ") + (*reviewed.*words)();
        for (const auto& [name, other] : others)
            text += fmt::format("\n\n{}: {}", name, (other->*words)());
        return QString::fromStdString(text);
    };
    conclusion_->setText(inWords(&ViewModel::conclusion));
    trust_->setText(inWords(&ViewModel::trustInWords));
    details_->setVisible(trust_->text() != conclusion_->text());
    trust_->setVisible(details_->isChecked() && !details_->isHidden());
    lowVoltage_->setEnabled(palettes.contains(Palette::Voltage));
    isochrones_->setEnabled(palettes.contains(Palette::Isochrones));
}

void ReviewPanel::describeRotors() {
    const ReviewBook& book = session_.book();
    if (!book.viewModel())
        return;
    const SurfaceMap* map = book.viewModel()->map();
    const bool hasPhase = map != nullptr && map->phase.size() > 0;
    findRotors_->setVisible(!hasPhase &&
                            missingInput("phase", book.viewModel()->sources()).empty());
    if (book.annotator().blindToDetector)
        trackSummary_->setText(tr("Hidden, as you are blind to the detector."));
    else
        trackSummary_->setText(hasPhase ? QString::fromStdString(map->tracksInWords())
                                        : tr("Not looked for yet."));
}

void ReviewPanel::applyDisplay() {
    DisplaySettings display = grid_.display();
    display.scales.lowVoltageMv = lowVoltage_->value();
    display.scales.isochroneMs = isochrones_->value();
    display.electrodes = electrodes_->isChecked();
    display.rotors = rotors_->isChecked();
    display.trails = trails_->isChecked();
    display.names = names_->isChecked();
    grid_.setDisplay(display);
    emit grid_.contentChanged();
}

} // namespace atrialab
