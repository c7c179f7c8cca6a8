#include "ui/export/drawing.h"

#include "io/review_store.h"
#include "io/study_file.h"
#include "io/text.h"
#include "ui/export/figure.h"
#include "ui/export/gif_writer.h"
#include "ui/export/report.h"

#include <QBuffer>

namespace atrialab {
namespace {

double timeToDraw(const DrawingRequest& request, const Scenery& scenery, bool animated) {
    const Timeline timeline = scenery.timeline();
    const Index last = std::max<Index>(0, scenery.frameCount() - 1);
    const Index frame = request.timeS.empty() ? (animated ? 0 : last / 2)
                                              : timeline.nearestSample(request.timeS.front());
    if (frame < 0 || frame > last)
        throw Error("--time {} is outside the map, which runs from {:.2f} to {:.2f} s",
                    request.timeS.front(), timeline.startS, timeline.timeS(last));
    return timeline.timeS(frame);
}

Viewpoint viewpointToDraw(const DrawingRequest& request, const Scenery& scenery) {
    if (!request.camera.empty())
        return Viewpoint::fromNumbers(request.camera);
    Viewpoint viewpoint;
    if (request.view.empty())
        viewpoint.lookFrom(scenery.bestSide(!request.hideDetector), scenery.axes());
    else
        viewpoint.lookFrom(enumNamed<StandardView>(request.view), scenery.axes());
    return viewpoint;
}

/// The views of a picture or an animation, and what must be said under them.
struct Composition {
    Composition(const DrawingRequest& request, const std::shared_ptr<const Scenery>& first,
                const ScaleSettings& scales) {
        if (!first->hasWall())
            throw Error("{}: the study holds no anatomy to draw", request.study);
        std::map<std::string, std::shared_ptr<const Scenery>> sceneries{{first->mapName(), first}};
        for (const DrawingRequest::Panel& panel : request.panels) {
            auto& scenery = sceneries[panel.map];
            if (!scenery)
                scenery = std::make_shared<const Scenery>(
                    MapSources(first->sources().study, panel.map).analysed());
            const auto layer =
                panel.layer.empty() ? firstLayerOf(*scenery) : enumNamed<Layer>(panel.layer);
            const auto colouring =
                layer ? std::make_shared<const Colouring>(scenery, *layer)
                      : std::make_shared<const Colouring>(scenery, QObject::tr("No map yet."));
            tiles.push_back(
                {{colouring, scales, viewpointToDraw(request, *first), colouring->title()}});
            if (!request.hideDetector && layer != Layer::Measured)
                tiles.back().tracks = shownDetected(scenery);
        }
        for (const auto& [name, scenery] : sceneries)
            footnote += QString::fromStdString((name.empty() ? "" : name + ": ") +
                                               scenery->trustInWords() + " ");
        addAnnotations(request, *first);
        footnote += QObject::tr("Research software, not a medical device.");
    }

    void addAnnotations(const DrawingRequest& request, const Scenery& scenery) {
        const auto review =
            std::make_shared<const Review>(readReview(request.study, scenery.mapName()));
        for (std::size_t rank = 0; rank < request.annotators.size(); ++rank) {
            const ShownTracks marks =
                shownAnnotations(review, request.annotators[rank], categoryColour(rank));
            if (!marks.empty())
                footnote += QObject::tr("Coloured arrows: marked by %1. ")
                                .arg(QString::fromStdString(request.annotators[rank]));
            for (Tile& tile : tiles)
                if (tile.legend.colouring->scenery().get() == &scenery)
                    tile.tracks.insert(tile.tracks.end(), marks.begin(), marks.end());
        }
    }

    std::vector<Tile> tiles;
    QString footnote;
};

} // namespace

void writePng(const Path& path, const QImage& image) {
    QBuffer bytes;
    if (!image.save(&bytes, "PNG"))
        throw Error("{}: the picture cannot be encoded", path.string());
    writeText(path, bytes.data().toStdString());
}

void draw(const DrawingRequest& request, const Progress& progress) {
    progress(0, "Reading the study");
    const std::string format = keyOf(Path(request.output).extension().string());
    const auto scenery = std::make_shared<const Scenery>(
        MapSources(openStudy(request.study), request.panels.at(0).map).analysed());
    const DisplaySettings display{{request.lowVoltageMv, request.isochroneMs},
                                  !request.hideElectrodes,
                                  !request.hideDetector,
                                  request.trails};
    const double timeS = timeToDraw(request, *scenery, format == "gif");
    if (format == "pdf")
        return writeReport(request.output, request.study, scenery, display, timeS, progress);

    const Composition composition(request, scenery, display.scales);
    TilePainter tilePainter(display);
    const auto figureAt = [&](double momentS) {
        return drawFigure(tilePainter, composition.tiles, {request.width, request.height}, momentS,
                          composition.footnote);
    };
    if (format != "gif")
        return writePng(request.output, figureAt(timeS));

    // Players show no more than 25 frames a second, so a faster animation skips some.
    const Timeline timeline = scenery->timeline();
    const Index first = timeline.nearestSample(timeS);
    const auto stride =
        static_cast<Index>(std::ceil(0.04 * request.speed * timeline.rateHz - 1e-9));
    const Index length =
        std::min(timeline.samplesIn(request.seconds), scenery->frameCount() - first);
    const auto count = static_cast<int>(std::max<Index>(1, length / stride));
    writeGif(request.output, count, qRound(100 * timeline.secondsIn(stride) / request.speed),
             [&](int frame) {
                 progress(static_cast<double>(frame) / count, "Drawing");
                 return figureAt(timeline.timeS(first + frame * stride));
             });
}

} // namespace atrialab
