#include "denoise/denoiser.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "denoise/piece.h"
#include "io/channel_names.h"

#include <span>

namespace atrialab {
namespace {

constexpr double pieceS = 60;

/// As many windows as stay in the processor's cache on their way through a network.
constexpr Index windowsPerBatch = 32;

/// Short channels share a task, so that the model gets whole batches.
using PieceTask = std::vector<PiecePlace>;

std::vector<PieceTask> pieceTasksOf(const Recording& recording) {
    const Index count = recording.sampleCount();
    const double durationS = recording.durationS();
    const Index pieces = std::max<Index>(1, std::lround(durationS / pieceS));
    const double perTask = windowsPerBatch * windowMs / mapRateHz / durationS;
    std::vector<PieceTask> tasks;
    for (Index channel = 0; channel < std::ssize(recording.channels); ++channel) {
        for (Index piece = 0; piece < pieces; ++piece) {
            if (tasks.empty() || static_cast<double>(tasks.back().size()) + 0.5 > perTask)
                tasks.emplace_back();
            tasks.back().push_back(
                {channel, {count * piece / pieces, count * (piece + 1) / pieces}});
        }
    }
    return tasks;
}

std::vector<DenoisedPiece> runPieceTask(const Recording& recording, const PieceTask& task,
                                        const WindowModel& model, bool force,
                                        const ApdLevels& moreLevels) {
    std::vector<Piece> pieces;
    PreparedWindows windows;
    for (const PiecePlace& place : task)
        pieces.emplace_back(recording, place, force).appendWindowsTo(windows);
    const Index total = std::ssize(windows);
    CleanedWindows cleaned{Frames(total, windowMs),
                           Frames(total, PreparedWindow::paddedMs / spreadStepMs)};
    for (Index first = 0; first < total; first += windowsPerBatch) {
        const Index count = std::min(windowsPerBatch, total - first);
        const CleanedWindows batch =
            model(PreparedWindows(windows.begin() + first, windows.begin() + first + count));
        cleaned.clean.middleRows(first, count) = batch.clean;
        cleaned.spread.middleRows(first, count) = batch.spread;
    }
    std::vector<DenoisedPiece> results;
    results.reserve(pieces.size());
    for (const Piece& piece : pieces)
        results.push_back(piece.finish(windows, cleaned, moreLevels));
    return results;
}

/// Takes the pieces in order, and replaces each channel when it has all of them.
class ChannelAssembly {
public:
    ChannelAssembly(Recording& recording, Findings& findings)
        : recording_(recording), findings_(findings) {}

    void add(PiecePlace place, const DenoisedPiece& piece) {
        Signal& channel = recording_.channels[place.channel].samples;
        samples_.resize(channel.size());
        samples_.segment(place.samples.first, place.samples.size()) = piece.samples;
        if (piece.restingLevel) {
            level_.add(*piece.restingLevel);
            levelled_.push_back(place.samples);
        }
        for (const MapBeat& beat : piece.findings.beats)
            addBeat(beat);
        for (const Mark& mark : piece.findings.marks)
            addMark(mark);
        if (place.samples.end == channel.size())
            replace(channel, place.channel);
    }

private:
    void addBeat(const MapBeat& beat) {
        std::vector<MapBeat>& beats = findings_.beats;
        if (beats.empty() || beats.back().channel != beat.channel ||
            beat.timeS > beats.back().timeS + 0.03)
            beats.push_back(beat);
    }

    void addMark(const Mark& mark) {
        std::vector<Mark>& marks = findings_.marks;
        if (!marks.empty() && marks.back().channel == mark.channel &&
            marks.back().kind == mark.kind && marks.back().samples.end == mark.samples.first)
            marks.back().samples.end = mark.samples.end;
        else
            marks.push_back(mark);
    }

    void replace(Signal& channel, Index number) {
        for (const Span span : std::exchange(levelled_, {}))
            samples_.segment(span.first, span.size()).array() += static_cast<float>(level_.value());
        level_ = {};
        for (auto mark = findings_.marks.rbegin();
             mark != findings_.marks.rend() && mark->channel == number; ++mark)
            if (const Span span = mark->samples; mark->kind == Mark::Kind::Flat)
                samples_.segment(span.first, span.size()) =
                    channel.segment(span.first, span.size());
        channel.swap(samples_);
    }

    Recording& recording_;
    Findings& findings_;
    Signal samples_;
    Mean level_;
    std::vector<Span> levelled_;
};

} // namespace

Findings denoise(Recording& recording, const WindowModel& model, bool force,
                 const Progress& progress, const ApdLevels& moreLevels) {
    if (recording.sampleCount() == 0)
        throw Error("there are no samples to denoise");
    if (!(recording.timeline.rateHz >= lowestMapRateHz))
        throw Error("the rate is {:.6g} Hz, and a MAP needs at least {} Hz; check the time column "
                    "or --rate",
                    recording.timeline.rateHz, lowestMapRateHz);
    const std::vector<PieceTask> tasks = pieceTasksOf(recording);
    Findings findings;
    ChannelAssembly assembly(recording, findings);
    constexpr Index tasksPerRound = 16;
    for (Index first = 0; first < std::ssize(tasks); first += tasksPerRound) {
        progress(static_cast<double>(first) / static_cast<double>(tasks.size()), "Denoising");
        const auto round =
            std::span(tasks).subspan(first, std::min(tasksPerRound, std::ssize(tasks) - first));
        std::vector<std::vector<DenoisedPiece>> results(round.size());
        parallelFor(std::ssize(round), [&](Index task) {
            results[task] = runPieceTask(recording, round[task], model, force, moreLevels);
        });
        for (std::size_t task = 0; task < round.size(); ++task)
            for (std::size_t piece = 0; piece < round[task].size(); ++piece)
                assembly.add(round[task][piece], results[task][piece]);
    }
    return findings;
}

Recording recordingOfBeats(const std::vector<Signal>& beats) {
    Recording recording{.timeline = {mapRateHz}};
    for (const Signal& beat : beats)
        recording.channels.push_back(
            {.name = numberedChannelName(std::ssize(recording.channels)), .samples = beat});
    return recording;
}

} // namespace atrialab
