#include "ecg/metrics/comparison.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "ecg/beats/beats.h"
#include "ecg/features.h"
#include "forest/forest.h"
#include "forest/scores.h"

namespace atrialab {
namespace {

constexpr Index comparisonDraws = 4;
constexpr Index fewestCompared = 2 * (manifoldNeighbours + 1);
constexpr double trainedShare = 0.7;
constexpr float copyCorrelation = 0.95F;

/// Up to `count` of each class, and of those without one.
std::vector<Ecg> someOfEachClass(const std::vector<Ecg>& ecgs, Index count, Random random) {
    std::map<std::optional<EcgClass>, Index> taken;
    std::vector<Ecg> some;
    for (const int index : random.permutation(std::ssize(ecgs)))
        if (++taken[ecgs[index].diagnosis] <= count)
            some.push_back(ecgs[index]);
    return some;
}

/// As many of each class on one side as on the other. If they share no class, of any.
EcgSides matchedByClass(const std::vector<Ecg>& one, const std::vector<Ecg>& other, Random random) {
    for (const bool byClass : {true, false}) {
        std::map<std::optional<EcgClass>, std::vector<int>> waiting;
        for (const int index : random.permutation(std::ssize(other)))
            waiting[byClass ? other[index].diagnosis : std::nullopt].push_back(index);
        EcgSides sides;
        for (const int index : random.permutation(std::ssize(one))) {
            std::vector<int>& matches = waiting[byClass ? one[index].diagnosis : std::nullopt];
            if (matches.empty() ||
                std::ssize(sides[0]) == ecgClassCount * EcgReference::countPerClass)
                continue;
            sides[0].push_back(one[index]);
            sides[1].push_back(other[matches.back()]);
            matches.pop_back();
        }
        if (std::ssize(sides[0]) > manifoldNeighbours || !byClass)
            return sides;
    }
    return {};
}

/// Of equally many on each side, standardised by all of `real`.
ManifoldScores drawnScores(const FeatureSet& real, const FeatureSet& other,
                           std::optional<EcgClass> diagnosis, Index most, Random& random) {
    const Index count = std::min({most, real.countOf(diagnosis), other.countOf(diagnosis)});
    if (count <= manifoldNeighbours)
        return ManifoldScores::Constant(notMeasured);
    const auto drawFrom = [&](const FeatureSet& set) {
        return standardisedBy(real.features,
                              set.subset(set.drawRows(diagnosis, count, random)).features);
    };
    const Frames reference = drawFrom(real);
    return manifoldScores(reference, drawFrom(other));
}

std::vector<int> classNumbersOf(const FeatureSet& set) {
    std::vector<int> numbers;
    numbers.reserve(set.classes.size());
    for (const std::optional<EcgClass>& diagnosis : set.classes)
        numbers.push_back(static_cast<int>(diagnosis.value_or(EcgClass::Norm)));
    return numbers;
}

double macroF1Of(const Forest& forest, const FeatureSet& test) {
    std::vector<int> answers;
    for (const auto features : test.features.rowwise())
        answers.push_back(forest.answer(features));
    return macroScores(confusionOf(classNumbersOf(test), answers, ecgClassCount)).f1;
}

/// A row of `size` for each ECG.
Frames rowsFor(const std::vector<Ecg>& ecgs, Index size, Frames (*shapeOf)(const Ecg&)) {
    Frames rows(ecgs.size(), size);
    parallelFor(rows.rows(),
                [&](Index row) { rows.row(row) = shapeOf(ecgs[row]).reshaped().transpose(); });
    return rows;
}

Frames wholeRecordRows(const std::vector<Ecg>& ecgs) {
    return rowsFor(ecgs, ecgSampleCount * ecgLeadCount,
                   [](const Ecg& ecg) { return preprocessedEcg(ecg.millivolts); });
}

Frames meanBeatRows(const std::vector<Ecg>& ecgs) {
    return rowsFor(ecgs, beatSampleCount * independentLeadCount, [](const Ecg& ecg) -> Frames {
        const auto found = findRepeatedBeat(independentLeads(ecg.millivolts));
        return found ? found->beat : Frames::Zero(beatSampleCount, independentLeadCount);
    });
}

} // namespace

EcgReference::EcgReference(std::vector<Ecg> real, std::vector<Ecg> training, std::uint64_t seed)
    : real_(std::move(real)), training_(std::move(training)), realFeatures_(FeatureSet::of(real_)),
      trainingFeatures_(
          FeatureSet::of(someOfEachClass(training_, 2 * countPerClass, Random(seed)))),
      seed_(seed) {}

std::array<EcgSides, 2> EcgReference::sidesToTellApart(const std::vector<Ecg>& synthetic) const {
    const EcgSides made = matchedByClass(real_, synthetic, Random(seed_));
    if (!training_.empty())
        return {made, matchedByClass(made[0], training_, Random(seed_))};
    const std::vector<Ecg> mixed = Random(seed_).shuffled(real_);
    const auto middle = mixed.begin() + std::ssize(mixed) / 2;
    return {made, matchedByClass({mixed.begin(), middle}, {middle, mixed.end()}, Random(seed_))};
}

std::vector<EcgClass> EcgReference::classesSharedWith(const FeatureSet& synthetic) const {
    std::vector<EcgClass> shared;
    for (const EcgClass diagnosis : ecgClasses)
        if (std::min(realFeatures_.countOf(diagnosis), synthetic.countOf(diagnosis)) >
            manifoldNeighbours)
            shared.push_back(diagnosis);
    return shared;
}

ClassFidelity EcgReference::classFidelity(std::optional<EcgClass> diagnosis,
                                          const FeatureSet& synthetic) const {
    ClassFidelity found{diagnosis, std::min({countPerClass, realFeatures_.countOf(diagnosis),
                                             synthetic.countOf(diagnosis)})};
    for (Index draw = 0; draw < comparisonDraws; ++draw) {
        Random random(seed_, 1 + draw);
        found.synthetic += drawnScores(realFeatures_, synthetic, diagnosis, found.count, random);
        if (trainingFeatures_.countOf(diagnosis) > manifoldNeighbours) {
            found.real +=
                drawnScores(realFeatures_, trainingFeatures_, diagnosis, found.count, random);
        } else {
            const auto [half, otherHalf] = realFeatures_.split(0.5, random);
            found.real += drawnScores(half, otherHalf, diagnosis, found.count, random);
        }
    }
    found.synthetic /= comparisonDraws;
    found.real /= comparisonDraws;
    return found;
}

EcgComparison EcgReference::fidelityOf(const FeatureSet& synthetic) const {
    if (std::min(realFeatures_.size(), synthetic.size()) <= manifoldNeighbours)
        throw Error(
            "there are {} real and {} synthetic ECGs; a comparison needs at least {} of each",
            realFeatures_.size(), synthetic.size(), manifoldNeighbours + 1);
    const std::vector<EcgClass> shared = classesSharedWith(synthetic);
    std::vector<std::optional<EcgClass>> groups(shared.begin(), shared.end());
    EcgComparison comparison;
    comparison.notes.push_back(
        fmt::format("{} synthetic ECGs against {} real ones. Real against real is {}.",
                    synthetic.size(), realFeatures_.size(),
                    training_.empty() ? "one half of those against the other"
                                      : "training records against those"));
    if (groups.empty()) {
        groups.emplace_back();
        comparison.notes.push_back(
            fmt::format("No class has {} ECGs on both sides, so all were compared at once.",
                        manifoldNeighbours + 1));
    }
    comparison.classes.resize(groups.size());
    parallelFor(std::ssize(groups), [&](Index group) {
        comparison.classes[group] = classFidelity(groups[group], synthetic);
    });
    constexpr std::array words{"Precision", "Recall", "Density", "Coverage"};
    for (std::size_t metric = 0; metric < words.size(); ++metric) {
        ComparedFigure figure{nameOf(static_cast<ManifoldMetric>(metric)), words.at(metric)};
        for (const ClassFidelity& each : comparison.classes) {
            figure.synthetic +=
                each.synthetic[static_cast<Index>(metric)] / static_cast<double>(groups.size());
            figure.real +=
                each.real[static_cast<Index>(metric)] / static_cast<double>(groups.size());
        }
        comparison.figures.push_back(figure);
    }
    if (std::ranges::min(comparison.classes, {}, &ClassFidelity::count).count < 50)
        comparison.notes.emplace_back("With under 50 ECGs of a class, these figures are rough.");
    return comparison;
}

void EcgReference::addUtility(const FeatureSet& synthetic, EcgComparison& comparison) const {
    std::vector<EcgClass> classes = classesSharedWith(synthetic);
    std::erase_if(classes, [&](EcgClass diagnosis) {
        return std::min(realFeatures_.countOf(diagnosis), synthetic.countOf(diagnosis)) <
               fewestCompared;
    });
    if (classes.size() < 2) {
        comparison.notes.push_back(
            fmt::format("F1 needs two classes with {} ECGs each on both sides, and was left out.",
                        fewestCompared));
        return;
    }
    const bool trainApart = std::ranges::all_of(classes, [&](EcgClass diagnosis) {
        return trainingFeatures_.countOf(diagnosis) >= fewestCompared;
    });
    // [what was trained on and draw, what was tested on], each with real first.
    Eigen::ArrayX2d scores(2 * comparisonDraws, 2);
    parallelFor(scores.rows(), [&](Index task) {
        Random random(seed_, 100 + task % comparisonDraws);
        const std::array sets{trainApart ? std::pair(trainingFeatures_, realFeatures_)
                                         : realFeatures_.split(trainedShare, random),
                              synthetic.split(trainedShare, random)};
        const auto drawFrom = [&](const FeatureSet& set, bool forTraining) {
            std::vector<Index> rows;
            for (const EcgClass diagnosis : classes) {
                // Both forests learn from equally many.
                const Index count = forTraining ? std::min(sets[0].first.countOf(diagnosis),
                                                           sets[1].first.countOf(diagnosis))
                                                : set.size();
                std::ranges::copy(set.drawRows(diagnosis, count, random), std::back_inserter(rows));
            }
            return set.subset(rows);
        };
        const FeatureSet learnt = drawFrom(sets.at(task / comparisonDraws).first, true);
        const Forest forest(learnt.features, classNumbersOf(learnt), ecgClassCount,
                            {.featureShare = 1 / std::sqrt(learnt.features.cols())}, seed_ + task);
        scores.row(task) << macroF1Of(forest, drawFrom(sets[0].second, false)),
            macroF1Of(forest, drawFrom(sets[1].second, false));
    });
    const Eigen::Array2d fromReal = scores.topRows(comparisonDraws).colwise().mean();
    const Eigen::Array2d fromSynthetic = scores.bottomRows(comparisonDraws).colwise().mean();
    comparison.figures.insert(comparison.figures.end(),
                              {{"f1_on_real", "Macro F1 of a forest trained on these, on real",
                                fromSynthetic[0], fromReal[0]},
                               {"f1_on_synthetic", "The same forest's macro F1 on synthetic",
                                fromSynthetic[1], fromReal[1]},
                               {"f1_ratio", "Its F1 on real, over that trained on real",
                                fromSynthetic[0] / fromReal[0], 1}});
}

void EcgReference::addNearness(const std::vector<Ecg>& synthetic, EcgComparison& comparison) const {
    if (training_.empty())
        comparison.notes.emplace_back("No training set was given, so the nearest records are "
                                      "sought among the real ones.");
    const std::vector<Ecg> real = someOfEachClass(real_, countPerClass, Random(seed_));
    const auto nearest = [&](Frames (*rowsOf)(const std::vector<Ecg>&)) -> std::array<Signal, 2> {
        const Frames others = rowsOf(training_.empty() ? real_ : training_);
        const Index half = others.rows() / 2;
        return {highestCorrelations(rowsOf(synthetic), others),
                training_.empty() ? highestCorrelations(others.topRows(half),
                                                        others.bottomRows(others.rows() - half))
                                  : highestCorrelations(rowsOf(real), others)};
    };
    const auto add = [&](const char* name, const char* words, const std::array<Signal, 2>& both,
                         double (*summary)(const Signal&)) {
        comparison.figures.push_back({name, words, summary(both[0]), summary(both[1])});
    };
    const std::array<Signal, 2> records = nearest(wholeRecordRows);
    // Between z-scored signals, the root mean square distance follows from the correlation.
    add("nearest_distance", "Distance to the nearest training record, median", records,
        [](const Signal& each) { return std::sqrt(std::max(0.0, 2 - 2 * median(each))); });
    add("highest_correlation", "Highest correlation with a training record", records,
        [](const Signal& each) -> double { return each.maxCoeff(); });
    add("copies_percent", "Correlate above 0.95 with one, %", records, [](const Signal& each) {
        return 100 * (each.array() > copyCorrelation).cast<double>().mean();
    });
    add("nearest_beat", "Mean beat's correlation with the nearest, median", nearest(meanBeatRows),
        [](const Signal& each) { return median(each); });
}

EcgComparison EcgReference::compare(const std::vector<Ecg>& synthetic,
                                    const Progress& progress) const {
    progress(0, "Comparing features");
    const FeatureSet features = FeatureSet::of(synthetic);
    EcgComparison comparison = fidelityOf(features);
    progress(0.15, "Growing forests");
    addUtility(features, comparison);
    progress(0.5, "Looking for copies");
    addNearness(synthetic, comparison);
    return comparison;
}

} // namespace atrialab
