#include "ui/workspaces/mapping/export/report.h"

#include "base/version.h"
#include "io/study/review_documents.h"
#include "io/study/review_store.h"
#include "mapping/layers/agreement_findings.h"
#include "mapping/layers/layers.h"
#include "mapping/regions/region_table.h"
#include "ui/common/documents/pdf_document.h"
#include "ui/common/style/origin_badges.h"
#include "ui/workspaces/mapping/export/driver_summary.h"
#include "ui/workspaces/mapping/export/figure.h"

namespace atrialab {
namespace {

using ReportRows = std::vector<QStringList>;

QStringList cellsOf(std::initializer_list<std::string> texts) {
    QStringList cells;
    for (const std::string& text : texts)
        cells << QString::fromStdString(text);
    return cells;
}

void addTrust(PdfDocument& pdf, const ViewModel& viewModel, Origin origin, Origin sourceOrigin) {
    pdf.addFigure(22, [&](QPainter& painter, const QRectF& area) {
        paintOriginBadges(painter, area.topLeft(), origin, sourceOrigin);
    });
    pdf.addHeading(QString::fromStdString(viewModel.conclusion()));
    if (viewModel.trustInWords() != viewModel.conclusion())
        pdf.addParagraph(QObject::tr("The self-check: ") +
                         QString::fromStdString(viewModel.trustInWords()));
    if (const SurfaceMap* map = viewModel.map())
        pdf.addParagraph(QObject::tr("The data supports %1% of the map; the rest is grey.")
                             .arg(100 * map->supportedShare(), 0, 'f', 0));
    for (const std::string& warning : viewModel.warnings())
        pdf.addParagraph(QString::fromStdString(warning), QColor(0x8a, 0x55, 0));
}

void addVerdicts(PdfDocument& pdf, const ViewModel& viewModel, const Review& review) {
    pdf.addHeading(QObject::tr("Verdict"));
    for (const Verdict& verdict : review.verdicts)
        pdf.addParagraph(QString::fromStdString(verdict.inWords(viewModel.mapFingerprint())));
    if (review.verdicts.empty())
        pdf.addParagraph(QObject::tr("Nobody has given a verdict on this map."));
}

using Colourings = std::vector<std::shared_ptr<const Colouring>>;

Colourings reportedLayers(const std::shared_ptr<const ViewModel>& viewModel,
                          const Progress& progress) {
    std::vector<Layer> layers = summaryLayersOf(viewModel->sources());
    if (const auto first = firstLayerOf(*viewModel);
        first && std::ranges::count(layers, *first) == 0)
        layers.insert(layers.begin(), *first);
    Colourings colourings;
    for (const Layer& layer : layers) {
        progress(static_cast<double>(colourings.size()) / static_cast<double>(layers.size()),
                 "Measuring");
        colourings.push_back(std::make_shared<const Colouring>(viewModel, layer));
    }
    return colourings;
}

/// The whole wall's figures, and then each region's medians, five layers to a table.
void addSummary(PdfDocument& pdf, const Colourings& colourings, const Regions& regions,
                const ScaleSettings& scales, double timeS) {
    const Mesh& wall = colourings.front()->viewModel()->wall();
    std::vector<WallValues> layers;
    for (const auto& colouring : colourings) {
        if (const Field& field = *colouring->field(); !followsTheWave(field.layer)) {
            layers.push_back(valuesOnWall(field, wall, timeS));
            layers.back().threshold = scales.thresholdOf(field.layer);
        }
    }
    const RegionRow whole = measureRegions(wall, {}, layers).front();
    ReportRows rows;
    for (std::size_t index = 0; index < layers.size(); ++index) {
        const WallValues& layer = layers[index];
        const RegionFigures& own = whole.layers[index];
        rows.push_back(
            cellsOf({fmt::format("{} ({})", layer.title, layer.unit), own.inWords(),
                     own.knownShare > 0
                         ? fmt::format("{:.3g} to {:.3g}", own.lowerQuartile, own.upperQuartile)
                         : "–",
                     std::isnan(own.underCm2) ? layer.origin
                                              : fmt::format("{}; {:.1f} cm² under {}", layer.origin,
                                                            own.underCm2, *layer.threshold)}));
    }
    pdf.addHeading(QObject::tr("Summary"));
    pdf.addParagraph(
        QObject::tr("The wall has %1 cm². In brackets is the share of it that is not grey.")
            .arg(whole.areaCm2, 0, 'f', 1));
    pdf.addTable(cellsOf({"Layer", "Median", "Quartiles", "Origin"}), rows,
                 {0.3, 0.14, 0.18, 0.38});
    for (auto first = layers.begin(); first != layers.end() && !regions.empty();) {
        const auto end = first + std::min<Index>(5, layers.end() - first);
        const std::vector<WallValues> some(std::exchange(first, end), end);
        QStringList header = cellsOf({"Region", "Area (cm²)"});
        for (const WallValues& layer : some)
            header << QString::fromStdString(fmt::format("{} ({})", layer.title, layer.unit));
        rows.clear();
        for (const RegionRow& region : measureRegions(wall, regions, some)) {
            rows.push_back(cellsOf({region.name, fmt::format("{:.1f}", region.areaCm2)}));
            for (const RegionFigures& figures : region.layers)
                rows.back() << QString::fromStdString(figures.inWords());
        }
        pdf.addTable(header, rows, {0.18, 0.12, 0.14, 0.14, 0.14, 0.14, 0.14});
    }
}

void addMaps(PdfDocument& pdf, const Colourings& colourings, const Regions& regions,
             const std::shared_ptr<const ViewModel>& viewModel, const DisplaySettings& display,
             double timeS, const Progress& progress) {
    constexpr double rowHeight = 240;
    pdf.addHeading(QObject::tr("Maps"), rowHeight + 40);
    pdf.addParagraph(QObject::tr(
        "From the front (AP) and from behind (PA). White dots are electrodes that measure, "
        "red ones do not count, and arrows are the detector's rotors."));
    // The summary has these in numbers.
    Colourings layers = colourings;
    std::erase_if(layers, [](const auto& colouring) {
        const Layer& layer = colouring->field()->layer;
        return layer == "cycle-length" || layer == "coverage" || layerNamed(layer).onlyMeasured;
    });
    TilePainter tilePainter(display);
    for (std::size_t index = 0; index < layers.size(); ++index) {
        progress(static_cast<double>(index) / static_cast<double>(layers.size()),
                 "Drawing the maps");
        Tile tile{{layers[index], display.scales}};
        tile.marks = marksOf(*viewModel, {{"lesions", index == 0 ? "regions" : ""}}, regions);
        const bool timed = tile.legend.colouring->field()->frameCount > 0;
        tile.legend.title = tile.legend.colouring->title() +
                            (timed ? QObject::tr(" at %1 s").arg(timeS, 0, 'f', 2) : "");
        if (timed)
            tile.tracks = shownDetected(viewModel);
        pdf.addFigure(rowHeight, [&](QPainter& painter, QRectF area) {
            area.setWidth(area.width() / 2 - 2);
            for (const StandardView view : {StandardView::Ap, StandardView::Pa}) {
                if (viewModel->isFlat())
                    tile.legend.viewpoint.lookFrom((view == StandardView::Ap ? 1 : -1) *
                                                       viewModel->bestSide(false),
                                                   viewModel->axes());
                else
                    tile.legend.viewpoint.lookFrom(view, viewModel->axes());
                tilePainter.paint(painter, area, tile, timeS, 2.5);
                area.translate(area.width() + 4, 0);
            }
        });
    }
}

void addTracks(PdfDocument& pdf, const ViewModel& viewModel, const Review& review) {
    pdf.addHeading(QObject::tr("Tracks"));
    const bool hasPhase = viewModel.map() != nullptr && viewModel.map()->phase.size() > 0;
    pdf.addParagraph(hasPhase ? QString::fromStdString(viewModel.map()->tracksInWords())
                              : QObject::tr("The detector has not looked for rotors in this map."));
    ReportRows rows;
    for (const auto* tracks : {&viewModel.detected(TrackKind::Rotor), &review.annotations}) {
        for (const Annotation& track : *tracks) {
            const bool older = track.standing != Standing::Detected &&
                               track.mapFingerprint != viewModel.mapFingerprint();
            rows.push_back(cellsOf(
                {track.author, track.name, fmt::format("{:+}", track.charge),
                 fmt::format("{:.2f}–{:.2f}", track.startS(), track.endS()),
                 fmt::format("{:.0f}", fmt::join(track.keys.front().position, ", ")),
                 nameOf(track.standing) + (older ? ", on an earlier run" : ""), track.allNotes()}));
        }
    }
    pdf.addTable(
        cellsOf({"Author", "Track", "Charge", "Time (s)", "Begins at (mm)", "Standing", "Note"}),
        rows, {0.13, 0.07, 0.08, 0.14, 0.15, 0.13, 0.3});
}

void addAgreement(PdfDocument& pdf, const ViewModel& viewModel, const Review& review,
                  const Coverages& coverages) {
    std::vector<std::string> authors = review.authors();
    if (viewModel.map() != nullptr && viewModel.map()->phase.size() > 0)
        authors.emplace_back(detectorName);
    if (authors.size() < 2 || viewModel.map() == nullptr)
        return;
    ReportRows rows;
    for (auto one = authors.begin(); one + 1 != authors.end(); ++one) {
        const AnnotatorWork candidate(*one, review, coverages, *viewModel.map());
        for (auto other = one + 1; other != authors.end(); ++other) {
            const AnnotatorWork reference(*other, review, coverages, *viewModel.map());
            const AgreementFindings findings(candidate, reference, viewModel.wall(),
                                             defaultToleranceMm);
            rows.push_back(cellsOf(
                {*one + " against " + *other,
                 fmt::format("{} {} {} {}", findings.byFrame.inWords(), findings.detailsInWords(),
                             candidate.inWords(), reference.inWords())}));
        }
    }
    pdf.addHeading(QObject::tr("Agreement within %1 mm").arg(defaultToleranceMm));
    pdf.addTable({}, rows, {0.28, 0.72});
}

void addProvenance(PdfDocument& pdf, const ViewModel& viewModel) {
    ReportRows rows;
    const auto add = [&](const char* owner, const std::string& summary,
                         const Provenance& provenance) {
        rows.push_back(cellsOf({owner, "", summary}));
        for (const auto& [key, value] : provenance)
            rows.push_back(cellsOf({"", key, value}));
    };
    if (const SurfaceMap* map = viewModel.map())
        add("Map",
            fmt::format("{}, {}: {} nodes, {} frames at {:.4g} Hz; fingerprint {}", map->name,
                        map->originInWords(), map->mesh.vertexCount(), map->frameCount(),
                        map->timeline.rateHz, viewModel.mapFingerprint()),
            map->provenance);
    if (const PagedRecording& recording = viewModel.recording();
        !viewModel.study().recordings.empty())
        add("Recording",
            fmt::format("{}, {}: {} channels, {:.1f} s at {:g} Hz", recording.header.name,
                        nameOf(recording.header.origin), recording.header.channels.size(),
                        recording.durationS(), recording.header.timeline.rateHz),
            recording.header.provenance);
    add("Report", "AtriaLab " + programVersion(), {});
    pdf.addHeading(QObject::tr("Provenance"));
    pdf.addTable({}, rows, {0.13, 0.27, 0.6});
}

} // namespace

void writeReport(const Path& path, const Path& study,
                 const std::shared_ptr<const ViewModel>& viewModel, const DisplaySettings& display,
                 double timeS, const Progress& progress) {
    const Review review = readReview(study, viewModel->mapName());
    const auto [origin, sourceOrigin] = Colouring(viewModel, QString()).origins();
    // Not the file's name, which may be a patient's.
    const QString name = QString::fromStdString(viewModel->subjectInWords());
    PdfDocument pdf(name, QObject::tr("%1. Research software, not a medical device. %2")
                              .arg(badgeTexts(origin, sourceOrigin).join(' '), name));
    pdf.addParagraph(QObject::tr("Written on %1.").arg(QDate::currentDate().toString(Qt::ISODate)),
                     Qt::darkGray);
    addTrust(pdf, *viewModel, origin, sourceOrigin);
    addVerdicts(pdf, *viewModel, review);
    addDriverSummary(pdf, study, viewModel);
    if (const Colourings layers = reportedLayers(viewModel, progress.part(0, 0.4));
        !layers.empty()) {
        const Regions regions = readRegions(study, viewModel->wall());
        addSummary(pdf, layers, regions, display.scales, timeS);
        addMaps(pdf, layers, regions, viewModel, display, timeS, progress.part(0.4, 1));
    }
    addTracks(pdf, *viewModel, review);
    addAgreement(pdf, *viewModel, review, readCoverages(study));
    addProvenance(pdf, *viewModel);
    pdf.save(path);
}

} // namespace atrialab
