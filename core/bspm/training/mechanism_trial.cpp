#include "bspm/training/mechanism_trial.h"

#include "base/counted_tasks.h"
#include "bspm/body_surface.h"
#include "bspm/training/lead_setup.h"

namespace atrialab {

std::vector<RhythmTrial> evaluateMechanism(const std::vector<Individual>& individuals,
                                           const Classifiers& models, const RealInterference& real,
                                           std::uint64_t seed, const Progress& progress) {
    struct Way {
        const char* name;
        double seconds;
        bool ventricles = false;
        std::optional<float> recordedNoise;
    };
    std::vector<Way> ways{{"4 s", 4}, {"8 s", 8}};
    ways.push_back(real.ventricles.empty() ? Way{"8 s, QRST", 8, true}
                                           : Way{"4 s, real QRST", 4, true});
    if (!real.noises.empty())
        ways.push_back({"8 s, recorded noise", 8, false, 0.5F});

    const std::vector<Vest> vests = vestsFrom(1, standardTorsoCount);
    std::vector<RhythmTrial> trials;
    for (const Way& way : ways) {
        const double done = static_cast<double>(trials.size()) / static_cast<double>(ways.size());
        std::vector<RhythmPrediction> predictions(individuals.size());
        const auto classify = [&](Index index) {
            Random random(seed, 100 + index);
            HeartSources heart = individuals[index].heart;
            const Index count = windowClock.samplesIn(way.seconds);
            heart.atrium.conservativeResize(count, Eigen::NoChange);
            heart.ventricles.conservativeResize(count);
            if (way.ventricles)
                heart.realVentricles = real.drawVentricles(random);
            LeadSetup setup{
                .signalToNoiseDb = 10, .noiseFollowsLead = true, .ventricles = way.ventricles};
            if (way.recordedNoise)
                setup.recordedNoise =
                    *way.recordedNoise * real.drawNoise(count, setup.leadCount, random);
            const Vest& vest = vests[index % standardTorsoCount];
            const Frames leads = recordLeads(heart, vest, setup, way.seconds, random);
            const RhythmVerdict verdict =
                classifyRecording(vestRecording(leads, vest.torso(), {}), models).overall;
            predictions[index] = {individuals[index].label, verdict.rhythm, verdict.probabilities};
        };
        runCounted(std::ssize(individuals),
                   progress.part(done, done + 1 / static_cast<double>(ways.size())), "Classifying",
                   classify);
        trials.push_back({"Both steps, between the two kinds of AF, at 10 dB in each lead",
                          way.name, "", predictions});
    }
    return trials;
}

} // namespace atrialab
