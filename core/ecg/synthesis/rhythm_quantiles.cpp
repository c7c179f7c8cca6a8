#include "ecg/synthesis/rhythm_quantiles.h"

namespace atrialab {
namespace {

/// Logarithms of intervals, with a standard deviation near the rhythm's variability.
Eigen::ArrayXd drawIntervalChanges(const EcgRhythm& rhythm, Index count, Random& random) {
    const auto wave = [&](double periodS) -> Eigen::ArrayXd {
        const double turn = 2 * pi * rhythm.interval / ecgRateHz / periodS;
        return (Eigen::ArrayXd::LinSpaced(count, 0, turn * static_cast<double>(count - 1)) +
                random.uniform(0, 2 * pi))
            .sin();
    };
    const Eigen::ArrayXd independent =
        Eigen::ArrayXd::NullaryExpr(count, [&] { return std::clamp(random.normal(), -2.0, 2.5); });
    if (rhythm.irregular)
        return std::max(rhythm.variability, 0.12) * independent;
    const double balance = random.uniform(0.2, 1.3);
    const Eigen::ArrayXd breathing = std::cos(balance) * wave(random.uniform(2.8, 5.5));
    const Eigen::ArrayXd slow = std::sin(balance) * wave(random.uniform(7, 16));
    return rhythm.variability * (1.25 * (breathing + slow) + 0.25 * independent);
}

Beats drawBeats(const EcgRhythm& rhythm, bool premature, Random& random) {
    constexpr Index spare = 3;
    constexpr double refractory = 27;
    const Index within = std::lround(ecgSampleCount / rhythm.interval) - 1;
    Eigen::ArrayXd intervals = drawIntervalChanges(rhythm, within + 2 * spare, random).exp();
    if (premature) {
        const Index early = spare + random.below(within);
        intervals[early] *= random.uniform(0.62, 0.85);
        intervals[early + 1] *= random.uniform(1.03, 1.25);
    }
    intervals *= rhythm.interval / intervals.segment(spare, within).mean();
    intervals = intervals.max(refractory);

    Beats beats{Beat{random.uniform() * intervals[spare - 1] - intervals.head(spare).sum()}};
    for (const double interval : intervals)
        beats.push_back({beats.back().time + interval});
    return beats;
}

} // namespace

EcgProfile drawFromRhythmQuantiles(const Frames& table, const EcgWish& wish, Random& random) {
    if (!wish.diagnosis || wish.statements.any() || wish.ageYears || wish.sex)
        throw Error("this generator knows classes, but no statements, age or sex; train it again");
    const Index first = 2 * static_cast<Index>(*wish.diagnosis);
    if (table(first, 0) + table(first + 1, 0) <= 0)
        throw Error("this generator was trained without the class {}", nameOf(*wish.diagnosis));
    EcgRhythm rhythm{wish.irregular.value_or(random.chance(table(first + 1, 0)))};
    const auto row = table.row(first + (rhythm.irregular ? 1 : 0));
    const auto drawFrom = [&](Index column) {
        const double place = random.uniform(0, rhythmQuantileCount - 1);
        const Index below = column + static_cast<Index>(place);
        return row[below] + (row[below + 1] - row[below]) * (place - std::floor(place));
    };
    const double drawn = drawFrom(2);
    rhythm.interval =
        std::clamp(wish.beatsPerMinute ? 60 * ecgRateHz / *wish.beatsPerMinute : drawn, 25., 300.);
    // A sinus rhythm varies more the slower it is.
    const double usual = rhythm.irregular ? 1 : rhythm.interval / ecgRateHz;
    rhythm.variability = std::clamp(drawFrom(2 + rhythmQuantileCount) * usual, 1e-3, 0.4);
    const bool premature =
        random.chance(row[1]) && !rhythm.irregular && !wish.irregular.has_value();
    return {.classes = {*wish.diagnosis},
            .rhythm = rhythm,
            .beats = drawBeats(rhythm, premature, random)};
}

} // namespace atrialab
