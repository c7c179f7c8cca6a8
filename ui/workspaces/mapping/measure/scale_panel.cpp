#include "ui/workspaces/mapping/measure/scale_panel.h"

#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"

#include <QtWidgets>

namespace atrialab {
namespace {

/// Blank stands for the default.
QLineEdit* optionalNumber(const char* name, const QString& placeholder) {
    auto* field = new QLineEdit;
    field->setObjectName(name);
    field->setPlaceholderText(placeholder);
    field->setValidator(
        new QRegularExpressionValidator(QRegularExpression(R"(-?\d{0,9}[.,]?\d{0,9})"), field));
    return field;
}

std::optional<double> numberIn(const QLineEdit* field) {
    bool valid = false;
    const double value = field->text().replace(',', '.').toDouble(&valid);
    return valid ? std::optional(value) : std::nullopt;
}

constexpr int clickedPlaceEntry = 1;

} // namespace

ScalePanel::ScalePanel(Session& session, ViewGrid& grid)
    : session_(session), grid_(grid), form_(new QFormLayout(this)),
      low_(optionalNumber("scaleLow", tr("auto"))), high_(optionalNumber("scaleHigh", tr("auto"))),
      threshold_(optionalNumber("threshold", tr("none"))),
      palette_(comboBox("palette", tr("The layer's colours"))),
      reference_(comboBox("timeReference", tr("What activation time counts from"))),
      from_(optionalNumber("windowFrom", tr("from"))),
      until_(optionalNumber("windowUntil", tr("until"))),
      before_(
          comboBox("before", tr("Adds layers that show the change since this map or recording"))) {
    palette_->addItem(tr("Usual"));
    for (const auto& [name, title] : {std::pair{"rainbow", tr("Red to purple")},
                                      {"colour-blind", tr("Colour-blind")},
                                      {"diverging", tr("Blue, white, red")}})
        palette_->addItem(title, name);
    form_->setContentsMargins(0, 0, 0, 0);
    form_->addRow(plainLabel(tr("THE FIRST VIEW'S LAYER"), "heading"));
    form_->addRow(tr("Range"), rowOf({low_, high_}));
    form_->addRow(tr("Threshold"), threshold_);
    form_->addRow(tr("Palette"), palette_);
    form_->addRow(tr("Reference"), reference_);
    form_->addRow(tr("Window, ms"), rowOf({from_, until_}));
    form_->addRow(tr("Compare with"), before_);

    for (QLineEdit* field : {low_, high_, threshold_})
        connect(field, &QLineEdit::editingFinished, this, &ScalePanel::applyScale);
    for (QLineEdit* field : {from_, until_})
        connect(field, &QLineEdit::editingFinished, this, &ScalePanel::applyOptions);
    connect(palette_, &QComboBox::activated, this, &ScalePanel::applyScale);
    connect(reference_, &QComboBox::activated, this, &ScalePanel::applyOptions);
    connect(before_, &QComboBox::activated, this, &ScalePanel::applyOptions);
    connect(&session, &Session::shown, this, &ScalePanel::describeStudy);
    connect(&grid, &ViewGrid::contentChanged, this, &ScalePanel::describeLayer);
    connect(&grid, &ViewGrid::placeChosen, this, [this](const std::optional<Vec3>& place) {
        if (!place || !isVisible() || reference_->currentIndex() != clickedPlaceEntry)
            return;
        clicked_ = place;
        applyOptions();
    });
}

void ScalePanel::describeStudy() {
    const ViewModel& viewModel = *session_.viewModel();
    const bool same = std::exchange(study_, session_.path()) == session_.path();
    const QString reference = same ? reference_->currentText() : "";
    const QString before = same ? before_->currentText() : "";
    reference_->clear();
    reference_->addItems({tr("Earliest site"), tr("The place I click")});
    for (const Channel& channel : viewModel.recording().header.channels)
        if (const QString name = QString::fromStdString(channel.name);
            reference_->count() < 300 &&
            (channel.type == SignalType::Surface || !channel.onWall.empty()))
            reference_->addItem(name, name);
    before_->clear();
    before_->addItem(tr("Nothing"));
    for (const MapEntry& map : viewModel.study().maps)
        if (map.name != viewModel.mapName())
            before_->addItem(QString::fromStdString(map.name), QString::fromStdString(map.name));
    for (const auto& recording : viewModel.study().recordings)
        if (const QString name = QString::fromStdString(recording->header.name);
            name.toStdString() != viewModel.sources().recordingName())
            before_->addItem(name, name);
    reference_->setCurrentText(reference);
    before_->setCurrentText(before);
    if (!same) {
        from_->clear();
        until_->clear();
        clicked_.reset();
    }
    applyOptions();
}

void ScalePanel::describeLayer() {
    const Layer layer = grid_.allPanels().front()->choice().layer.value_or("");
    const auto& chosen = grid_.display().scales.layers;
    const LayerScale scale = chosen.contains(layer) ? chosen.at(layer) : LayerScale();
    const Palette palette = layer.empty() ? Palette::Phase : layerNamed(layer).palette;
    // Phase wraps, and the usual voltage scale follows from the low-voltage limit.
    for (QWidget* control : std::initializer_list<QWidget*>{threshold_, palette_})
        control->setEnabled(palette != Palette::Phase);
    for (QLineEdit* field : {low_, high_})
        field->setEnabled(palette != Palette::Phase &&
                          (palette != Palette::Voltage || !scale.palette.empty()));
    for (QWidget* control : std::initializer_list<QWidget*>{reference_, from_, until_})
        control->setEnabled(std::ranges::any_of(grid_.shownPanels(), [](const ViewPanel* panel) {
            return panel->choice().layer == "activation-time";
        }));
    if (std::exchange(layer_, layer) == layer)
        return;
    for (const auto& [field, value] :
         {std::pair{low_, scale.low}, {high_, scale.high}, {threshold_, scale.threshold}})
        field->setText(value ? QString::number(*value, 'g', 9) : "");
    palette_->setCurrentIndex(
        std::max(0, palette_->findData(QString::fromStdString(scale.palette))));
}

void ScalePanel::applyScale() {
    if (layer_.empty())
        return;
    DisplaySettings display = grid_.display();
    display.scales.layers[layer_] = {numberIn(low_), numberIn(high_), numberIn(threshold_),
                                     palette_->currentData().toString().toStdString()};
    grid_.setDisplay(display);
    emit grid_.contentChanged();
}

void ScalePanel::applyOptions() {
    LayerOptions options{.referenceChannel = reference_->currentData().toString().toStdString(),
                         .before = before_->currentData().toString().toStdString()};
    if (reference_->currentIndex() == clickedPlaceEntry)
        options.referencePlace = clicked_;
    if (const auto fromMs = numberIn(from_), untilMs = numberIn(until_); fromMs && untilMs)
        options.windowMs = {*fromMs, *untilMs};
    grid_.setLayerOptions(options);
}

} // namespace atrialab
