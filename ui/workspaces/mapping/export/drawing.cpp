#include "ui/workspaces/mapping/export/drawing.h"

#include "io/study/review_documents.h"
#include "io/study/review_store.h"
#include "io/study/study_file.h"
#include "io/text.h"
#include "ui/workspaces/mapping/export/figure.h"
#include "ui/workspaces/mapping/export/gif_writer.h"
#include "ui/workspaces/mapping/export/look_options.h"
#include "ui/workspaces/mapping/export/report.h"

#include <QBuffer>

namespace atrialab {
namespace {

double timeToDraw(const DrawingRequest& request, const ViewModel& viewModel, bool animated) {
    const Timeline timeline = viewModel.timeline();
    const Index last = std::max<Index>(0, viewModel.frameCount() - 1);
    const Index frame = request.timeS.empty() ? (animated ? 0 : last / 2)
                                              : timeline.nearestSample(request.timeS.front());
    if (frame < 0 || frame > last)
        throw Error("--time {} is outside the map, which runs from {:.2f} to {:.2f} s",
                    request.timeS.front(), timeline.startS, timeline.timeS(last));
    return timeline.timeS(frame);
}

Viewpoint viewpointToDraw(const DrawingRequest& request, const ViewModel& viewModel) {
    if (!request.camera.empty())
        return Viewpoint::fromNumbers(request.camera);
    Viewpoint viewpoint;
    if (request.view.empty())
        viewpoint.lookFrom(viewModel.bestSide(!request.hideDetector), viewModel.axes());
    else
        viewpoint.lookFrom(enumNamed<StandardView>(request.view), viewModel.axes());
    return viewpoint;
}

/// The views of a picture or an animation, and what must be said under them.
struct Composition {
    Composition(const DrawingRequest& request, const std::shared_ptr<const ViewModel>& first,
                const ScaleSettings& scales) {
        if (!first->hasWall())
            throw Error("{}: the study holds no anatomy to draw", request.study);
        std::map<std::string, std::shared_ptr<const ViewModel>> viewModels{
            {first->mapName(), first}};
        for (const DrawingRequest::Panel& panel : request.panels) {
            auto& viewModel = viewModels[panel.map];
            if (!viewModel)
                viewModel = std::make_shared<const ViewModel>(
                    MapSources(first->sources().study, panel.map, request.recording).analysed());
            const auto layer = panel.layer.empty() ? firstLayerOf(*viewModel) : panel.layer;
            const auto colouring =
                layer ? std::make_shared<const Colouring>(viewModel, *layer,
                                                          layerOptionsOf(request.look))
                      : std::make_shared<const Colouring>(viewModel, QObject::tr("No map yet."));
            tiles.push_back(
                {{colouring, scales, viewpointToDraw(request, *first), colouring->title()}});
            const MarkChoice marks{{request.look.marks.begin(), request.look.marks.end()},
                                   request.look.lesionValue};
            tiles.back().marks = marksOf(*viewModel, marks,
                                         marks.kinds.contains("regions")
                                             ? readRegions(request.study, viewModel->wall())
                                             : Regions());
            if (!request.hideDetector && !(layer && layerNamed(*layer).onlyMeasured))
                tiles.back().tracks = shownDetected(viewModel);
        }
        for (const auto& [name, viewModel] : viewModels)
            footnote += QString::fromStdString(
                fmt::format("{}: {}{} ", viewModel->subjectInWords(),
                            viewModel->conclusion() == viewModel->trustInWords()
                                ? ""
                                : viewModel->conclusion() + " ",
                            viewModel->trustInWords()));
        addAnnotations(request, *first);
        footnote += QObject::tr("Research software, not a medical device.");
    }

    void addAnnotations(const DrawingRequest& request, const ViewModel& viewModel) {
        const auto review =
            std::make_shared<const Review>(readReview(request.study, viewModel.mapName()));
        for (std::size_t rank = 0; rank < request.annotators.size(); ++rank) {
            const ShownTracks marks =
                shownAnnotations(review, request.annotators[rank], categoryColour(rank));
            if (!marks.empty())
                footnote += QObject::tr("Coloured arrows: marked by %1. ")
                                .arg(QString::fromStdString(request.annotators[rank]));
            for (Tile& tile : tiles)
                if (tile.legend.colouring->viewModel().get() == &viewModel)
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
    const auto viewModel = std::make_shared<const ViewModel>(
        MapSources(openStudy(request.study), request.panels.at(0).map, request.recording)
            .analysed());
    DisplaySettings display{
        {request.lowVoltageMv, request.isochroneMs, layerScalesOf(request.look)},
        !request.hideElectrodes,
        !request.hideDetector,
        request.trails,
        std::ranges::count(request.look.marks, "names") > 0,
        request.look.white || format == "pdf"};
    const double timeS = timeToDraw(request, *viewModel, format == "gif");
    if (format == "pdf")
        return writeReport(request.output, request.study, viewModel, display, timeS, progress);

    const Composition composition(request, viewModel, display.scales);
    std::vector<const Field*> fields(composition.tiles.size());
    std::ranges::transform(composition.tiles, fields.begin(),
                           [](const Tile& tile) { return tile.legend.colouring->field(); });
    display.scales.share(fields);
    TilePainter tilePainter(display);
    const auto figureAt = [&](double momentS) {
        return drawFigure(tilePainter, composition.tiles, {request.width, request.height}, momentS,
                          composition.footnote);
    };
    if (format != "gif")
        return writePng(request.output, figureAt(timeS));

    // Players show no more than 25 frames a second, so a faster animation skips some.
    const Timeline timeline = viewModel->timeline();
    const Index first = timeline.nearestSample(timeS);
    const auto stride =
        static_cast<Index>(std::ceil(0.04 * request.speed * timeline.rateHz - 1e-9));
    const Index length =
        std::min(timeline.samplesIn(request.seconds), viewModel->frameCount() - first);
    const auto count = static_cast<int>(std::max<Index>(1, length / stride));
    writeGif(request.output, count, qRound(100 * timeline.secondsIn(stride) / request.speed),
             [&](int frame) {
                 progress(static_cast<double>(frame) / count, "Drawing");
                 return figureAt(timeline.timeS(first + frame * stride));
             });
}

} // namespace atrialab
