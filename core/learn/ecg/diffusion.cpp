#include "learn/ecg/diffusion.h"

namespace atrialab {
namespace {

/// Those beyond hold under a microvolt each.
Index sketchComponentCount(const StageSettings& settings) {
    return settings.firstArchitecture ? 512 : 640;
}

/// A trace is a row of blocks of this many samples, which share a Gaussian.
constexpr Index traceBlockRows = 8;

template <typename Parts>
auto& partFor(EcgStage stage, Parts& parts) {
    return stage == EcgStage::Beat ? parts.sketch : parts.trace;
}

torch::Tensor withoutClass(const torch::Tensor& labels, const torch::Tensor& kept) {
    torch::Tensor changed = labels.clone();
    for (const Span span : diagnosisLabels())
        changed.slice(1, span.first, span.end).mul_(kept);
    return changed;
}

} // namespace

Diffusion::Diffusion(EcgStage stage, const StageSettings& settings, Random& random)
    : stage_(stage), settings_(settings), s4_(stage, settings) {
    network = s4_.firstWeights(random);
    const Index components = std::min(blockSize(), sketchComponentCount(settings));
    gaussian = {{"mean", torch::zeros({1, blockSize()})},
                {"axes", torch::eye(components, blockSize())},
                {"deviations", torch::ones({1, components})}};
}

Index Diffusion::blockSize() const {
    return independentLeadCount * (stage_ == EcgStage::Beat ? s4_.rowCount() : traceBlockRows);
}

void Diffusion::fitGaussian(const std::vector<const EcgParts*>& examples) {
    constexpr std::size_t batch = 256;
    torch::Tensor sum = torch::zeros({1, blockSize()}, torch::kDouble);
    torch::Tensor products = torch::zeros({blockSize(), blockSize()}, torch::kDouble);
    Index count = 0;
    for (std::size_t first = 0; first < examples.size(); first += batch) {
        std::vector<Frames> parts;
        for (std::size_t index = first; index < std::min(first + batch, examples.size()); ++index)
            parts.push_back(partFor(stage_, *examples[index]));
        const torch::Tensor blocks = stacked(parts).view({-1, blockSize()}).to(torch::kDouble);
        sum += blocks.sum(0, true);
        products.addmm_(blocks.t(), blocks);
        count += blocks.size(0);
    }
    const torch::Tensor mean = sum / count;
    const auto [variances, axes] = torch::linalg_eigh(products / count - mean.t().mm(mean));
    const Index kept = gaussian.at("axes").size(0);
    gaussian.at("mean").copy_(mean);
    gaussian.at("axes").copy_(axes.t().flip(0).narrow(0, 0, kept));
    gaussian.at("deviations").copy_(variances.flip(0).narrow(0, 0, kept).clamp_min(1e-6).sqrt());
}

/// [batch, 1, component]. The noise levels crowd where the components' deviations lie.
torch::Tensor Diffusion::anglesAt(const torch::Tensor& time) const {
    const torch::Tensor& deviations = gaussian.at("deviations");
    const auto large = deviations.max().item<double>();
    const auto small = deviations.median().item<double>();
    const torch::Tensor level =
        std::sqrt(large * small) *
        (time * (pi / 2)).tan().pow(std::max(1.0, std::log(large / small) / 3.5));
    return (level / deviations).atan().unsqueeze(1);
}

S4Input Diffusion::conditionsOf(const std::vector<const EcgParts*>& batch) const {
    std::vector<Frames> labels;
    std::vector<Frames> guides;
    for (const EcgParts* parts : batch) {
        labels.emplace_back(parts->labels(stage_).head(s4_.labelCount()));
        if (stage_ == EcgStage::Trace)
            guides.push_back(parts->guide);
    }
    return {.guide = guides.empty() ? torch::Tensor() : stacked(guides),
            .labels = stacked(labels).squeeze(2)};
}

/// `noisy` and the result are [batch, block, component].
torch::Tensor Diffusion::change(const Weights& weights, const std::vector<torch::Tensor>& responses,
                                S4Input input, const torch::Tensor& noisy,
                                TensorRandom* random) const {
    const torch::Tensor& axes = gaussian.at("axes");
    const auto seriesOf = [&](const torch::Tensor& components) {
        return components.matmul(axes).view({noisy.size(0), s4_.rowCount(), -1});
    };
    input.noisy = seriesOf(noisy);
    input.estimate = seriesOf(noisy * (anglesAt(input.time).cos() * gaussian.at("deviations")));
    return s4_.run(weights, responses, input, random)
        .reshape({noisy.size(0), -1, blockSize()})
        .matmul(axes.t());
}

torch::Tensor Diffusion::loss(const Weights& weights, const std::vector<const EcgParts*>& batch,
                              Random& random) const {
    TensorRandom draw(random);
    const Index count = std::ssize(batch);
    std::vector<Frames> parts;
    parts.reserve(batch.size());
    for (const EcgParts* example : batch)
        parts.push_back(partFor(stage_, *example));
    const torch::Tensor clean =
        (stacked(parts).view({count, -1, blockSize()}) - gaussian.at("mean"))
            .matmul(gaussian.at("axes").t()) /
        gaussian.at("deviations");
    S4Input input = conditionsOf(batch);
    if (stage_ == EcgStage::Beat)
        input.labels = withoutClass(input.labels, draw.uniform({count, 1}) > 0.1);
    // One level from each equal part of the range, which steadies the gradient.
    const torch::Tensor spread =
        (torch::arange(count).unsqueeze(1) + draw.uniform({count, 1})) / count;
    const int levels = settings_.diffusionSteps;
    input.time = ((spread * levels).floor().clamp_max(levels - 1) + 0.5) / levels;

    const torch::Tensor angles = anglesAt(input.time);
    const torch::Tensor cosines = angles.cos();
    const torch::Tensor sines = angles.sin();
    const torch::Tensor noise = draw.normal(clean.sizes());
    const torch::Tensor errors =
        change(weights, s4_.responsesOf(weights), input, cosines * clean + sines * noise, &draw) -
        (cosines * noise - sines * clean);
    // An error matters as far as its component moves at this level.
    const torch::Tensor moving = (sines * cosines).square();
    return (errors.square() * (moving / moving.mean(2, true))).mean();
}

void Diffusion::sample(std::vector<EcgParts>& ecgs, std::vector<Random>& randoms, int steps,
                       double guidance) const {
    const torch::NoGradGuard noGradients;
    const Index count = std::ssize(ecgs);
    const Index blocks = s4_.rowCount() * independentLeadCount / blockSize();
    std::vector<const EcgParts*> batch;
    std::vector<torch::Tensor> noises;
    for (Index index = 0; index < count; ++index) {
        batch.push_back(&ecgs[index]);
        noises.push_back(
            TensorRandom(randoms[index]).normal({blocks, gaussian.at("axes").size(0)}));
    }
    const S4Input conditions = conditionsOf(batch);
    const std::vector<torch::Tensor> responses = s4_.responsesOf(network);
    const int levels = settings_.diffusionSteps;
    steps = std::min(steps, levels);
    const auto timeAt = [&](int step) {
        const double level = std::ceil(levels * (1 - static_cast<double>(step) / steps) - 1e-9);
        return torch::full({count, 1}, std::max(0.0, level - 0.5) / levels, torch::kFloat);
    };

    torch::Tensor values = torch::stack(noises);
    torch::Tensor lastChange;
    torch::Tensor lastTurn;
    for (int step = 0; step < steps; ++step) {
        S4Input input = conditions;
        input.time = timeAt(step);
        torch::Tensor now = change(network, responses, input, values, nullptr);
        if (guidance != 1) {
            input.labels = withoutClass(input.labels, torch::zeros({1}));
            now = change(network, responses, input, values, nullptr).lerp(now, guidance);
        }
        const torch::Tensor turn = anglesAt(timeAt(step + 1)) - anglesAt(input.time);
        // A component that has hardly moved yet gives no trend to go on.
        const torch::Tensor trend =
            step == 0 ? torch::zeros({1})
                      : (turn / (2 * lastTurn - 1e-9)).clamp(0, 0.75) * (now - lastChange);
        values += turn * (now + trend);
        lastChange = now;
        lastTurn = turn;
    }
    const torch::Tensor series =
        (values * gaussian.at("deviations")).matmul(gaussian.at("axes")) + gaussian.at("mean");
    if (!series.isfinite().all().item<bool>())
        throw Error("the generator gave values that are no numbers; its weights seem damaged");
    for (Index index = 0; index < count; ++index) {
        Frames& part = partFor(stage_, ecgs[index]);
        part.setZero(shapeOf(stage_, false).rows, independentLeadCount);
        part.topRows(s4_.rowCount()) = toFrames(series[index].view({-1, independentLeadCount}));
    }
}

} // namespace atrialab
