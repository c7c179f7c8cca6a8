#include "denoise/piece.h"

#include "denoise/denoiser.h"
#include "denoise/intervals.h"
#include "denoise/truncation.h"
#include "denoise/wander.h"
#include "io/text.h"
#include "io/text/text_stream.h"
#include "signal/filters.h"
#include "signal/resample.h"

#include <regex>

namespace atrialab {
namespace {

constexpr double pieceMarginS = 3;

/// More than this would be invention, and whole beats could hide in it.
constexpr double longestFilledS = 0.13;

/// A MAP catheter is a bipole too, so one that is not named as such needs every beat to be plain.
bool isMapChannel(const Channel& channel, const FoundBeats& found) {
    const std::string name = keyOf(channel.name);
    if (holds(name, "map"))
        return found.isMap();
    // A pacing electrode's polarisation has the very shape of a MAP.
    static const std::regex otherCatheter(R"((cs|his|hra|rva|halo)(\d*|d|m|p|dist|mid|prox))");
    if (channel.type == SignalType::Surface ||
        (name.size() < 20 && std::regex_match(name, otherCatheter)))
        return false;
    if (channel.type == SignalType::Bipolar)
        return found.upstrokes.size() >= 3 &&
               10 * std::ranges::count_if(found.upstrokes, &Upstroke::isLikeMap) >=
                   9 * std::ssize(found.upstrokes);
    return found.isMap();
}

} // namespace

Piece::Piece(const Recording& recording, PiecePlace place, bool force)
    : place_(place), timeline_(recording.timeline) {
    const Index margin = timeline_.samplesIn(pieceMarginS);
    rawFirst_ = std::max<Index>(0, place.samples.first - margin);
    raw_ = partOf(recording.channels[place.channel].samples, rawFirst_, place.samples.end + margin);
    truncated_ = truncatedSpans(raw_, timeline_.rateHz);
    Signal usable = raw_;
    for (const Span span : truncated_)
        usable.segment(span.first, span.size()).fill(notMeasured);
    if (usable.array().isFinite().count() < timeline_.samplesIn(shortestSignalS)) {
        refusal_ = Mark::Kind::TooShort;
    } else if (heightOf(bridged(usable)) <= 1e-6F * bridged(usable).cwiseAbs().maxCoeff()) {
        refusal_ = Mark::Kind::Flat;
    } else {
        // Blanks that pad a beat to the length of its table's longest are no part of it.
        working_ =
            resampled(usable.head(measuredSpans(raw_).back().end), timeline_.rateHz, mapRateHz);
        found_ = findMapBeats(working_);
        // The names of single beats, such as V1 or 3-12, say nothing of their type.
        if (working_.size() > 2 * windowMs
                ? !isMapChannel(recording.channels[place.channel], found_)
                : !found_.isMap())
            refusal_ = Mark::Kind::NotMap;
        if (!refusal_ || force)
            cover_.emplace(found_.polarity * working_, found_.upstrokes);
    }
}

void Piece::appendWindowsTo(PreparedWindows& windows) {
    firstWindow_ = std::ssize(windows);
    if (cover_)
        cover_->appendTo(windows);
}

void Piece::mark(Findings& findings, Span withinRaw, Mark::Kind kind) const {
    const Span own{std::max(place_.samples.first, rawFirst_ + withinRaw.first),
                   std::min(place_.samples.end, rawFirst_ + withinRaw.end)};
    if (own.size() > 0)
        findings.marks.push_back({place_.channel, own, kind});
}

double Piece::cycleMsBetween(const BeatMeasures& before, const BeatMeasures& beat) const {
    const Index unseenMs =
        partOf(working_, std::lround(before.upstrokeMs), std::lround(beat.upstrokeMs))
            .array()
            .isNaN()
            .count();
    return static_cast<double>(unseenMs) > longestFilledS * mapRateHz
               ? notMeasured
               : beat.upstrokeMs - before.upstrokeMs;
}

void Piece::addBeats(Findings& findings, const std::vector<BeatMeasures>& measured) const {
    for (std::size_t index = 0; index < measured.size(); ++index) {
        const BeatMeasures& beat = measured[index];
        const double timeS = timeline_.timeS(rawFirst_) + beat.upstrokeMs / mapRateHz;
        // A beat on the border is kept by both neighbours rather than lost by both.
        if (timeS < timeline_.timeS(place_.samples.first) - 0.01 ||
            timeS > timeline_.timeS(place_.samples.end))
            continue;
        const Index endMs =
            std::lround(beat.upstrokeMs + (std::isnan(beat.apdMs(90)) ? windowMs : beat.apdMs(90)));
        const Index filledMs =
            partOf(working_, std::lround(beat.restMs), endMs + 1).array().isNaN().count();
        findings.beats.push_back(
            {place_.channel, timeS, beat, static_cast<double>(filledMs),
             found_.upstrokes[index].isLikeMap(), found_.polarity < 0,
             index == 0 ? notMeasured : cycleMsBetween(measured[index - 1], beat)});
    }
}

DenoisedPiece Piece::finish(const PreparedWindows& windows, const CleanedWindows& cleaned,
                            const ApdLevels& moreLevels) const {
    DenoisedPiece result{raw_};
    if (refusal_)
        mark(result.findings, {0, raw_.size()}, *refusal_);
    if (cover_) {
        auto [clean, spread] = cover_->joined(windows, cleaned, firstWindow_);
        std::vector<Unlikeness> unlikeness(found_.upstrokes.size());
        if (cover_->count() > 1 && !refusal_) {
            const Signal slowNoise =
                lowPass(working_.array().isFinite().select(found_.polarity * working_ - clean, 0),
                        mapRateHz, 8);
            const std::vector<BeatMeasures> rough = measureBeats(clean, found_.upstrokes);
            const Signal baseline = baselineOf(clean, rough);
            clean -= baseline;
            result.restingLevel = found_.polarity * baseline.mean();
            unlikeness = shareBetweenNeighbours(clean, slowNoise, rough);
        }
        std::vector<BeatMeasures> measured = measureBeats(clean, found_.upstrokes, moreLevels);
        for (std::size_t beat = 0; beat < measured.size(); ++beat)
            addIntervals(measured[beat], spread, unlikeness[beat]);
        addBeats(result.findings, measured);
        clean = resampled(found_.polarity * clean, mapRateHz, timeline_.rateHz, raw_.size());
        result.samples = raw_.array().isFinite().select(clean, raw_);
        for (const Span span : truncated_)
            mark(result.findings, span,
                 timeline_.secondsIn(span.size()) <= longestFilledS ? Mark::Kind::Filled
                                                                    : Mark::Kind::Flat);
    }
    result.samples =
        result.samples.segment(place_.samples.first - rawFirst_, place_.samples.size()).eval();
    return result;
}

} // namespace atrialab
