#include "ui/workspaces/mapping/export/report.h"

#include "base/version.h"
#include "io/study/review_store.h"
#include "mapping/layers/agreement.h"
#include "mapping/layers/layers.h"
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
                             .arg(std::floor(100 * map->supportedShare())));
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

void addMaps(PdfDocument& pdf, const std::shared_ptr<const ViewModel>& viewModel,
             const DisplaySettings& display, double timeS, const Progress& progress) {
    constexpr double rowHeight = 240;
    pdf.addHeading(QObject::tr("Maps"), rowHeight + 40);
    pdf.addParagraph(QObject::tr(
        "From the front (AP) and from behind (PA). White dots are electrodes that measure, "
        "red ones do not count, and arrows are the detector's rotors."));
    std::vector<Layer> layers = layersOf(viewModel->sources());
    std::erase_if(layers, [](const Layer& layer) { return layerNamed(layer).onlyMeasured; });
    TilePainter tilePainter(display);
    for (std::size_t index = 0; index < layers.size(); ++index) {
        progress(static_cast<double>(index) / static_cast<double>(layers.size()),
                 "Drawing the maps");
        Tile tile{{std::make_shared<const Colouring>(viewModel, layers[index]), display.scales}};
        const bool timed = tile.legend.colouring->field()->frameCount > 0;
        tile.legend.title = tile.legend.colouring->title() +
                            (timed ? QObject::tr(" at %1 s").arg(timeS, 0, 'f', 2) : "");
        if (timed)
            tile.tracks = shownDetected(viewModel);
        pdf.addFigure(rowHeight, [&](QPainter& painter, QRectF area) {
            area.setWidth(area.width() / 2 - 2);
            for (const StandardView view : {StandardView::Ap, StandardView::Pa}) {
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

void addAgreement(PdfDocument& pdf, const ViewModel& viewModel, const Review& review) {
    std::vector<std::pair<std::string, std::vector<Annotation>>> sets;
    for (const std::string& author : review.authors())
        sets.emplace_back(author, review.tracksOf(author));
    if (viewModel.map() != nullptr && viewModel.map()->phase.size() > 0)
        sets.emplace_back(detectorName, viewModel.detected(TrackKind::Rotor));
    if (sets.size() < 2)
        return;
    ReportRows rows;
    for (auto one = sets.begin(); one != sets.end(); ++one)
        for (auto other = one + 1; other != sets.end(); ++other)
            rows.push_back(
                cellsOf({one->first + " against " + other->first,
                         measureAgreement(one->second, other->second, viewModel.timeline(),
                                          {0, viewModel.frameCount()}, viewModel.projector(),
                                          defaultToleranceMm)
                             .inWords()}));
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
    addTrust(pdf, *viewModel, origin, sourceOrigin);
    addVerdicts(pdf, *viewModel, review);
    addDriverSummary(pdf, study, viewModel);
    if (!layersOf(viewModel->sources()).empty())
        addMaps(pdf, viewModel, display, timeS, progress);
    addTracks(pdf, *viewModel, review);
    addAgreement(pdf, *viewModel, review);
    addProvenance(pdf, *viewModel);
    pdf.save(path);
}

} // namespace atrialab
