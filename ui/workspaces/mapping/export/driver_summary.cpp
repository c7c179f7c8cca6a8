#include "ui/workspaces/mapping/export/driver_summary.h"

#include "io/study/driver_verdicts.h"
#include "io/study/review_documents.h"
#include "io/study/review_store.h"
#include "mapping/drivers/drivers.h"
#include "mapping/drivers/wave_layers.h"
#include "ui/common/style/theme.h"
#include "ui/workspaces/mapping/driver_traces.h"
#include "ui/workspaces/mapping/export/figure.h"

namespace atrialab {
namespace {

void paintDriverOnWall(QPainter& painter, const QRectF& area, TilePainter& tilePainter, Tile tile,
                       const FoundDriver& driver) {
    const ViewModel& viewModel = *tile.legend.colouring->viewModel();
    tile.legend.viewpoint.lookFrom(driver.sideSeenFrom(viewModel.centre()), viewModel.axes());
    tilePainter.paint(painter, area, tile, driver.typicalS, 2.5);
    const Lens lens(tile.legend.viewpoint, viewModel, area.size());
    const double radius = driver.radiusMm / lens.mmPerPixel();
    painter.save();
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(Qt::black, 4), QPen(colours::probe, 2)}) {
        painter.setPen(pen);
        painter.drawEllipse(area.topLeft() + lens.pixelOf(driver.position), radius, radius);
    }
    painter.restore();
}

} // namespace

void addDriverSummary(PdfDocument& pdf, const Path& study,
                      const std::shared_ptr<const ViewModel>& viewModel) {
    constexpr std::size_t mostPictured = 2;
    constexpr double rowHeight = 230;
    if (viewModel->map() == nullptr || viewModel->map()->phase.size() == 0)
        return;
    const DriverFindings findings =
        findDrivers(viewModel->sources(), readRegions(study, viewModel->wall()));
    const Reviews reviews = readReviews(study);
    pdf.addHeading(QObject::tr("Drivers"));
    pdf.addParagraph(QString::fromStdString(findings.inWords() + ' ' + driverCaution));
    std::vector<QStringList> rows;
    rows.reserve(findings.drivers.size());
    for (const FoundDriver& driver : findings.drivers)
        rows.push_back(
            {QString::fromStdString(fmt::format("{}. {}", rows.size() + 1, driver.inWords())),
             QString::fromStdString(fmt::format("{}, at ({:.0f}) mm", driver.region,
                                                fmt::join(driver.position, ", "))),
             QString::fromStdString(verdictsInWords(
                 verdictsUnder(reviewNameOf(driver, *viewModel->map()), reviews)))});
    pdf.addTable({}, rows, {0.46, 0.32, 0.22});
    if (findings.likelyCount() == 0)
        return;
    TilePainter tilePainter({.electrodes = false, .onWhite = true});
    Tile tile{{std::make_shared<const Colouring>(viewModel, Layer(waveDirectionLayer))}};
    for (std::size_t rank = 0; rank < std::min(mostPictured, findings.likelyCount()); ++rank) {
        const FoundDriver& driver = findings.drivers[rank];
        tile.legend.title =
            QObject::tr("Driver %1, ringed: %2").arg(rank + 1).arg(tile.legend.colouring->title());
        pdf.addFigure(rowHeight, [&](QPainter& painter, QRectF area) {
            area.setWidth(area.width() / 2 - 4);
            paintDriverOnWall(painter, area, tilePainter, tile, driver);
            paintDriverTraces(painter, area.translated(area.width() + 8, 0),
                              electrogramsAround(driver, driver.typicalS, viewModel->sources()),
                              Qt::black);
        });
    }
}

} // namespace atrialab
