#include "ecg/metrics/tells.h"

#include "base/parallel.h"
#include "base/random.h"
#include "base/statistics.h"
#include "ecg/beats/beats.h"
#include "forest/forest.h"
#include "forest/scores.h"
#include "signal/filters.h"
#include "signal/fourier.h"

namespace atrialab {
namespace {

using Tells = std::vector<std::pair<std::string, double>>;

double logOf(double size) {
    return std::log(size + 1e-9);
}

double rmsOf(const Frames& values) {
    return std::sqrt(values.cwiseAbs2().mean());
}

/// Of the columns.
Frames correlationsOf(const Frames& values) {
    Frames unit = centredLeads(values);
    for (auto column : unit.colwise())
        column.normalize();
    return unit.transpose() * unit;
}

double meanCoupling(const Frames& values) {
    const auto count = static_cast<double>(values.cols());
    return (correlationsOf(values).cwiseAbs().sum() - count) / (count * (count - 1));
}

double serialCorrelation(const Frames& values) {
    const Frames centred = centredLeads(values);
    const Index count = values.rows() - 1;
    return centred.topRows(count).cwiseProduct(centred.bottomRows(count)).sum() /
           centred.squaredNorm();
}

void addSpectrum(Tells& tells, const Frames& leads) {
    constexpr std::array edgesHz{0.0, 0.3, 0.7, 2.0, 5.0, 9.0, 15.0, 25.0, 37.0, 44.0, 48.0, 50.0};
    const Eigen::ArrayXf window = Eigen::ArrayXf::LinSpaced(ecgSampleCount, 0, pi).sin().square();
    Frames power(ecgSampleCount / 2 + 1, leads.cols());
    for (Index lead = 0; lead < leads.cols(); ++lead)
        power.col(lead) =
            halfSpectrum(window * leads.col(lead).array(), ecgSampleCount).cwiseAbs2();
    for (std::size_t band = 1; band < edgesHz.size(); ++band) {
        const Index first = std::lround(10 * edgesHz.at(band - 1));
        const Eigen::ArrayXf each =
            (power.middleRows(first, std::lround(10 * edgesHz.at(band)) - first)
                 .colwise()
                 .mean()
                 .array() +
             1e-12F)
                .log();
        const std::string name =
            fmt::format("Power at {}-{} Hz", edgesHz.at(band - 1), edgesHz.at(band));
        tells.emplace_back(name + ", limb leads", each.head(2).mean());
        tells.emplace_back(name + ", chest leads", each.tail(6).mean());
    }
    tells.emplace_back("Mean offset", logOf(leads.colwise().mean().cwiseAbs().mean()));
}

void addRhythm(Tells& tells, const Beats& beats) {
    const Signal intervals = intervalsOf(timesOf(beats)).cast<float>();
    const Index count = intervals.size() - 1;
    const Signal jumps = (intervals.tail(count) - intervals.head(count)).cwiseAbs();
    const double usual = median(intervals);
    tells.insert(tells.end(),
                 {{"Usual interval", usual},
                  {"Spread of the intervals", logOf(rmsOf(centredLeads(intervals)) / usual)},
                  {"Usual change of the interval", logOf(median(jumps) / usual)},
                  {"Shortest interval", intervals.minCoeff() / usual},
                  {"Longest interval", intervals.maxCoeff() / usual},
                  {"Likeness of successive intervals", serialCorrelation(intervals)},
                  {"Beats of another shape", std::ranges::count(beats, true, &Beat::unusual)}});
}

void addBeatChanges(Tells& tells, const Frames& leads, const Beats& beats) {
    std::vector<std::size_t> usual;
    for (std::size_t index = 1; index + 1 < beats.size(); ++index)
        if (!beats[index].unusual)
            usual.push_back(index);
    if (usual.size() < 2)
        usual = {1, 2};
    Frames qrsSizes(usual.size(), leads.cols());
    Frames tSizes = qrsSizes;
    Frames timing(usual.size(), 2);
    for (Index row = 0; const std::size_t index : usual) {
        const double time = beats[index].time;
        qrsSizes.row(row) = centredLeads(rowsFrom(leads, time - 6, 13)).colwise().norm();
        const Frames tWave = centredLeads(rowsFrom(leads, time + 12, 30));
        tSizes.row(row) = tWave.colwise().norm();
        const Signal power = slopesOf(tWave).rowwise().squaredNorm();
        timing.row(row++) << static_cast<float>(time - beats[index - 1].time),
            power.dot(Signal::LinSpaced(30, 0, 29)) / (power.sum() + 1e-9F);
    }
    for (const auto& [name, sizes] : {std::pair("QRS", &qrsSizes), {"T wave", &tSizes}}) {
        const Signal changes = (centredLeads(*sizes).colwise().norm().array() /
                                (sizes->colwise().norm().array() + 1e-9F))
                                   .transpose();
        const std::string size = fmt::format("the {}'s size", name);
        tells.insert(tells.end(),
                     {{"Change of " + size, logOf(median(changes))},
                      {"Largest change of " + size, logOf(changes.maxCoeff())},
                      {"Correlation between leads of " + size, meanCoupling(*sizes)},
                      {"Likeness from beat to beat of " + size, serialCorrelation(*sizes)}});
    }
    timing = centredLeads(timing);
    tells.emplace_back("Slope of the T wave's timing on the interval before",
                       timing.col(0).dot(timing.col(1)) / (timing.col(0).squaredNorm() + 1));
    tells.emplace_back("Spread of the T wave's timing", logOf(rmsOf(timing.col(1))));
}

void addNoise(Tells& tells, const Frames& rest, const Beats& beats) {
    for (const auto& [name, band] : {std::pair("wander", std::array{0.0, 0.8}),
                                     {"slow noise", {2, 9}},
                                     {"fast noise", {15, 50}}}) {
        const std::array limits = band;
        const Frames noise = eachLead(rest, [&](const Signal& lead) {
            const Signal low = lowPass(lead, ecgRateHz, limits[1]);
            return limits[0] > 0 ? highPass(low, ecgRateHz, limits[0]) : low;
        });
        const Eigen::ArrayXf powers = noise.cwiseAbs2().colwise().mean().array() + 1e-12F;
        const Signal course = noise.cwiseAbs2() * powers.inverse().matrix();
        const Signal seconds = course.reshaped(100, 10).colwise().mean();
        const std::string of = std::string(" of the ") + name;
        tells.insert(tells.end(), {{"Level" + of, powers.log().mean()},
                                   {"Differences between leads" + of,
                                    logOf(powers.maxCoeff() / powers.minCoeff())},
                                   {"Correlation between leads" + of, meanCoupling(noise)},
                                   {"Peakedness" + of, logOf(course.cwiseAbs2().mean())},
                                   {"Bursts" + of, logOf(seconds.maxCoeff() / median(seconds))},
                                   {"Size at the start" + of, logOf(course.head(8).mean())},
                                   {"Size at the end" + of, logOf(course.tail(8).mean())}});
        if (limits[0] == 0)
            continue;
        for (const auto& [wave, first] : {std::pair("P wave", -22), {"QRS", -5}, {"T wave", 20}}) {
            Mean power;
            for (const Beat& beat : beats)
                power.add(course
                              .segment(std::clamp<Index>(std::lround(beat.time) + first, 0,
                                                         ecgSampleCount - 11),
                                       11)
                              .mean());
            tells.emplace_back(fmt::format("Size in the {}{}", wave, of), logOf(power.value()));
        }
    }
}

} // namespace

Tells tellsOf(const Ecg& ecg) {
    const Frames leads = independentLeads(ecg.millivolts);
    const Frames nothing = Frames::Zero(beatSampleCount, independentLeadCount);
    RepeatedBeat found = findRepeatedBeat(leads).value_or(
        RepeatedBeat{{nothing, nothing}, {{-99}, {200}, {400}, {600}, {800}, {1099}}});
    found.swings.setZero(swingRowCount, independentLeadCount);
    Tells tells;
    addSpectrum(tells, leads);
    addRhythm(tells, found.wholeBeats());
    addBeatChanges(tells, leads, found.wholeBeats());
    addNoise(tells, leads - tiledBeats(found, found.beats), found.wholeBeats());
    tells.emplace_back(
        "Roughness of the mean beat",
        logOf(rmsOf(slopesOf(slopesOf(found.beat)).middleRows(beatCentre + 12, 25))));
    for (auto& [name, value] : tells)
        value = std::isfinite(value) ? value : 0;
    return tells;
}

Frames tellRows(const std::vector<Ecg>& ecgs) {
    Frames rows(ecgs.size(), tellsOf(ecgs.at(0)).size());
    parallelFor(rows.rows(), [&](Index row) {
        for (Index column = 0; const auto& [name, value] : tellsOf(ecgs[row]))
            rows(row, column++) = static_cast<float>(value);
    });
    return rows;
}

Detection tellApart(const std::vector<Ecg>& real, const std::vector<Ecg>& others,
                    std::uint64_t seed) {
    constexpr Index foldCount = 3;
    const Tells names = tellsOf(real.at(0));
    Frames rows(real.size() + others.size(), names.size());
    rows << tellRows(real), tellRows(others);
    std::vector<RankedExample> ranked(rows.rows());
    for (Index row = 0; row < rows.rows(); ++row)
        ranked[row].isPositive = row >= std::ssize(real);
    Detection detection;
    for (Index column = 0; column < rows.cols(); ++column) {
        for (Index row = 0; row < rows.rows(); ++row)
            ranked[row].score = rows(row, column);
        detection.tells.emplace_back(names[column].first, areaUnder(rocCurve(ranked)));
    }
    std::ranges::stable_sort(detection.tells, {},
                             [](const auto& tell) { return -std::abs(tell.second - 0.5); });
    // A forest would know a patient again.
    std::vector<Index> folds;
    std::map<std::string, Index> foldOfPatient;
    for (const std::vector<Ecg>* side : {&real, &others}) {
        for (const Ecg& ecg : *side) {
            const Index next = std::ssize(folds) % foldCount;
            folds.push_back(ecg.patient.empty()
                                ? next
                                : foldOfPatient.try_emplace(ecg.patient, next).first->second);
        }
    }
    parallelFor(foldCount, [&](Index fold) {
        std::vector<Index> learnt;
        std::vector<int> sides;
        for (Index row = 0; row < rows.rows(); ++row) {
            if (folds[row] != fold) {
                learnt.push_back(row);
                sides.push_back(ranked[row].isPositive ? 1 : 0);
            }
        }
        if (const auto count = std::ranges::count(sides, 1);
            count == 0 || count == std::ssize(sides))
            return;
        const Forest forest(rows(learnt, Eigen::indexing::all), sides, 2,
                            {.featureShare = 0.2, .treeCount = 150}, seed + fold);
        for (Index row = 0; row < rows.rows(); ++row)
            if (folds[row] == fold)
                ranked[row].score = forest.probabilities(rows.row(row))[1];
    });
    detection.auc = areaUnder(rocCurve(ranked));
    return detection;
}

} // namespace atrialab
