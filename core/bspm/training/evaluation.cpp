#include "bspm/training/evaluation.h"

#include "base/counted_tasks.h"
#include "base/parallel.h"
#include "bspm/leads/components.h"
#include "bspm/training/lead_setup.h"
#include "bspm/training/training.h"
#include "signal/cycle.h"

namespace atrialab {
namespace {

/// The protocol fits to the torsos up to this one, and tests on the rest.
constexpr Index lastFittedTorso = 7;

struct Variant {
    const char* name;
    LeadSetup setup;
    bool withPca = true;
};

const std::array<Variant, 4> paperVariants{
    {{"Original"},
     {"Filtered 10 dB", {.signalToNoiseDb = 10, .lowPassHz = 40}},
     {"Filtered 20 dB", {.signalToNoiseDb = 20, .lowPassHz = 40}},
     {"Original, no PCA", {}, false}}};

struct Hardship {
    const char* title;
    std::array<Variant, 4> variants;
};

const std::array<Hardship, 3> hardships{
    {{"The trained model with fewer leads, at 20 dB",
      {{{"32 leads", {.signalToNoiseDb = 20, .leadCount = 32}},
        {"16 leads", {.signalToNoiseDb = 20, .leadCount = 16}},
        {"8 leads", {.signalToNoiseDb = 20, .leadCount = 8}},
        {"3 leads", {.signalToNoiseDb = 20, .leadCount = 3}}}}},
     {"The trained model at other rates and a steeper low-pass, at 20 dB",
      {{{"977 Hz", {.signalToNoiseDb = 20, .rateHz = 977}},
        {"250 Hz", {.signalToNoiseDb = 20, .rateHz = 250}},
        {"128 Hz", {.signalToNoiseDb = 20, .rateHz = 128}},
        {"Order 4 at 40 Hz", {.signalToNoiseDb = 20, .lowPassHz = 40, .lowPassOrder = 4}}}}},
     {"The trained model with interference, at 20 dB",
      {{{"Hum and wander", {.signalToNoiseDb = 20, .humAndWander = true}},
        {"6 bad leads", {.signalToNoiseDb = 20, .badLeads = 6}},
        {"QRST", {.signalToNoiseDb = 20, .ventricles = true}},
        {"10 dB in each lead", {.signalToNoiseDb = 10, .noiseFollowsLead = true}}}}}}};

/// Every individual on every standard torso.
class VariantData {
public:
    VariantData(const std::vector<Individual>& individuals, const std::vector<Vest>& vests,
                const Variant& variant, std::uint64_t seed, const Progress& progress)
        : individuals_(individuals), leads_(individuals.size() * standardTorsoCount) {
        runCounted(std::ssize(leads_), progress, fmt::format("Recording: {}", variant.name),
                   [&](Index row) {
                       Random random(seed, 100 + row);
                       leads_[row] =
                           recordWindow(individuals[row / standardTorsoCount].heart,
                                        vests[row % standardTorsoCount], variant.setup, random);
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
    const std::size_t count = paperVariants.size();
    std::vector<RhythmTrial> trials(3 * count);
    for (std::size_t index = 0; index < count; ++index) {
        const Variant& variant = paperVariants[index];
        const Progress own =
            progress.part(static_cast<double>(index) / static_cast<double>(count),
                          static_cast<double>(index + 1) / static_cast<double>(count));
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
        const auto vote = [&](const WindowDescription& window) { return fresh.vote(window); };
        warnings.insert(warnings.begin(), fresh.provenance.at("summary") + ".");
        trials[count + index] = {"The paper's protocol: a forest for each variant", variant.name,
                                 fmt::to_string(fmt::join(warnings, " ")),
                                 predictAll(tested, fresh.componentCount, vote, own.part(0.95, 1))};
        trials[2 * count + index] = {"Baseline by the same protocol: the dominant frequency",
                                     variant.name, "", baselinePredictions(fitted, tested, seed)};
    }
    return trials;
}

std::vector<RhythmTrial> evaluateOnHardships(const std::vector<Individual>& individuals,
                                             const RhythmModel& model, std::uint64_t seed,
                                             const Progress& progress) {
    constexpr Index torsosEach = 3;
    const auto count = static_cast<double>(hardships.size() * hardships.front().variants.size());
    const std::vector<Vest> vests = vestsFrom(1, standardTorsoCount);
    LabelledWindows data;
    for (const Individual& individual : individuals)
        data.labels.insert(data.labels.end(), torsosEach, individual.label);
    const auto judge = [&](const WindowDescription& window) { return model.judge(window); };
    std::vector<RhythmTrial> trials;
    for (const Hardship& hardship : hardships) {
        for (const Variant& variant : hardship.variants) {
            data.windows = {std::ssize(data.labels), [&](Index row) {
                                Random random(seed, 100 + row);
                                return recordWindow(individuals[row / torsosEach].heart,
                                                    vests[row % standardTorsoCount], variant.setup,
                                                    random);
                            }};
            const auto done = static_cast<double>(trials.size());
            trials.push_back({hardship.title, variant.name, "",
                              predictAll(data, model.componentCount, judge,
                                         progress.part(done / count, (done + 1) / count))});
        }
    }
    return trials;
}

} // namespace atrialab
