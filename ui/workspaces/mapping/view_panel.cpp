#include "ui/workspaces/mapping/view_panel.h"

#include "mapping/layers/layers.h"
#include "ui/common/style/controls.h"

#include <QAbstractItemView>

namespace atrialab {
namespace {

std::vector<Layer> layersOnOffer(const ViewModel& viewModel, bool blind,
                                 const LayerOptions& options) {
    MapSources sources = viewModel.sources();
    sources.options = options;
    std::vector<Layer> layers = layersToShow(sources);
    if (blind)
        std::erase_if(layers, [](const Layer& layer) { return layerNamed(layer).revealsDetector; });
    return layers;
}

QString whyBare(const ViewModel& viewModel) {
    if (!viewModel.hasWall())
        return ViewPanel::tr("This study holds signals, but no anatomy to map them on.");
    if (viewModel.recording().header.chamber.empty())
        return ViewPanel::tr("There are no electrodes on this wall.");
    return viewModel.study().maps.empty()
               ? ViewPanel::tr("No map yet: press Run FibMap.")
               : ViewPanel::tr("Choose a map, or press Run FibMap to map this recording.");
}

} // namespace

ViewPanel::ViewPanel()
    : map_(comboBox("map", tr("The map in this view"))),
      layer_(comboBox("layer", tr("What the wall is coloured by"))), view_(new AtriumView) {
    map_->setPlaceholderText(tr("No map"));
    for (QComboBox* box : {map_, layer_})
        box->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    // So that three views fit side by side on a small screen.
    map_->setMinimumWidth(70);
    layer_->setMinimumWidth(110);
    QHBoxLayout* header = rowOf({map_, layer_, nullptr});
    header->setContentsMargins(8, 4, 8, 0);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addLayout(header);
    column->addWidget(view_, 1);
    setProperty("role", "canvas");
    setAttribute(Qt::WA_StyledBackground);

    connect(map_, &QComboBox::textActivated, this, &ViewPanel::mapChosen);
    connect(layer_, &QComboBox::activated, this, [this] {
        choose(known_, {choice_.map, layer_->currentData().toString().toStdString()});
    });
    connect(&deriving_, &Background::failed, this, &ViewPanel::showGrey);
    // The old colours may stay for a blink, but not under the new layer's name for longer.
    patience_.setSingleShot(true);
    patience_.setInterval(150);
    connect(&patience_, &QTimer::timeout, this, [this] { showGrey(tr("Computing…")); });
}

void ViewPanel::choose(const std::shared_ptr<const ViewModel>& known, const ViewChoice& choice) {
    known_ = known;
    choice_ = choice;
    map_->clear();
    for (const MapEntry& map : known->study().maps)
        map_->addItem(QString::fromStdString(map.name));
    map_->setCurrentIndex(map_->findText(QString::fromStdString(choice.map)));
    map_->setVisible(map_->count() > 0);
    map_->view()->setMinimumWidth(map_->view()->sizeHintForColumn(0) + 24);

    const auto& shown = view_->legend().colouring;
    const bool keep =
        shown && known->mapName() != choice.map && &shown->viewModel()->study() == &known->study();
    patience_.start();
    deriving_.run(
        [ready = keep ? shown->viewModel() : known, choice, blind = blind_, options = options_] {
            const auto viewModel = ready->mapName() == choice.map
                                       ? ready
                                       : std::make_shared<const ViewModel>(
                                             MapSources(ready->sources().study, choice.map,
                                                        ready->sources().recordingName())
                                                 .analysed());
            const bool offered =
                std::ranges::count(layersOnOffer(*viewModel, blind, options), choice.layer) > 0;
            const auto layer = offered ? choice.layer : firstLayerOf(*viewModel);
            return layer ? std::make_shared<const Colouring>(viewModel, *layer, options)
                         : std::make_shared<const Colouring>(viewModel, whyBare(*viewModel));
        },
        std::bind_front(&ViewPanel::showColouring, this));
}

void ViewPanel::setBlind(bool blind) {
    if (std::exchange(blind_, blind) != blind && known_)
        choose(known_, choice_);
}

void ViewPanel::setLayerOptions(const LayerOptions& options) {
    if (std::exchange(options_, options) != options && known_)
        choose(known_, choice_);
}

void ViewPanel::showColouring(const std::shared_ptr<const Colouring>& colouring) {
    patience_.stop();
    const ViewModel& viewModel = *colouring->viewModel();
    choice_.layer =
        colouring->field() != nullptr ? std::optional(colouring->field()->layer) : std::nullopt;
    layer_->clear();
    if (viewModel.map() == nullptr)
        layer_->addItem(tr("Anatomy"));
    for (const Layer& layer : layersOnOffer(viewModel, blind_, options_))
        layer_->addItem(QString::fromStdString(layerTitle(layer, viewModel.map())),
                        QString::fromStdString(layer));
    layer_->setCurrentIndex(choice_.layer ? layer_->findData(QString::fromStdString(*choice_.layer))
                                          : 0);
    layer_->view()->setMinimumWidth(layer_->view()->sizeHintForColumn(0) + 24);
    view_->setColouring(colouring);
    emit recoloured();
}

void ViewPanel::showGrey(const QString& reason) {
    patience_.stop();
    const auto& shown = view_->legend().colouring;
    const bool keep = shown && shown->viewModel()->mapName() == choice_.map &&
                      &shown->viewModel()->study() == &known_->study();
    if (keep || known_->mapName() == choice_.map) {
        view_->setColouring(
            std::make_shared<const Colouring>(keep ? shown->viewModel() : known_, reason));
    } else { // Another map's wall would bring that map's badges.
        view_->setColouring(nullptr);
        view_->setAccessibleDescription(reason);
    }
    emit recoloured();
}

} // namespace atrialab
