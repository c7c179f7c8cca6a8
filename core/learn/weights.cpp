#include "learn/weights.h"

#include "base/fingerprint.h"
#include "io/study/study_groups.h"

namespace atrialab {
namespace {

constexpr const char* modelFormat = "atrialab-model";

std::string architectureIn(const Hdf5Group& root) {
    if (!root.hasAttribute("format") || root.text("format") != modelFormat)
        throw Error("this is not an AtriaLab model; make one with 'atrialab-cli train'");
    return root.text("architecture");
}

} // namespace

Weights copyOf(const Weights& weights) {
    Weights copy;
    for (const auto& [name, matrix] : weights)
        copy[name] = matrix.detach().clone().requires_grad_();
    return copy;
}

void follow(Weights& mean, const Weights& latest) {
    constexpr double stepsRemembered = 20;
    for (auto& [name, matrix] : mean)
        matrix.detach().lerp_(latest.at(name).detach(), 1 / stepsRemembered);
}

Weights onDevice(Weights weights, const std::string& device) {
    if (device.starts_with("cuda") && !at::hasCUDA())
        throw Error("the LibTorch that this program was built with has no CUDA, or finds no GPU; "
                    "leave out --device, or build against a LibTorch with CUDA");
    try {
        for (auto& [name, matrix] : weights)
            matrix = matrix.to(torch::Device(device));
    } catch (const c10::Error& failure) {
        throw Error("the device '{}' cannot be used: {}", device, failure.msg());
    }
    return weights;
}

void addMatrix(Weights& weights, const std::string& name, Index inputs, Index outputs, double gain,
               Random& random) {
    const double spread = gain / std::sqrt(static_cast<double>(inputs));
    weights[name + ".matrix"] = toTensor(Frames::NullaryExpr(
        inputs, outputs, [&] { return static_cast<float>(spread * random.normal()); }));
}

void addBias(Weights& weights, const std::string& name) {
    weights[name + ".bias"] = torch::zeros({1, weights.at(name + ".matrix").size(1)});
}

torch::Tensor applyLinear(const Weights& weights, const std::string& name,
                          const torch::Tensor& input) {
    const torch::Tensor& matrix = weights.at(name + ".matrix");
    const torch::Tensor product = input.to(matrix.device()).matmul(matrix);
    const auto bias = weights.find(name + ".bias");
    return bias == weights.end() ? product : product + bias->second;
}

torch::Tensor viewOf(const Frames& matrix) {
    return torch::from_blob(const_cast<float*>(matrix.data()), {matrix.rows(), matrix.cols()});
}

torch::Tensor toTensor(const Frames& matrix) {
    torch::Tensor tensor = torch::empty({matrix.rows(), matrix.cols()});
    std::copy_n(matrix.data(), matrix.size(), tensor.data_ptr<float>());
    return tensor;
}

Frames toFrames(const torch::Tensor& matrix) {
    const torch::Tensor dense = matrix.detach().cpu().contiguous();
    return Eigen::Map<const Frames>(dense.data_ptr<float>(), dense.size(0), dense.size(1));
}

std::string fingerprintOf(const Path& path) {
    return fmt::format("{} ({:016x})", path.filename().string(), fnv1a(readBytes(path)));
}

void writeModel(const Path& path, const ModelFile& model) {
    createHdf5(path, [&](const Hdf5Group& root) {
        root.set("format", modelFormat);
        root.set("architecture", model.architecture);
        writeProvenance(root, model.provenance);
        const Hdf5Group group = root.addChild("weights");
        for (const auto& [name, matrix] : model.weights)
            group.setArray(name, toFrames(matrix));
    });
}

std::string architectureOf(const Path& path) {
    std::string architecture;
    readHdf5(path, [&](const Hdf5Group& root) { architecture = architectureIn(root); });
    return architecture;
}

ModelFile readModel(const Path& path, const ModelFile& expected) {
    ModelFile model{expected.architecture};
    readHdf5(path, [&](const Hdf5Group& root) {
        if (architectureIn(root) != expected.architecture)
            throw Error("this is a model of the kind '{}', and '{}' is needed",
                        root.text("architecture"), expected.architecture);
        model.provenance = readProvenance(root);
        for (const auto& [name, like] : expected.weights) {
            const Frames matrix = root.child("weights").array<float>(name, like.size(1));
            // A matrix that is expected without rows may have any number.
            if ((like.size(0) > 0 && matrix.rows() != like.size(0)) || !matrix.allFinite())
                throw Error("the weights '{}' are damaged; restore the file from a copy", name);
            model.weights[name] = toTensor(matrix);
        }
    });
    return model;
}

} // namespace atrialab
