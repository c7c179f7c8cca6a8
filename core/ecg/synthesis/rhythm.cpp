#include "ecg/synthesis/rhythm.h"

#include "base/statistics.h"

namespace atrialab {
namespace {

constexpr Index intervalColumn = 2;
constexpr Index variabilityColumn = intervalColumn + EcgRhythmModel::quantileCount;

Index rhythmRow(EcgClass diagnosis, bool irregular) {
    return 2 * static_cast<Index>(diagnosis) + (irregular ? 1 : 0);
}

/// A sinus rhythm varies more the slower it is.
double usualVariability(const EcgRhythm& rhythm) {
    return rhythm.irregular ? 1 : rhythm.interval / ecgRateHz;
}

/// Those of the class and kind. If they are few, those of the kind; if there are none, all.
std::vector<EcgRhythm> rhythmsLike(const std::vector<std::pair<EcgClass, EcgRhythm>>& examples,
                                   EcgClass diagnosis, bool irregular) {
    std::vector<EcgRhythm> ofClass;
    std::vector<EcgRhythm> ofKind;
    std::vector<EcgRhythm> all;
    for (const auto& [itsClass, rhythm] : examples) {
        all.push_back(rhythm);
        if (rhythm.irregular == irregular)
            ofKind.push_back(rhythm);
        if (rhythm.irregular == irregular && itsClass == diagnosis)
            ofClass.push_back(rhythm);
    }
    return ofClass.size() >= 30 ? ofClass : ofKind.empty() ? all : ofKind;
}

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

} // namespace

EcgRhythm rhythmOf(const BeatTimes& times, std::optional<bool> fibrillating) {
    const Eigen::Map<const Eigen::ArrayXd> each(times.data(), std::ssize(times));
    const Index count = each.size() - 1;
    const Eigen::ArrayXd logs = (each.tail(count) - each.head(count)).max(1).log();
    const Eigen::ArrayXd changes = logs - median(logs);
    const Eigen::ArrayXd sizes = changes.abs();
    const Eigen::ArrayXd jumps = (logs.tail(count - 1) - logs.head(count - 1)).abs();
    EcgRhythm rhythm{.irregular = fibrillating.value_or(median(jumps) > 0.1),
                     .interval = meanInterval(times),
                     .variability = std::max(quantile(sizes, 0.68), 1e-3)};
    rhythm.premature =
        !rhythm.irregular && changes.minCoeff() < -std::max(0.15, 4 * rhythm.variability);
    return rhythm;
}

EcgRhythmModel
EcgRhythmModel::fittedTo(const std::vector<std::pair<EcgClass, EcgRhythm>>& examples) {
    EcgRhythmModel model;
    for (const EcgClass diagnosis : ecgClasses) {
        for (const bool irregular : {false, true}) {
            auto row = model.table.row(rhythmRow(diagnosis, irregular));
            Mean share;
            for (const auto& [itsClass, rhythm] : examples)
                if (itsClass == diagnosis)
                    share.add(rhythm.irregular == irregular ? 1 : 0);
            Mean premature;
            std::vector<double> intervals;
            std::vector<double> variabilities;
            for (const EcgRhythm& rhythm : rhythmsLike(examples, diagnosis, irregular)) {
                premature.add(rhythm.premature ? 1 : 0);
                intervals.push_back(rhythm.interval);
                variabilities.push_back(rhythm.variability / usualVariability(rhythm));
            }
            row[0] = static_cast<float>(share.value());
            row[1] = static_cast<float>(premature.value());
            for (Index step = 0; step < quantileCount; ++step) {
                const double level = 0.01 + 0.98 * static_cast<double>(step) / (quantileCount - 1);
                row[intervalColumn + step] = static_cast<float>(quantile(intervals, level));
                row[variabilityColumn + step] = static_cast<float>(quantile(variabilities, level));
            }
        }
    }
    return model;
}

bool EcgRhythmModel::knows(EcgClass diagnosis) const {
    return table(rhythmRow(diagnosis, false), 0) + table(rhythmRow(diagnosis, true), 0) > 0;
}

EcgRhythm EcgRhythmModel::draw(EcgClass diagnosis, const RhythmWish& wish, Random& random) const {
    EcgRhythm rhythm;
    rhythm.irregular = wish.irregular.value_or(random.chance(table(rhythmRow(diagnosis, true), 0)));
    const auto row = table.row(rhythmRow(diagnosis, rhythm.irregular));
    const auto drawFrom = [&](Index column) {
        const double place = random.uniform(0, quantileCount - 1);
        const Index below = column + static_cast<Index>(place);
        return row[below] + (row[below + 1] - row[below]) * (place - std::floor(place));
    };
    const double drawn = drawFrom(intervalColumn);
    rhythm.interval =
        std::clamp(wish.beatsPerMinute ? 60 * ecgRateHz / *wish.beatsPerMinute : drawn, 25., 300.);
    rhythm.variability =
        std::clamp(drawFrom(variabilityColumn) * usualVariability(rhythm), 1e-3, 0.4);
    // Whoever asks for a regular rhythm gets no early beat.
    rhythm.premature = random.chance(row[1]) && !rhythm.irregular && !wish.irregular.has_value();
    return rhythm;
}

BeatTimes drawBeatTimes(const EcgRhythm& rhythm, Random& random) {
    constexpr Index spare = 3;
    constexpr double refractory = 27;
    const Index within = std::lround(ecgSampleCount / rhythm.interval) - 1;
    Eigen::ArrayXd intervals = drawIntervalChanges(rhythm, within + 2 * spare, random).exp();
    if (rhythm.premature) {
        const Index early = spare + random.below(within);
        intervals[early] *= random.uniform(0.62, 0.85);
        intervals[early + 1] *= random.uniform(1.03, 1.25);
    }
    intervals *= rhythm.interval / intervals.segment(spare, within).mean();
    intervals = intervals.max(refractory);

    BeatTimes times{random.uniform() * intervals[spare - 1] - intervals.head(spare).sum()};
    for (const double interval : intervals)
        times.push_back(times.back() + interval);
    return times;
}

} // namespace atrialab
