#include "bspm/training/evaluation.h"

#include "base/parallel.h"
#include "bspm/counted_tasks.h"
#include "bspm/forward/vest.h"
#include "bspm/leads/components.h"
#include "bspm/training/training.h"
#include "signal/cycle.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

/// The protocol fits to the torsos up to this one, and tests on the rest.
constexpr Index lastFittedTorso = 7;

struct Variant {
    const char* name;
    std::optional<double> signalToNoiseDb;
    bool withPca = true;
};

constexpr std::array<Variant, 4> paperVariants{{{"Original"},
                                                {"Filtered 10 dB", 10},
                                                {"Filtered 20 dB", 20},
                                                {"Original, no PCA", std::nullopt, false}}};

/// Every individual on every standard torso.
class VariantData {
public:
    VariantData(const std::vector<Individual>& individuals, const std::vector<Vest>& vests,
                const Variant& variant, std::uint64_t seed, const Progress& progress)
        : individuals_(individuals), leads_(individuals.size() * standardTorsoCount) {
        runCounted(
            std::ssize(leads_), progress, fmt::format("Recording: {}", variant.name),
            [&](Index row) {
                Frames leads = vests[row % standardTorsoCount].leads(
                    individuals[row / standardTorsoCount].heart.atrium.topRows(windowSamples));
                if (Random random(seed, 100 + row); variant.signalToNoiseDb)
                    leads = filterLeads(
                        withWhiteNoise(leads, *variant.signalToNoiseDb, random),
                        [](const Signal& lead) { return lowPass(lead, windowClock.rateHz, 40); });
                leads_[row] = conditionLeads(leads, windowClock.rateHz);
            });
    }

    /// Keeps a reference to this.
    LabelledWindows where(const std::function<bool(Index individual, Index torso)>& wanted) const {
        LabelledWindows data;
        std::vector<Index> rows;
        for (Index row = 0; row < std::ssize(leads_); ++row) {
            if (wanted(row / standardTorsoCount, row % standardTorsoCount + 1)) {
                rows.push_back(row);
                data.labels.push_back(individuals_[row / standardTorsoCount].label);
            }
        }
        data.windows = {std::ssize(rows),
                        [this, rows](Index window) { return leads_[rows[window]]; }};
        return data;
    }

private:
    const std::vector<Individual>& individuals_;
    std::vector<AtrialLeads> leads_;
};

std::vector<RhythmPrediction>
predictAll(const LabelledWindows& data, Index componentCount,
           const std::function<RhythmVerdict(const WindowDescription&)>& judge,
           const Progress& progress) {
    std::vector<RhythmPrediction> predictions;
    for (const WindowDescription& window :
         describeWindows(data.windows, componentCount, progress)) {
        const RhythmVerdict verdict = judge(window);
        predictions.push_back(
            {data.labels[predictions.size()], verdict.rhythm, verdict.probabilities});
    }
    return predictions;
}

RhythmExamples dominantFrequencies(const LabelledWindows& data) {
    RhythmExamples examples{Frames::Zero(data.windows.count, 1), data.labels};
    parallelFor(data.windows.count, [&](Index window) {
        if (const Frames leads = data.windows.at(window).leads; leads.size() > 0)
            examples.features(window, 0) =
                static_cast<float>(dominantCycleHz({Signal(PrincipalAxes(leads).project(leads, 1))},
                                                   windowClock.rateHz)
                                       .value_or(0));
    });
    return examples;
}

std::vector<RhythmPrediction> baselinePredictions(const LabelledWindows& fitted,
                                                  const LabelledWindows& tested,
                                                  std::uint64_t seed) {
    const Forest forest =
        dominantFrequencies(fitted).growForest({.featureShare = 1, .depth = 3}, seed);
    const RhythmExamples examples = dominantFrequencies(tested);
    std::vector<RhythmPrediction> predictions;
    for (const auto frequency : examples.features.rowwise())
        predictions.push_back(
            predictionOf(examples.labels[predictions.size()], forest.probabilities(frequency)));
    return predictions;
}

} // namespace

std::vector<bool> heldOutIndividuals(const std::vector<Individual>& individuals,
                                     std::uint64_t seed) {
    constexpr double testShare = 250.0 / (560 + 250);
    std::array<double, rhythmClassCount> owed{};
    for (const Individual& individual : individuals)
        owed[static_cast<int>(individual.label.rhythm)] += testShare;
    std::vector<bool> heldOut(individuals.size());
    for (const int index : Random(seed, 3).permutation(std::ssize(individuals)))
        heldOut[index] = owed[static_cast<int>(individuals[index].label.rhythm)]-- > 0.5;
    return heldOut;
}

std::vector<RhythmTrial> evaluateOnVariants(const std::vector<Individual>& individuals,
                                            const RhythmModel& model, std::uint64_t seed,
                                            const Progress& progress) {
    const std::vector<Vest> vests = vestsFrom(1, standardTorsoCount);
    const std::vector<bool> heldOut = heldOutIndividuals(individuals, seed);
    constexpr std::size_t count = paperVariants.size();
    std::vector<RhythmTrial> trials(3 * count);
    for (std::size_t index = 0; index < count; ++index) {
        const Variant& variant = paperVariants[index];
        const Progress own = progress.part(static_cast<double>(index) / count,
                                           static_cast<double>(index + 1) / count);
        const VariantData data(individuals, vests, variant, seed, own.part(0, 0.3));
        const LabelledWindows all = data.where([](Index, Index) { return true; });
        const LabelledWindows fitted = data.where([&](Index individual, Index torso) {
            return !heldOut[individual] && torso <= lastFittedTorso;
        });
        const LabelledWindows tested = data.where([&](Index individual, Index torso) {
            return heldOut[individual] && torso > lastFittedTorso;
        });

        trials[index] = {"The trained model, on the whole cohort", variant.name, "",
                         predictAll(
                             all, variant.withPca ? model.componentCount : withoutPca,
                             [&](const WindowDescription& window) { return model.judge(window); },
                             own.part(0.3, 0.55))};
        std::vector<std::string> warnings;
        const RhythmModel fresh =
            fitRhythmModel(fitted, variant.withPca, seed, warnings, own.part(0.55, 0.95));
        // The paper's forest answers whatever it is shown.
        const auto vote = [&](const WindowDescription& window) {
            if (!window.objection.empty())
                return RhythmVerdict{};
            const ClassProbabilities probabilities = fresh.forest.probabilities(window.features);
            return RhythmVerdict{likeliest(probabilities), probabilities};
        };
        warnings.insert(warnings.begin(), fresh.provenance.at("summary") + ".");
        trials[count + index] = {"The paper's protocol: a forest for each variant", variant.name,
                                 fmt::to_string(fmt::join(warnings, " ")),
                                 predictAll(tested, fresh.componentCount, vote, own.part(0.95, 1))};
        trials[2 * count + index] = {"Baseline by the same protocol: the dominant frequency",
                                     variant.name, "", baselinePredictions(fitted, tested, seed)};
    }
    return trials;
}

} // namespace atrialab
