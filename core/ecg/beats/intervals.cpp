#include "ecg/beats/intervals.h"

#include "base/statistics.h"
#include "ecg/beats/beats.h"
#include "ecg/beats/rhythm.h"
#include "ecg/slower_than.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

constexpr double msPerSample = 1000 / ecgRateHz;

/// How fast the heart vector moves between each sample and the next.
Signal vectorSpeed(const Frames& beat) {
    const Index steps = beat.rows() - 1;
    return (beat.bottomRows(steps) - beat.topRows(steps)).rowwise().norm();
}

/// Where the speed falls below `level` for `quiet` steps, going from `start` towards `limit`.
double waveEdge(const Signal& speed, Index start, Index limit, float level, Index quiet) {
    const Index way = limit > start ? 1 : -1;
    for (Index step = start + way; way * (limit - step) >= quiet; step += way) {
        if (speed.segment(way > 0 ? step : step - quiet + 1, quiet).maxCoeff() >= level)
            continue;
        const float last = speed[step - way];
        const double past = std::clamp((last - level) / (last - speed[step] + 1e-9), 0.0, 1.0);
        return static_cast<double>(step - way) + 0.5 + static_cast<double>(way) * past;
    }
    return notMeasured;
}

Index fastestIn(const Signal& speed, Index first, Index end) {
    Index place = 0;
    speed.segment(first, end - first).maxCoeff(&place);
    return first + place;
}

/// In an irregular rhythm a P wave must tower over what changes from beat to beat, as the mean of a
/// few f-waves does not.
double leastPWaveMv(const Frames& leads, const RepeatedBeat& found, bool irregular) {
    constexpr double leastMv = 0.05;
    if (!irregular)
        return leastMv;
    const Frames waves = eachLead(leads - tiledBeats(found, found.beats), [](const Signal& lead) {
        return highPass(lowPass(lead, ecgRateHz, 12), ecgRateHz, 3);
    });
    return std::max(leastMv, 3 * median(Signal(waves.rowwise().norm())));
}

/// The start of the P wave, if one stands out before the QRS that starts at `qrsStart`.
double pWaveStart(const Frames& beat, double qrsStart, Index earliest, double leastMv) {
    const Index end = std::lround(qrsStart) - 3;
    if (end - earliest < 6)
        return notMeasured;
    // Its crest lies furthest from the straight line between the T wave's end and the QRS.
    const Index count = end + 1 - earliest;
    const Frames line = Signal::LinSpaced(count, 0, 1) * (beat.row(end) - beat.row(earliest));
    const Signal heights =
        ((beat.middleRows(earliest, count) - line).rowwise() - beat.row(earliest)).rowwise().norm();
    Index crest = 0;
    if (heights.maxCoeff(&crest) < leastMv || crest < 3)
        return notMeasured;
    crest += earliest;
    const Signal speed = movingMean(vectorSpeed(beat.topRows(end + 2)), 1);
    const Index fastest = fastestIn(speed, std::max(earliest + 1, crest - 7), crest);
    const float calm = speed.segment(earliest - 3, fastest + 3 - earliest).minCoeff();
    return waveEdge(speed, fastest, earliest - 6, calm + 0.25F * (speed[fastest] - calm), 2);
}

/// Where the T wave's last limb has lost most of its speed.
double tWaveEnd(const Signal& speed, double qrsEnd, Index latest) {
    const Index first = std::lround(qrsEnd) + 6;
    if (latest - first < 6)
        return notMeasured;
    const float fastest = speed.segment(first, latest - first).maxCoeff();
    Index limb = first;
    // A P wave may follow closely, so the limb ends at the first long calm.
    for (Index step = first, calm = 0; step < latest && (calm <= 5 || limb == first); ++step) {
        calm = speed[step] < 0.3F * fastest ? calm + 1 : 0;
        if (speed[step] > 0.55F * fastest)
            limb = step;
    }
    const float calm = speed.segment(limb, latest + 3 - limb).minCoeff();
    return waveEdge(speed, limb, latest + 4, calm + 0.15F * (fastest - calm), 1);
}

} // namespace

std::string EcgIntervals::inWords() const {
    const auto whole = [](double value) {
        return std::isnan(value) ? "–" : fmt::format("{:.0f}", value);
    };
    return fmt::format("{} a minute, PR {}, QRS {}, QT {} ms", whole(rateBpm), whole(prMs),
                       whole(qrsMs), whole(qtMs));
}

EcgIntervals measureIntervals(const Ecg& ecg) {
    const Frames leads = independentLeads(ecg.millivolts);
    const auto found = findRepeatedBeat(leads);
    if (!found)
        return {};
    const Beats beats = found->wholeBeats();
    const EcgRhythm rhythm = rhythmOf(timesOf(beats), ecg.fibrillating);
    EcgIntervals intervals{.rateBpm = rhythm.beatsPerMinute()};

    // One beat alone fades out at its ends, which would pass for the ends of its waves.
    constexpr Index centre = ecgSampleCount / 2;
    Beats even(5);
    for (int place = -2; Beat & each : even)
        each.time = centre + place++ * rhythm.interval;
    // Resampling leaves a steep QRS ringing at half the rate, which would lengthen it.
    const Frames beat = slowerThan(tiledBeats(*found, even), 42);
    const Signal speed = vectorSpeed(beat);
    const Index fastest = fastestIn(speed, centre - 6, centre + 6);
    const float level = 0.025F + 0.036F * speed[fastest];
    const double start = waveEdge(speed, fastest, centre - 18, level, 2);
    const double end = waveEdge(speed, fastest, centre + 20, 1.3F * level, 2);
    intervals.qrsMs = msPerSample * (end - start);
    if (std::isnan(intervals.qrsMs))
        return intervals;
    const Index latest = centre + std::lround(std::min(58.0, 0.72 * rhythm.interval));
    const double tEnd = tWaveEnd(movingMean(speed, 1), end, latest);
    intervals.qtMs = msPerSample * (tEnd - start);
    const double lastTEnd =
        (std::isnan(tEnd) ? static_cast<double>(latest) : tEnd) - rhythm.interval;
    const bool uneven = rhythm.irregular || rhythm.variability > 0.05;
    if (!ecg.fibrillating.value_or(false))
        intervals.prMs =
            msPerSample *
            (start - pWaveStart(beat, start, std::max(centre - 40, std::lround(lastTEnd)),
                                leastPWaveMv(leads, *found, uneven)));
    // Further away, it is what short cycles leave of their T waves.
    if (uneven && !(intervals.prMs > 110 && intervals.prMs < 240))
        intervals.prMs = notMeasured;
    return intervals;
}

} // namespace atrialab
