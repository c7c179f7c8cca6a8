#include "learn/ecg/evaluator_training.h"

#include "base/version.h"
#include "learn/ecg/quality_network.h"
#include "learn/optimiser.h"
#include "learn/trainer.h"

namespace atrialab {
namespace {

constexpr Index qualityBatch = 16; // On each of two threads.
constexpr Index ganBatch = 4;
constexpr Index ganStride = 4;
constexpr Index ganNoises = 8;
constexpr Index ganWidth = 24;

/// The same tensors, with another end to the names of some.
Weights withSuffix(const Weights& weights, const std::string& from, const std::string& to) {
    Weights renamed;
    for (const auto& [name, matrix] : weights)
        renamed[name.ends_with(from) ? name.substr(0, name.size() - from.size()) + to : name] =
            matrix;
    return renamed;
}

Weights firstGanWeights(Random& random) {
    TensorRandom draw(random);
    return {{"hidden.kernel", 0.1 * draw.normal({ganWidth, (2 * ganNoises + ganStride) * 5})},
            {"out.kernel", 0.1 * draw.normal({ganWidth, ecgLeadCount * 2 * ganStride})}};
}

/// [batch, lead, sample]. Its input is noise for each moment, noise for the whole record, and a
/// train of pulses, without which so short a run would find no rhythm.
torch::Tensor runGan(const Weights& weights, Index count, Random& random) {
    constexpr Index length = ecgSampleCount / ganStride;
    Frames pulses = Frames::Zero(count, ecgSampleCount);
    for (auto row : pulses.rowwise()) {
        const Index interval = 50 + random.below(70);
        for (Index sample = random.below(interval); sample < ecgSampleCount; sample += interval)
            row[sample] = 20;
    }
    TensorRandom draw(random);
    const torch::Tensor moments = draw.normal({count, ganNoises, length});
    const torch::Tensor whole = draw.normal({count, ganNoises, 1}).expand_as(moments);
    const torch::Tensor input = torch::cat(
        {moments, whole, toTensor(pulses).view({count, length, ganStride}).transpose(1, 2)}, 1);
    const torch::Tensor hidden = torch::leaky_relu(
        torch::conv1d(input, weights.at("hidden.kernel").view({ganWidth, -1, 5}), {}, 1, 2), 0.2);
    const torch::Tensor leads =
        torch::conv_transpose1d(hidden, weights.at("out.kernel").view({ganWidth, ecgLeadCount, -1}),
                                {}, ganStride, ganStride / 2);
    return leads - leads.mean(2, true);
}

} // namespace

std::vector<Frames> sampleUndertrainedGan(const std::vector<Ecg>& real, Index steps, Index count,
                                          std::uint64_t seed, const Progress& progress) {
    constexpr float usualMv = 0.15F;
    Random first(seed);
    Weights forger = firstGanWeights(first);
    Weights critic = firstQualityWeights(1, first);
    Optimiser forgerOptimiser(forger);
    Optimiser criticOptimiser(critic);
    const auto rate = [](const std::string& /*name*/) { return 0.001; };
    std::vector<Frames> samples;
    for (Index step = 0; step < steps; ++step) {
        progress(static_cast<double>(step) / static_cast<double>(steps), "Training a GAN");
        criticOptimiser.step(
            critic, 2,
            [&](Index isReal) {
                Random random(seed, 1 + 4 * step + isReal);
                std::vector<torch::Tensor> inputs;
                while (isReal != 0 && std::ssize(inputs) < 2 * ganBatch)
                    inputs.push_back(
                        qualityInputOf(real[random.below(std::ssize(real))].millivolts));
                return torch::softplus(
                           isReal != 0 ? -runQualityNetwork(critic, torch::stack(inputs))
                                       : runQualityNetwork(
                                             critic, runGan(forger, 2 * ganBatch, random).detach()))
                    .mean();
            },
            rate);
        forgerOptimiser.step(
            forger, 2,
            [&](Index share) {
                Random random(seed, 3 + 4 * step + share);
                return torch::softplus(-runQualityNetwork(critic, runGan(forger, ganBatch, random)))
                    .mean();
            },
            rate);
        const Index due =
            count * (step + 1 - steps / 2) / (steps - steps / 2) - std::ssize(samples);
        if (due > 0)
            for (const torch::Tensor& leads : runGan(forger, due, first).detach().unbind())
                samples.emplace_back(usualMv * toFrames(leads.t()));
    }
    return samples;
}

void trainEcgEvaluator(QualityExamples examples, Index steps, const Path& workFolder,
                       const Path& output, const Progress& progress) {
    std::vector<std::pair<torch::Tensor, Index>> labelled;
    std::vector<std::size_t> counts;
    double checksum = 0;
    for (Index quality = 0; quality < ecgQualityCount; ++quality) {
        for (const Ecg& ecg : examples.at(quality)) {
            labelled.emplace_back(qualityInputOf(ecg.millivolts), quality);
            checksum += ecg.millivolts.cwiseAbs().mean();
        }
        counts.push_back(examples.at(quality).size());
        examples.at(quality) = {};
    }

    ModelFile model = untrainedEvaluator();
    model.provenance = {{"version", programVersion()},
                        {"planned_steps", std::to_string(steps)},
                        {"data", fmt::format("{} ({:.7g})", fmt::join(counts, ", "), checksum)}};
    std::filesystem::create_directories(workFolder);
    double done = 0;
    for (const int seed : evaluatorSeeds) {
        const auto lossOf = [&](const Weights& weights, Index step, Index share) {
            Random random(seed, 1 + 2 * step + share);
            std::vector<torch::Tensor> inputs;
            std::vector<Index> truths;
            while (std::ssize(inputs) < qualityBatch) {
                const auto [input, quality] = random.pick(labelled);
                inputs.push_back(input);
                truths.push_back(quality);
            }
            TensorRandom draw(random);
            return torch::cross_entropy_loss(
                runQualityNetwork(withSuffix(weights, ".matrix", ".kernel"), torch::stack(inputs),
                                  &draw),
                torch::tensor(truths));
        };
        // It shares its tensors with `model`. As matrices, the kernels are trained by Muon.
        ModelFile member{
            "ecg-evaluator-member-2",
            withSuffix(weightsUnder(evaluatorPrefix(seed), model.weights), ".kernel", ".matrix"),
            model.provenance};
        const double share = 1.0 / evaluatorSeeds.size();
        train(member, {workFolder / fmt::format("checkpoint-{}.h5", seed), steps, 2, 0.008}, lossOf,
              progress.part(done, done + share));
        done += share;
        // In use, real ECGs are far commoner than in the set.
        constexpr double realOdds = 2.5;
        member.weights.at("dense.bias")
            .detach()
            .select(1, static_cast<Index>(EcgQuality::Real))
            .add_(std::log(realOdds));
    }
    writeModel(output, model);
}

} // namespace atrialab
