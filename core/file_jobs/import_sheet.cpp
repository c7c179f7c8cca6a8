#include "file_jobs/import_sheet.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "io/inspection.h"
#include "io/limits.h"
#include "io/movies/images.h"
#include "io/movies/pixel_names.h"
#include "mapping/phase/preparation.h"
#include "signal/cycle.h"
#include "signal/drift.h"

namespace atrialab {
namespace {

/// [row, column]: a channel's or a vertex's number, or -1 where there is none.
using GridNumbers = RowMatrix<int>;

GridNumbers gridOfChannels(const Recording& recording) {
    const std::vector<PixelPlace> places = pixelPlacesOf(recording);
    const Index rows = std::ranges::max(places, {}, &PixelPlace::row).row + 1;
    const Index columns = std::ranges::max(places, {}, &PixelPlace::column).column + 1;
    checkRecordingSize(static_cast<double>(rows * columns), 1, limits::samples);
    GridNumbers grid = GridNumbers::Constant(rows, columns, -1);
    for (int channel = 0; channel < std::ssize(places); ++channel)
        grid(places[channel].row, places[channel].column) = channel;
    return grid;
}

RowMatrix<float> readMask(const Path& path) {
    if (const std::string start = readBytes(path, 8); looksLikePng(start) || looksLikeTiff(start))
        return readImage(path).pixels;
    const Study study = readAnything(path, {.rateHz = 1, .channelsIn = ChannelsIn::Columns});
    if (study.recordings.empty())
        throw Error("{}: a mask is an image, an array or a table", path.string());
    const Recording& columns = study.recordings.front();
    return RowMatrix<float>::NullaryExpr(
        columns.sampleCount(), std::ssize(columns.channels),
        [&](Index row, Index column) { return columns.channels[column].samples[row]; });
}

void applyMasks(GridNumbers& grid, const Recording& recording, const SheetOptions& options) {
    if (options.maskBelowPercent > 0) {
        const Eigen::ArrayXd brightness =
            Eigen::ArrayXd::NullaryExpr(std::ssize(recording.channels), [&](Index channel) {
                return median(recording.channels[channel].samples);
            });
        const double least = options.maskBelowPercent / 100 * quantile(brightness, 0.99);
        for (int& channel : grid.reshaped())
            channel = channel >= 0 && brightness[channel] >= least ? channel : -1;
    }
    if (options.mask.empty())
        return;
    const RowMatrix<float> mask = readMask(options.mask);
    if (mask.rows() != grid.rows() || mask.cols() != grid.cols())
        throw Error("the mask has {} × {} pixels and the movie {} × {}; give one of the same size",
                    mask.rows(), mask.cols(), grid.rows(), grid.cols());
    grid = (mask.array().abs() > 0).select(grid, -1);
}

bool everChanges(const Signal& signal) {
    return signal.maxCoeff<Eigen::PropagateNumbers>() > signal.minCoeff<Eigen::PropagateNumbers>();
}

/// The mean of a block's live pixels; none unless half of the block is tissue. A dead pixel is
/// tissue that was not measured, and no hole for a wave to circle.
std::optional<Signal> takeBinnedSignal(const GridNumbers& block, Recording& recording) {
    if (2 * (block.array() >= 0).count() < block.size())
        return std::nullopt;
    Signal sum = Signal::Zero(recording.sampleCount());
    float live = 0;
    for (const int channel : block.reshaped()) {
        if (channel >= 0 && everChanges(recording.channels[channel].samples)) {
            sum += recording.channels[channel].samples;
            ++live;
        }
        if (channel > 0) // A movie is large. The first channel keeps the recording's length.
            recording.channels[channel].samples = Signal();
    }
    return live > 0 ? Signal(sum / live) : Signal(Signal::Constant(sum.size(), notMeasured));
}

/// Two triangles in each square of vertices, or one where a corner is masked.
std::vector<Triangle> trianglesOfGrid(const GridNumbers& vertices) {
    std::vector<Triangle> triangles;
    for (Index row = 0; row + 1 < vertices.rows(); ++row) {
        for (Index column = 0; column + 1 < vertices.cols(); ++column) {
            std::vector<int> corners{vertices(row + 1, column), vertices(row + 1, column + 1),
                                     vertices(row, column + 1), vertices(row, column)};
            std::erase(corners, -1);
            for (std::size_t corner = 2; corner < corners.size(); ++corner)
                triangles.push_back({corners[0], corners[corner - 1], corners[corner]});
        }
    }
    return triangles;
}

/// An action potential's upstroke is its steepest slope, which skews the changes towards its side.
bool fallsOnDepolarisation(const Recording& recording) {
    const Index lag = std::max<Index>(1, recording.timeline.samplesIn(0.004));
    const Index count = recording.sampleCount() - lag;
    std::vector<double> skews;
    for (std::size_t channel = 0; count > 2 && channel < recording.channels.size();
         channel += recording.channels.size() / 500 + 1) {
        const Signal& signal = recording.channels[channel].samples;
        Eigen::ArrayXd changes = (signal.tail(count) - signal.head(count)).cast<double>();
        changes = changes.isFinite().select(changes, 0);
        changes -= changes.mean();
        skews.push_back(changes.cube().mean() / std::pow(changes.square().mean(), 1.5));
    }
    // Background has no skew, and may be most of the picture.
    return quantile(skews, 0.1) + quantile(skews, 0.9) < -0.3;
}

/// Whether the signals are much alike a cycle later, so that each cycle must hold a rest.
bool beatsRepeat(const std::vector<Signal>& stretches, double cycleSamples) {
    const Index lag = std::lround(cycleSamples);
    double shared = 0;
    double power = 0;
    for (const Signal& stretch : stretches) {
        const Eigen::VectorXd wave = (stretch.array() - stretch.mean()).cast<double>();
        const Index count = std::max<Index>(0, wave.size() - lag);
        shared += wave.head(count).dot(wave.tail(count));
        power += wave.head(count).norm() * wave.tail(count).norm();
    }
    return shared > 0.5 * power;
}

void removeSheetDrift(Recording& recording, const Mesh& sheet, SignalType type) {
    const double rateHz = recording.timeline.rateHz;
    std::vector<Channel>& nodes = recording.channels;
    parallelFor(std::ssize(nodes), [&](Index node) {
        nodes[node].samples =
            withoutDrift(nodes[node].samples, rateHz, type == SignalType::Potential);
    });
    if (type != SignalType::Potential)
        return;
    std::vector<Signal> stretches;
    for (std::size_t node = 0; node < nodes.size(); node += nodes.size() / 100 + 1)
        for (const Span span : measuredSpans(nodes[node].samples))
            stretches.emplace_back(nodes[node].samples.segment(span.first, span.size()));
    // With fewer cycles, what repeats may be part of a single beat.
    if (const double cycleHz =
            dominantCycleHz(stretches, rateHz, fastestRhythmHzOf(sheet)).value_or(0);
        cycleHz * recording.durationS() >= 4 && beatsRepeat(stretches, rateHz / cycleHz))
        parallelFor(std::ssize(nodes), [&](Index node) {
            nodes[node].samples = withoutWander(nodes[node].samples, rateHz / cycleHz);
        });
}

void conditionSheet(Study& study, const SheetOptions& options, SignalType type,
                    std::vector<Question>& questions) {
    Recording& recording = study.recordings.front();
    const bool guessed = !options.invert && type == SignalType::Potential;
    const bool invert = options.invert.value_or(guessed && fallsOnDepolarisation(recording));
    if (guessed)
        questions.push_back({"--invert",
                             "Does the signal fall on depolarisation?",
                             false,
                             {"no", "yes"},
                             invert ? "yes" : "no"});
    if (guessed && invert)
        study.warnings.emplace_back(
            "The signal's steepest slopes fall, as the fluorescence of most voltage dyes does on "
            "depolarisation, so it was inverted; --invert=no keeps it.");
    for (Channel& channel : recording.channels)
        channel.samples *= invert ? -1.0F : 1.0F;
    if (options.removeDrift)
        removeSheetDrift(recording, study.meshes.front(), type);
    recording.provenance.insert({{"pixel_mm", fmt::to_string(options.pixelMm.value())},
                                 {"bin", std::to_string(options.bin)},
                                 {"inverted", invert ? "yes" : "no"},
                                 {"drift_removed", options.removeDrift ? "yes" : "no"}});
}

} // namespace

std::vector<Question> questionsAboutSheet(const SheetOptions& options) {
    std::vector<Question> questions;
    if (!options.pixelMm)
        questions.push_back(
            {"--pixel-mm", "How far apart are the pixels or electrodes, in mm?", true});
    questions.push_back({"--bin",
                         "How many pixels along each side make one node?",
                         false,
                         {},
                         std::to_string(options.bin)});
    questions.push_back({"--mask-below",
                         "Below what percentage of the brightest is background?",
                         false,
                         {},
                         fmt::to_string(options.maskBelowPercent)});
    questions.push_back({"--mask", "Which file marks the tissue, if any?"});
    questions.push_back({"--remove-drift",
                         "Remove the baseline's drift?",
                         false,
                         {"no", "yes"},
                         options.removeDrift ? "yes" : "no"});
    return questions;
}

void layOutSheet(Study& study, const SheetOptions& options, SignalType type,
                 std::vector<Question>& questions) {
    Recording& recording = study.recordings.front();
    GridNumbers grid = gridOfChannels(recording);
    applyMasks(grid, recording, options);
    Mesh sheet{.name = "Sheet",
               .axes = {.left = Vec3::UnitX(), .back = -Vec3::UnitZ(), .head = Vec3::UnitY()}};
    const Index bin = options.bin;
    GridNumbers vertices = GridNumbers::Constant(grid.rows() / bin, grid.cols() / bin, -1);
    const double toMiddle = static_cast<double>(bin - 1) / 2;
    std::vector<Channel> nodes;
    for (Index row = 0; row < vertices.rows(); ++row) {
        for (Index column = 0; column < vertices.cols(); ++column) {
            auto signal =
                takeBinnedSignal(grid.block(row * bin, column * bin, bin, bin), recording);
            if (!signal)
                continue;
            vertices(row, column) = static_cast<int>(nodes.size());
            nodes.push_back({pixelName(row, column), recording.channels.front().unit, type,
                             std::move(*signal)});
            sheet.vertices.emplace_back(
                options.pixelMm.value() *
                Vec3(static_cast<double>(column * bin) + toMiddle,
                     static_cast<double>(grid.rows() - 1 - row * bin) - toMiddle, 0));
        }
    }
    sheet.triangles = trianglesOfGrid(vertices);
    if (sheet.triangles.empty())
        throw Error("the mask and the binning leave no tissue of {} × {} pixels; check --mask, "
                    "--mask-below and --bin",
                    grid.rows(), grid.cols());
    recording.channels = std::move(nodes);
    study.meshes.push_back(std::move(sheet));
    conditionSheet(study, options, type, questions);
}

} // namespace atrialab
