#include "ui/workspaces/mapping/measure/regions_page.h"

#include "mapping/regions/region_edits.h"
#include "mapping/regions/region_table.h"
#include "ui/common/documents/file_question.h"
#include "ui/common/style/controls.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/export/look_options.h"

#include <QtWidgets>

namespace atrialab {
namespace {

struct RegionCells {
    std::vector<Layer> layers;
    QStringList header;
    std::vector<QStringList> rows;
};

RegionCells regionCellsOf(MapSources sources, const Regions& regions,
                          const std::vector<Layer>& shown, const ScaleSettings& scales,
                          bool blind) {
    sources = sources.analysed();
    RegionCells cells{shown, {RegionsPage::tr("Region"), RegionsPage::tr("Area\ncm²")}};
    for (const Layer& layer : summaryLayersOf(sources))
        if (std::ranges::count(shown, layer) == 0 && !(blind && layerNamed(layer).revealsDetector))
            cells.layers.push_back(layer);
    std::vector<WallValues> layers;
    for (const Layer& layer : cells.layers) {
        WallValues& values =
            layers.emplace_back(valuesOnWall(deriveField(layer, sources), *sources.wall));
        values.threshold = scales.thresholdOf(layer);
        cells.header << QString::fromStdString(fmt::format("{}\n{}{}{}", values.title, values.unit,
                                                           values.unit.empty() ? "" : ", ",
                                                           values.origin));
        if (values.threshold)
            cells.header << RegionsPage::tr("Under %1\ncm²").arg(*values.threshold);
    }
    for (const RegionRow& row : measureRegions(*sources.wall, regions, layers)) {
        QStringList& texts = cells.rows.emplace_back(
            QStringList{QString::fromStdString(row.name), QString::number(row.areaCm2, 'f', 2)});
        for (std::size_t layer = 0; layer < layers.size(); ++layer) {
            const RegionFigures& figures = row.layers[layer];
            texts << QString::fromStdString(figures.inWords());
            if (layers[layer].threshold)
                texts << (figures.knownShare > 0 ? QString::number(figures.underCm2, 'f', 2) : "–");
        }
    }
    return cells;
}

} // namespace

RegionsPage::RegionsPage(MeasureBook& book, const ViewGrid& grid)
    : book_(book), grid_(grid), table_(new QTreeWidget) {
    table_->setObjectName("regionTable");
    table_->setRootIsDecorated(false);
    table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    QToolButton* rename =
        toolButton("renameRegion", tr("Rename"), tr("Another region's name swaps the two"));
    QToolButton* remove = toolButton("removeRegion", tr("Remove"), "");
    QToolButton* saveTable = toolButton("saveRegions", tr("Export…"), "");
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 2, 6, 0);
    column->setSpacing(2);
    column->addLayout(
        rowOf({plainLabel(tr("Medians; in brackets, the share that is not grey."), "quiet"),
               nullptr, rename, remove, saveTable}));
    column->addWidget(table_);

    const auto nameOfRow = [](const QTreeWidgetItem* item) {
        return item->data(0, Qt::UserRole).toString().toStdString();
    };
    connect(rename, &QToolButton::clicked, this,
            [this] { table_->editItem(table_->currentItem(), 0); });
    connect(table_, &QTreeWidget::itemDoubleClicked, rename, &QToolButton::click);
    connect(
        table_, &QTreeWidget::itemChanged, this, [this, nameOfRow](const QTreeWidgetItem* item) {
            book_.editRegions(tr("Rename"), [&](Regions& regions) {
                renameRegion(regions, nameOfRow(item), item->text(0).simplified().toStdString());
            });
        });
    connect(remove, &QToolButton::clicked, this, [this, nameOfRow] {
        if (table_->currentItem() != nullptr && !book_.regions().empty())
            book_.editRegions(tr("Remove"), [&](Regions& regions) {
                removeRegion(regions, nameOfRow(table_->currentItem()));
            });
    });
    connect(saveTable, &QToolButton::clicked, this, &RegionsPage::save);
    connect(&book, &MeasureBook::regionsChanged, this, &RegionsPage::measure);
    connect(&grid, &ViewGrid::contentChanged, this, &RegionsPage::measure);
    // Another study's figures must not stay while this one's are computed.
    connect(&book.session(), &Session::shown, table_, &QTreeWidget::clear);
    connect(&measuring_, &Background::failed, table_, [this](const QString& cause) {
        table_->clear();
        table_->setColumnCount(1);
        table_->setHeaderLabel(cause);
    });
}

void RegionsPage::showEvent(QShowEvent* /*event*/) {
    measure();
}

void RegionsPage::measure() {
    const auto& viewModel = book_.session().viewModel();
    if (!isVisible() || !viewModel || !viewModel->hasWall())
        return;
    MapSources sources = viewModel->sources();
    sources.options = grid_.layerOptions();
    std::vector<Layer> shown;
    if (const auto layer = grid_.allPanels().front()->choice().layer;
        layer && !followsTheWave(*layer) && missingInput(*layer, sources).empty())
        shown.push_back(*layer);
    measuring_.run(
        [sources, shown, regions = book_.regions(), scales = grid_.display().scales,
         blind = book_.session().book().annotator().blindToDetector] {
            return regionCellsOf(sources, regions, shown, scales, blind);
        },
        [this](const RegionCells& cells) {
            const QSignalBlocker quiet(table_);
            layers_ = cells.layers;
            table_->clear();
            table_->setColumnCount(static_cast<int>(cells.header.size()));
            table_->setHeaderLabels(cells.header);
            for (const QStringList& row : cells.rows) {
                auto* item = new QTreeWidgetItem(table_, row);
                item->setData(0, Qt::UserRole, row.front());
                item->setFlags(item->flags().setFlag(Qt::ItemIsEditable, !book_.regions().empty()));
            }
        });
}

void RegionsPage::save() {
    Session& session = book_.session();
    const ViewModel& viewModel = *session.viewModel();
    QStringList command =
        QStringList{"regions", session.path()} + layerOptionFlags(grid_.layerOptions());
    if (viewModel.map() != nullptr)
        command << optionOf("map", viewModel.mapName());
    if (!viewModel.sources().recordingName().empty())
        command << optionOf("recording", viewModel.sources().recordingName());
    for (const Layer& layer : layers_) {
        command << optionOf("layer", layer);
        if (const auto threshold = grid_.display().scales.thresholdOf(layer))
            command << optionOf("threshold", fmt::format("{}={}", layer, *threshold));
    }
    const QFileInfo study(session.path());
    askWhereToSave(this, study.dir().filePath(study.completeBaseName() + "-regions.csv"),
                   [&session, command](const QString& path) {
                       session.runAside(tr("Export"), command + QStringList{"-o", path},
                                        tr("Saved %1").arg(path));
                   });
}

} // namespace atrialab
