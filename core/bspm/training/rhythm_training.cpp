#include "bspm/training/rhythm_training.h"

#include "base/counted_tasks.h"
#include "base/fingerprint.h"
#include "base/version.h"
#include "bspm/rhythm/rhythm_features.h"
#include "bspm/training/decoys.h"
#include "bspm/training/individuals.h"
#include "bspm/training/lead_setup.h"
#include "ecg/quality_set/damage.h"
#include "ecg/quality_set/waveforms.h"

namespace atrialab {
namespace {

struct RhythmExample {
    SurfaceRhythm rhythm = SurfaceRhythm::Unknown;
    std::function<SurfaceBeats(Random&)> record;
    bool isReal = false;
    bool calibrates = false;
};

SurfaceBeats variedEcg(Frames leads, Random& random) {
    if (random.chance(0.3))
        leads = withOrdinaryNoise(leads, random);
    if (random.chance(0.55)) {
        std::vector<int> chosen = random.permutation(ecgLeadCount);
        chosen.resize(random.pick(std::array{3, 3, 3, 4, 6, 8}));
        leads = Frames(leads(Eigen::indexing::all, chosen));
    }
    const Index count = random.chance(0.3) ? 400 + random.below(400) : ecgSampleCount;
    return findSurfaceBeats(leads.middleRows(random.below(ecgSampleCount - count + 1), count),
                            ecgRateHz);
}

void addRealExamples(std::vector<RhythmExample>& examples, const std::vector<Ecg>& ecgs) {
    constexpr std::array variantCounts{1, 4, 8, 3}; // Rarer rhythms are varied more often.
    for (const Ecg& ecg : ecgs) {
        const auto rhythm = labelledRhythm(ecg.fibrillating, ecg.statements);
        if (!rhythm)
            continue;
        const bool calibrates = fnv1a(ecg.patient.empty() ? ecg.name : ecg.patient) % 64 < 8;
        // Sinus rhythm with early beats is the one that passes for AF.
        const int count = variantCounts.at(static_cast<std::size_t>(*rhythm)) +
                          (statesAnyOf(ecg.statements, "PAC SARRH") ? 2 : 0);
        for (int variant = 0; variant < count; ++variant) {
            const auto record = [&ecg, plain = variant == 0 && count > 1](Random& random) {
                return plain || random.chance(0.3) ? findSurfaceBeats(ecg.millivolts, ecgRateHz)
                                                   : variedEcg(ecg.millivolts, random);
            };
            examples.push_back({*rhythm, record, true, calibrates});
        }
    }
}

void addSimulatedExamples(std::vector<RhythmExample>& examples,
                          const std::vector<Individual>& individuals,
                          const std::vector<Vest>& vests) {
    constexpr int recordingsEach = 10;
    for (const Individual& individual : individuals) {
        const Rhythm rhythm = individual.settings.rhythm;
        const auto record = [&](Random& random) {
            LeadSetup setup = drawLeadSetup(random);
            setup.ventricles = random.chance(0.45);
            setup.leadCount = std::min<Index>(setup.leadCount, 32);
            const double seconds =
                random.chance(0.5) ? windowSeconds : individual.settings.seconds - 0.1;
            HeartSources heart = individual.heart;
            heart.atrium = withAnotherRightAtrium(heart, random);
            const Frames leads =
                recordLeads(heart, vests[random.below(std::ssize(vests))], setup, seconds, random);
            // As if the heart were a little faster or slower, but for no less than a window.
            return findSurfaceBeats(
                leads,
                setup.rateHz * random.uniform(0.88, std::min(1.12, seconds / windowSeconds)));
        };
        examples.insert(examples.end(),
                        rhythm == Rhythm::Sinus  ? 4 * recordingsEach
                        : isFibrillation(rhythm) ? recordingsEach
                                                 : 2 * recordingsEach,
                        {rhythm == Rhythm::Sinus  ? SurfaceRhythm::Sinus
                         : isFibrillation(rhythm) ? SurfaceRhythm::Af
                                                  : SurfaceRhythm::Flutter,
                         record});
    }
}

void addDecoyExamples(std::vector<RhythmExample>& examples, std::uint64_t seed) {
    const Index count = std::ssize(examples) / 40;
    const LeadWindows decoys = decoyWindows(count, seed);
    for (Index index = 0; index < count; ++index) {
        examples.push_back({SurfaceRhythm::Unknown, [decoys, index](Random& /*random*/) {
                                const Frames leads = decoys.at(index).leads;
                                return leads.size() == 0
                                           ? SurfaceBeats()
                                           : findSurfaceBeats(leads, windowClock.rateHz);
                            }});
        examples.push_back({SurfaceRhythm::Unknown, [](Random& random) {
                                return variedEcg(drawWaveforms(random), random);
                            }});
    }
}

/// By coordinate descent on the log loss.
void calibrate(RhythmForest& model, const std::vector<std::pair<RhythmShares, int>>& heldOut) {
    constexpr std::array commonness{0.45, 0.45, 0.03, 0.07};
    std::array<double, surfaceRhythmCount> counts{};
    for (const auto& [shares, truth] : heldOut)
        ++counts.at(truth);
    const auto loss = [&] {
        // Few examples leave it as it is.
        double sum = 1e-3 * (model.weights.array().log().square().sum() +
                             std::pow(std::log(model.sharpness), 2));
        for (const auto& [shares, truth] : heldOut)
            sum -= commonness.at(truth) / (counts.at(truth) + 20) *
                   std::log(model.calibrated(shares)[truth]);
        return sum;
    };
    const auto improve = [&](auto& value) {
        for (const float factor : {1.04F, 1 / 1.04F}) {
            const double before = loss();
            if (value *= factor; loss() >= before)
                value /= factor;
        }
    };
    for (int round = 0; round < 40; ++round) {
        improve(model.sharpness);
        for (float& weight : model.weights.segment(1, 3))
            improve(weight);
    }
}

} // namespace

std::optional<SurfaceRhythm> labelledRhythm(std::optional<bool> fibrillating,
                                            const Statements& statements) {
    if (fibrillating.value_or(false))
        return statesAnyOf(statements, "AFLT") ? std::nullopt : std::optional(SurfaceRhythm::Af);
    if (statesAnyOf(statements, "AFLT"))
        return SurfaceRhythm::Flutter;
    if (statesAnyOf(statements, "PACE SVTAC"))
        return SurfaceRhythm::Other;
    // That statement leaves open whether the sinus node leads.
    return fibrillating && !statesAnyOf(statements, "SVARR") ? std::optional(SurfaceRhythm::Sinus)
                                                             : std::nullopt;
}

RhythmForest fitRhythmForest(const std::vector<Ecg>& ecgs, const RhythmTraining& training,
                             const Progress& progress) {
    std::vector<RhythmExample> examples;
    addRealExamples(examples, ecgs);
    const std::size_t realCount = examples.size();
    if (realCount < 40)
        throw Error("too few of the ECGs have a rhythm; give codes such as SR and AFIB in a table "
                    "with the columns 'file' and 'label'");
    // The hearts are those of the second step's training, and some more in flutter.
    const int each = training.heartsEach;
    const int sinus = (each + 3) / 4;
    std::vector<Individual> individuals = planIndividuals(
        {{2 * sinus, each, each}, trainingCohort.firstSeed, trainingCohort.seconds});
    for (int index = 0; index < sinus; ++index)
        individuals[sinus + index].settings.rhythm = Rhythm::Flutter;
    loadHearts(individuals, training.workFolder, progress.part(0, 0.3));
    const std::vector<Vest> vests = vestsFrom(standardTorsoCount + 1, each > 0 ? 16 : 0);
    addSimulatedExamples(examples, individuals, vests);
    addDecoyExamples(examples, training.seed);

    std::vector<Eigen::RowVectorXf> features(examples.size());
    runCounted(std::ssize(examples), progress.part(0.3, 0.7), "Taking features", [&](Index index) {
        Random random(training.seed, index);
        if (const SurfaceBeats found = examples[index].record(random); found.leads.size() > 0)
            features[index] = rhythmFeaturesOf(found);
    });
    Frames rows(examples.size(), rhythmFeatureCount);
    std::vector<int> truths;
    for (std::size_t index = 0; index < examples.size(); ++index) {
        if (features[index].size() > 0 && !examples[index].calibrates) {
            rows.row(std::ssize(truths)) = features[index];
            truths.push_back(static_cast<int>(examples[index].rhythm));
        }
    }
    progress(0.7, "Growing the forest");
    RhythmForest model{
        Forest(rows.topRows(std::ssize(truths)), truths, surfaceRhythmCount,
               {.featureShare = 0.12, .depth = 20, .smallestSplit = 0.0006, .treeCount = 120},
               training.seed)};
    std::vector<std::pair<RhythmShares, int>> heldOut;
    for (std::size_t index = 0; index < examples.size(); ++index)
        if (features[index].size() > 0 && examples[index].calibrates)
            heldOut.emplace_back(model.forest.probabilities(features[index]),
                                 static_cast<int>(examples[index].rhythm));
    calibrate(model, heldOut);
    model.provenance = {
        {"version", programVersion()},
        {"seed", std::to_string(training.seed)},
        {"summary",
         fmt::format("{} examples from {} ECGs, {} from {} simulated hearts and decoys", realCount,
                     ecgs.size(), examples.size() - realCount, individuals.size())}};
    return model;
}

} // namespace atrialab
