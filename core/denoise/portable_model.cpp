#include "denoise/portable_model.h"

#include "denoise/skip_vae.h"
#include "io/hdf5/hdf5.h"
#include "io/shipped_models.h"

#include <map>

namespace atrialab {
namespace {

struct EigenAlgebra {
    using Matrix = Frames;

    const Frames& weight(const std::string& name, Index rows, Index width) const {
        const auto found = weights.find(name);
        if (found == weights.end() || found->second.rows() != rows || found->second.cols() != width)
            throw Error("{}: the weights '{}' are damaged; restore the file from a copy",
                        shippedDenoiserPath().string(), name);
        return found->second;
    }

    Frames biased(const std::string& name, const Frames& input) const {
        return input.rowwise() + weight(name + ".bias", 1, input.cols()).row(0);
    }
    Frames linear(const std::string& name, const Frames& input, Index width,
                  double /*gain*/) const {
        return biased(name, input * weight(name + ".matrix", input.cols(), width));
    }
    static Frames regrouped(const Frames& input, Index width) {
        return Eigen::Map<const Frames>(input.data(), input.size() / width, width);
    }
    static Frames withNeighbours(const Frames& input, Index steps) {
        const Index width = input.cols();
        Frames wide = Frames::Zero(input.rows(), 3 * width);
        wide.middleCols(width, width) = input;
        for (Index first = 0; first < input.rows(); first += steps) {
            wide.block(first + 1, 0, steps - 1, width) = input.middleRows(first, steps - 1);
            wide.block(first, 2 * width, steps - 1, width) = input.middleRows(first + 1, steps - 1);
        }
        return wide;
    }
    static Frames sampled(const Frames& mean, const Frames& /*logVariance*/) { return mean; }
    static Frames columns(const Frames& input, Index first, Index count) {
        return input.middleCols(first, count);
    }
    static Frames relu(const Frames& input) { return input.cwiseMax(0.0F); }
    static Frames sigmoid(const Frames& input) { return input.array().logistic(); }
    static Frames product(const Frames& left, const Frames& right) {
        return left.cwiseProduct(right);
    }

    std::map<std::string, Frames> weights;
};

} // namespace

Path shippedDenoiserPath() {
    return shippedModel("denoiser.h5");
}

Path shippedPaperDenoiserPath() {
    return shippedModel("denoiser-paper.h5");
}

WindowModel portableDenoiser() {
    const auto algebra = std::make_shared<EigenAlgebra>();
    readHdf5(shippedDenoiserPath(), [&](const Hdf5Group& root) {
        const Hdf5Group weights = root.child("weights");
        for (const std::string& name : weights.childNames())
            algebra->weights[name] = weights.array<float>(name);
    });
    return [algebra](const PreparedWindows& windows) {
        const SkipVae network(*algebra);
        const auto output = network(stackedPatches(windows));
        return CleanedWindows{output.clean, usualSpread * network.logSpread(output).array().exp()};
    };
}

} // namespace atrialab
