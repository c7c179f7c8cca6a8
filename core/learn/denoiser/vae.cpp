#include "learn/denoiser/vae.h"

#include "denoise/portable_model.h"
#include "denoise/skip_vae.h"
#include "io/hdf5/hdf5.h"

namespace atrialab {
namespace {

constexpr const char* paperVaeName = "map-paper-vae-1";
constexpr const char* firstSkipVaeName = "map-skip-vae-1";

torch::Tensor normalTensor(Index rows, Index columns, double spread, Random& random) {
    return toTensor(Frames::NullaryExpr(
        rows, columns, [&] { return static_cast<float>(spread * random.normal()); }));
}

/// What `SkipVae` needs, on tensors.
struct TorchAlgebra {
    using Matrix = torch::Tensor;

    /// While `creating`, a weight that is asked for is drawn, so a network's first run defines it.
    const Matrix& weight(const std::string& name, Index rows, Index width, double spread) {
        if (creating && !weights.contains(name))
            weights[name] = normalTensor(rows, width, spread, *random);
        return weights.at(name);
    }
    const Matrix& bias(const std::string& name, Index width) {
        return weight(name + ".bias", 1, width, 0);
    }
    const Matrix& matrix(const std::string& name, Index inputs, Index width, double gain) {
        return weight(name + ".matrix", inputs, width,
                      gain / std::sqrt(static_cast<double>(inputs)));
    }

    Matrix biased(const std::string& name, const Matrix& input) {
        return input + bias(name, input.size(1));
    }
    Matrix linear(const std::string& name, const Matrix& input, Index width, double gain) {
        const Matrix& factors = matrix(name, input.size(1), width, gain);
        return torch::addmm(bias(name, width), input, factors);
    }
    static Matrix regrouped(const Matrix& input, Index width) { return input.reshape({-1, width}); }
    static Matrix withNeighbours(const Matrix& input, Index steps) {
        const Matrix own = input.view({-1, steps, input.size(1)});
        return torch::cat({torch::constant_pad_nd(own, {0, 0, 1, -1}), own,
                           torch::constant_pad_nd(own, {0, 0, -1, 1})},
                          2)
            .view({input.size(0), -1});
    }
    Matrix sampled(const Matrix& mean, const Matrix& logVariance) {
        if (random == nullptr)
            return mean;
        // Starting narrow lets the decoder learn to use the latent values at all.
        const Matrix bounded = (logVariance - 4).clamp(-12, 4);
        divergence = 0.5 * (mean.square() + bounded.exp() - 1 - bounded).sum(1).mean();
        return mean + (0.5 * bounded).exp() * normalTensor(mean.size(0), mean.size(1), 1, *random);
    }
    static Matrix columns(const Matrix& input, Index first, Index count) {
        return input.narrow(1, first, count);
    }
    static Matrix relu(const Matrix& input) { return input.relu_(); }
    static Matrix sigmoid(const Matrix& input) { return input.sigmoid(); }
    static Matrix product(const Matrix& left, const Matrix& right) { return left * right; }

    Weights weights;
    Random* random = nullptr;
    bool creating = false;
    Matrix divergence;
};

/// Ruipérez-Campillo et al.: six convolutions, two linear layers for 32 latent values, and a
/// mirrored decoder. The paper gives no widths, kernels or strides; these are ours.
torch::Tensor runPaperVae(TorchAlgebra& on, const PreparedWindows& windows) {
    constexpr std::array<Index, 7> widths{1, 16, 32, 32, 64, 64, 64};
    constexpr Index taps = 5;
    constexpr double slope = 0.1;
    Frames plain(std::ssize(windows), windowMs);
    for (Index row = 0; row < plain.rows(); ++row)
        plain.row(row) = windows[row].plain;
    const auto kernelOf = [&](const std::string& name, Index layer) {
        return on.matrix(name, widths[layer] * taps, widths[layer + 1], 1.2)
            .t()
            .reshape({widths[layer + 1], widths[layer], taps});
    };
    torch::Tensor features = toTensor(plain).unsqueeze(1);
    std::vector<Index> lengths;
    for (Index layer = 0; layer < 6; ++layer) {
        const std::string name = fmt::format("encode{}", layer);
        lengths.push_back(features.size(2));
        const torch::Tensor kernel = kernelOf(name, layer);
        features = torch::leaky_relu(
            torch::conv1d(features, kernel, on.bias(name, widths[layer + 1]).view(-1), 2, taps / 2),
            slope);
    }
    const torch::Tensor flat = features.flatten(1);
    const torch::Tensor mean = on.linear("latent.mean", flat, latentCount, 1);
    const torch::Tensor latent =
        on.sampled(mean, on.linear("latent.spread", flat, latentCount, 0.2));
    features = on.linear("latent.out", latent, flat.size(1), 1).view_as(features);
    for (Index layer = 5; layer >= 0; --layer) {
        const std::string name = fmt::format("decode{}", layer);
        const torch::Tensor kernel = kernelOf(name, layer);
        features = torch::conv_transpose1d(torch::leaky_relu(features, slope), kernel,
                                           on.bias(name, widths[layer]).view(-1), 2, taps / 2,
                                           1 - lengths[layer] % 2);
    }
    return features.squeeze(1);
}

VaeOutput runForm(VaeForm form, TorchAlgebra& algebra, const PreparedWindows& windows) {
    if (form == VaeForm::Paper)
        return {runPaperVae(algebra, windows)};
    const SkipVae network(algebra);
    const auto output = network(toTensor(stackedPatches(windows)));
    const bool statesSpread = algebra.creating || algebra.weights.contains("doubt.in.matrix");
    return {output.clean, statesSpread ? network.logSpread(output) : torch::Tensor()};
}

Frames borrowedSpread(const Frames& clean, const CleanedWindows& shipped) {
    Frames apart = clean - shipped.clean;
    apart.colwise() -= apart.rowwise().mean().eval();
    Frames spread = shipped.spread;
    for (Index first = 0; first < windowMs; first += spreadStepMs) {
        auto step = spread.col(first / spreadStepMs).array();
        step = (step.square() + apart.middleCols(first, std::min(spreadStepMs, windowMs - first))
                                    .rowwise()
                                    .mean()
                                    .array()
                                    .square())
                   .sqrt();
    }
    return spread;
}

} // namespace

ModelFile untrainedVae(VaeForm form, std::uint64_t seed) {
    Random random(seed);
    TorchAlgebra algebra{.random = &random, .creating = true};
    runForm(form, algebra, {PreparedWindow(Signal::Zero(windowMs))});
    return {form == VaeForm::Paper ? paperVaeName : skipVaeName, algebra.weights};
}

VaeForm formOf(const ModelFile& model) {
    return model.architecture == paperVaeName ? VaeForm::Paper : VaeForm::Skip;
}

ModelFile readVae(const Path& path) {
    ModelFile stated;
    readHdf5(path, [&](const Hdf5Group& root) {
        if (root.hasAttribute("architecture"))
            stated.architecture = root.text("architecture");
    });
    ModelFile expected = untrainedVae(formOf(stated), 0);
    if (stated.architecture == firstSkipVaeName) {
        expected.architecture = firstSkipVaeName;
        std::erase_if(expected.weights,
                      [](const auto& entry) { return entry.first.starts_with("doubt."); });
    }
    return readModel(path, expected);
}

ModelFile inLatestArchitecture(ModelFile model, std::uint64_t seed) {
    ModelFile latest = untrainedVae(formOf(model), seed);
    model.architecture = latest.architecture;
    model.weights.merge(latest.weights);
    return model;
}

VaeOutput runVae(VaeForm form, const Weights& weights, const PreparedWindows& windows,
                 Random* random) {
    TorchAlgebra algebra{weights, random};
    VaeOutput output = runForm(form, algebra, windows);
    output.divergence = algebra.divergence;
    return output;
}

WindowModel windowModelOf(const ModelFile& model) {
    const WindowModel shipped =
        model.architecture == skipVaeName ? WindowModel() : portableDenoiser();
    return [form = formOf(model), weights = copyOf(model.weights),
            shipped](const PreparedWindows& windows) {
        const torch::NoGradGuard inference;
        const VaeOutput output = runVae(form, weights, windows, nullptr);
        const Frames clean = toFrames(output.clean);
        return CleanedWindows{clean, shipped ? borrowedSpread(clean, shipped(windows))
                                             : toFrames(usualSpread * output.logSpread.exp())};
    };
}

LoadedDenoiser loadDenoiser(const Path& path) {
    const Path chosen = path.empty() ? shippedDenoiserPath()
                        : path == "paper" && !std::filesystem::is_regular_file(path)
                            ? shippedPaperDenoiserPath()
                            : path;
    return {windowModelOf(readVae(chosen)), fingerprintOf(chosen)};
}

} // namespace atrialab
