#include "denoise/measures.h"

#include "base/statistics.h"
#include "denoise/diastole.h"

namespace atrialab {
namespace {

/// An upstroke may overshoot in a spike, which falls far faster than the plateau after it.
Index plateauStartOf(const Signal& outline, Index sample, double rest) {
    const auto after = [&](Index ms) { return outline[std::min(sample + ms, outline.size() - 1)]; };
    const float early = after(10) - after(30);
    const bool spike = early > 0.1 * (after(30) - rest) && early > 3 * (after(30) - after(50));
    return std::min(sample + (spike ? 30 : 10), outline.size() - 1);
}

/// `fall` starts at the crest, where it is 1, and rest is 0. The duration counts from there to the
/// last passage through the level before the beat is over.
Duration durationOf(const Signal& fall, int percent) {
    const double level = 1 - percent / 100.0;
    Index next = 0;
    while (next + 1 < fall.size() && fall[next] > std::min(level, 0.1))
        ++next;
    while (next > 0 && !(fall[next - 1] > level && fall[next] <= level))
        --next;
    if (next == 0)
        return {};
    // Unlike a slope, the time spent near the level is also right where the trace lingers or turns.
    constexpr double band = 0.04;
    const Eigen::ArrayXd away =
        (partOf(fall, next - 80, next + 80).cast<double>().array() - level).abs();
    return {static_cast<double>(next) - (level - fall[next]) / (fall[next - 1] - fall[next]),
            (1 - away / band).max(0.0).sum() / band};
}

/// Each rise of a twentieth of the amplitude that falls again. One early on a high plateau is the
/// dome.
std::vector<Afterdepolarisation> afterdepolarisationsIn(const Signal& fall, double crestMs) {
    constexpr float least = 0.05F;
    std::vector<Afterdepolarisation> found;
    Index trough = 0;
    Index peak = 0;
    for (Index at = 1; at < fall.size(); ++at) {
        const float rise = fall[peak] - fall[trough];
        if (fall[at] > fall[peak]) {
            peak = at;
        } else if (rise >= least && fall[at] < fall[peak] - 0.7F * rise) {
            if ((fall[trough] < 0.75F || trough > 180) && fall[peak] >= least)
                found.push_back({crestMs + static_cast<double>(peak), rise, fall[trough] < 0.1F});
            trough = peak = at;
        } else if (fall[at] < fall[trough]) {
            trough = peak = at;
        }
    }
    return found;
}

/// `next` is the following upstroke's, or the signal's end.
BeatMeasures measureBeat(const Signal& signal, const Signal& outline, Index sample, Span diastole,
                         Span next, const ApdLevels& levels) {
    BeatMeasures beat{.upstrokeMs = halfWayUp(outline, sample)};
    beat.restMs = std::max(0.0, static_cast<double>(diastole.first + diastole.end) / 2);
    beat.rest = median(partOf(signal, diastole.first, diastole.end));
    const Signal rise = partOf(signal, sample - 10, sample + 11);
    beat.upstrokePerS =
        mapRateHz * (rise.tail(rise.size() - 1) - rise.head(rise.size() - 1)).maxCoeff();

    const Index end = std::min(next.end, sample + longestBeatMs);
    const Index plateau = plateauStartOf(outline, sample, beat.rest);
    Index crest = 0;
    beat.amplitude =
        partOf(outline, plateau, std::min(end, sample + 200)).maxCoeff(&crest) - beat.rest;
    crest += plateau;
    beat.crestMs = static_cast<double>(crest);

    const Signal fall = (partOf(outline, crest, end).array() - static_cast<float>(beat.rest)) /
                        static_cast<float>(beat.amplitude);
    for (const int percent : levels) {
        Duration& duration = beat.durations[percent];
        if (beat.amplitude > 0)
            duration = durationOf(fall, percent);
        duration.ms += beat.crestMs - beat.upstrokeMs;
    }
    if (beat.amplitude > 0)
        beat.afterdepolarisations =
            afterdepolarisationsIn(partOf(fall, 0, next.first - crest), beat.crestMs);
    return beat;
}

} // namespace

std::vector<BeatMeasures> measureBeats(const Signal& signal, const std::vector<Upstroke>& upstrokes,
                                       const ApdLevels& moreLevels) {
    ApdLevels levels = usualApdLevels();
    levels.insert(moreLevels.begin(), moreLevels.end());
    const Signal outline = outlineOf(signal);
    const std::vector<Span> diastoles = diastolesOf(outline, upstrokes);
    std::vector<BeatMeasures> beats(upstrokes.size());
    for (std::size_t index = 0; index < upstrokes.size(); ++index) {
        const Span lead = index + 1 < upstrokes.size()
                              ? Span{diastoles[index + 1].end, upstrokes[index + 1].sample - 5}
                              : Span{signal.size(), signal.size()};
        beats[index] =
            measureBeat(signal, outline, upstrokes[index].sample, diastoles[index], lead, levels);
    }
    return beats;
}

} // namespace atrialab
