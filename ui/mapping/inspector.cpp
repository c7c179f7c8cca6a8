#include "ui/mapping/inspector.h"

#include "base/statistics.h"
#include "ui/style/theme.h"
#include "ui/viewer/colour_bar.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QListWidget>
#include <QPushButton>

namespace atrialab {
namespace {

QString trustIn(const SurfaceMap* map) {
    if (map == nullptr)
        return Inspector::tr(
            "Only the electrodes' sites were recorded. FibMap estimates the rest.");
    if (map->origin == Origin::Imputed)
        return Inspector::tr("Everything but the electrodes' sites is an estimate. ") +
               QString::fromStdString(map->selfCheck);
    return map->origin == Origin::Synthetic
               ? Inspector::tr("This map is simulated. It shows no patient.")
               : Inspector::tr("This map was measured at every coloured place.");
}

} // namespace

Inspector::Inspector(Session& session)
    : run_(new QPushButton(tr("Run FibMap"))), chamber_(new QComboBox), layer_(new QComboBox),
      electrodes_(new QCheckBox(tr("Electrodes"))), rotors_(new QCheckBox(tr("Rotors"))),
      trust_(plainLabel("")), warnings_(plainLabel("", "caution")),
      trackSummary_(plainLabel("", "quiet")),
      findRotors_(new QPushButton(tr("Compute phase and rotors"))), tracks_(new QListWidget) {
    run_->setObjectName("runFibMap");
    run_->setProperty("role", "primary");
    run_->setToolTip(
        tr("Fine-tunes FibMap on this recording, reconstructs the chamber and finds its rotors"));
    chamber_->setObjectName("chamber");
    layer_->setObjectName("layer");
    findRotors_->setObjectName("findRotors");
    warnings_->setObjectName("warnings");
    electrodes_->setChecked(true);
    electrodes_->setToolTip(tr("White while measuring; red while counted as not measured"));
    rotors_->setChecked(true);
    layOut();

    connect(run_, &QPushButton::clicked, &session, &Session::runFibMap);
    connect(findRotors_, &QPushButton::clicked, &session, &Session::findSingularities);
    connect(chamber_, &QComboBox::textActivated, &session, &Session::chooseChamber);
    for (QWidget* control : std::initializer_list<QWidget*>{run_, findRotors_, chamber_})
        connect(&session, &Session::busyChanged, control, &QWidget::setDisabled);
    // A refused or cancelled change must not leave its chamber's name showing.
    connect(&session, &Session::busyChanged, this, [this, &session](bool busy) {
        if (!busy && session.scenery())
            chamber_->setCurrentText(
                QString::fromStdString(session.scenery()->recording().chamber));
    });
    connect(layer_, &QComboBox::activated, this, &Inspector::displayChanged);
    for (QCheckBox* box : {electrodes_, rotors_})
        connect(box, &QCheckBox::toggled, this, &Inspector::displayChanged);
    connect(tracks_, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (item != nullptr && tracks_->hasFocus())
            emit timeChosen(item->data(Qt::UserRole).toDouble());
    });
}

void Inspector::layOut() {
    auto* content = new QWidget;
    auto* form = new QFormLayout(content);
    form->setContentsMargins(14, 14, 14, 8);
    form->addRow(run_);
    form->addRow(tr("Chamber"), chamber_);
    form->addRow(plainLabel(tr("WHAT IS SHOWN"), "heading"));
    form->addRow(tr("Colour"), layer_);
    form->addRow(electrodes_, rotors_);
    form->addRow(plainLabel(tr("HOW FAR TO TRUST IT"), "heading"));
    form->addRow(trust_);
    form->addRow(warnings_);
    form->addRow(plainLabel(tr("ROTORS"), "heading"));
    form->addRow(findRotors_);
    form->addRow(trackSummary_);
    form->addRow(tracks_);
    for (QLabel* label : {trust_, warnings_, trackSummary_})
        label->setWordWrap(true);
    tracks_->setFrameShape(QFrame::NoFrame);
    setWidget(content);
    setWidgetResizable(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(270);
}

void Inspector::describe(const Scenery& scenery, bool fresh) {
    const Study& study = *scenery.study();
    const SurfaceMap* map = scenery.map();
    const bool hasPhase = map != nullptr && map->phase.size() > 0;
    chamber_->clear();
    for (const Mesh& mesh : study.meshes)
        chamber_->addItem(QString::fromStdString(mesh.name));
    chamber_->setCurrentText(QString::fromStdString(scenery.recording().chamber));

    const Layer wanted = fresh ? Layer::Phase : display().layer;
    layer_->clear();
    for (const Layer layer : {Layer::Phase, Layer::Values})
        if (layer == Layer::Phase ? hasPhase : map != nullptr)
            layer_->addItem(layerName(layer, map), static_cast<int>(layer));
    layer_->setCurrentIndex(std::max(0, layer_->findData(static_cast<int>(wanted))));
    layer_->setEnabled(map != nullptr);

    trust_->setText(trustIn(map));
    warnings_->setText(
        QString::fromStdString(fmt::to_string(fmt::join(scenery.warnings(), "\n\n"))));
    warnings_->setVisible(!warnings_->text().isEmpty());
    findRotors_->setVisible(map != nullptr && !hasPhase);
    trackSummary_->setText(hasPhase ? QString::fromStdString(map->tracksInWords())
                                    : tr("Not looked for yet."));
    listRotors(map);
    emit displayChanged();
}

void Inspector::listRotors(const SurfaceMap* map) {
    tracks_->clear();
    for (std::size_t index = 0; map != nullptr && index < map->tracks.size(); ++index) {
        const Track& track = map->tracks[index];
        if (track.kind != TrackKind::Rotor)
            continue;
        Mean confidence;
        for (const Singularity& point : track.points)
            confidence.add(point.confidence);
        const double startS = map->timeline.timeS(track.points.front().frame);
        auto* item = new QListWidgetItem(
            QString::fromStdString(
                fmt::format("{}  {}  {:.2f}–{:.2f} s, support {:.2f}", tracks_->count() + 1,
                            track.charge() > 0 ? "↺" : "↻", startS,
                            map->timeline.timeS(track.points.back().frame), confidence.value())),
            tracks_);
        item->setData(Qt::UserRole, startS);
    }
    tracks_->setVisible(tracks_->count() > 0);
}

DisplaySettings Inspector::display() const {
    return {static_cast<Layer>(layer_->currentData().toInt()), electrodes_->isChecked(),
            rotors_->isChecked()};
}

} // namespace atrialab
