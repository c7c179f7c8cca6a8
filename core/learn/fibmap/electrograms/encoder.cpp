#include "learn/fibmap/electrograms/encoder.h"

#include "base/parallel.h"
#include "learn/fibmap/electrograms/phase_loss.h"

namespace atrialab {
namespace {

constexpr Index encoderWidth = 48;
constexpr Index encoderHiddenWidth = 64;
constexpr std::array<Index, 8> dilations{1, 2, 4, 8, 16, 4, 2, 1};

std::string encoderLayer(std::size_t block, const char* part) {
    return fmt::format("encoder.block{}.{}", block, part);
}

} // namespace

Weights untrainedEncoder(Random& random) {
    Weights weights;
    const auto add = [&](const std::string& name, Index inputs, Index outputs, double gain) {
        addMatrix(weights, name, inputs, outputs, gain, random);
    };
    add("encoder.input", Electrograms::featureCount, encoderWidth, 1);
    for (std::size_t block = 0; block < dilations.size(); ++block) {
        add(encoderLayer(block, "in"), 3 * encoderWidth, encoderHiddenWidth, 1);
        addBias(weights, encoderLayer(block, "in"));
        add(encoderLayer(block, "out"), encoderHiddenWidth, encoderWidth, 0.3);
    }
    add("encoder.output", encoderWidth, 5, 0.3);
    addBias(weights, "encoder.output");
    return weights;
}

torch::Tensor runEncoder(const Weights& weights, const torch::Tensor& features,
                         Index stretchCount) {
    torch::Tensor state = applyLinear(weights, "encoder.input", features);
    const Index rows = state.size(0);
    for (std::size_t block = 0; block < dilations.size(); ++block) {
        const Index shift = dilations[block] * stretchCount;
        const torch::Tensor padded = torch::constant_pad_nd(state, {0, 0, shift, shift});
        const torch::Tensor taps =
            torch::cat({padded.narrow(0, 0, rows), state, padded.narrow(0, 2 * shift, rows)}, 1);
        state = state + applyLinear(weights, encoderLayer(block, "out"),
                                    applyLinear(weights, encoderLayer(block, "in"), taps).relu_());
    }
    return (0.25 * applyLinear(weights, "encoder.output", state)).t().contiguous().cpu();
}

std::vector<PhaseTrace> encode(const Weights& weights, const Electrograms& electrograms) {
    constexpr Index windowFrames = 1000;
    constexpr Index reach = std::accumulate(dilations.begin(), dilations.end(), Index{0});
    std::vector<PhaseTrace> traces(electrograms.pieces.size());
    parallelFor(std::ssize(traces), [&](Index index) {
        const torch::NoGradGuard inference;
        const Electrograms::Piece& piece = electrograms.pieces[index];
        Frames outputs(5, piece.frames.size());
        for (Index first = piece.frames.first; first < piece.frames.end; first += windowFrames) {
            const Span window = overlap({first, first + windowFrames}, piece.frames);
            const Span wider = overlap({window.first - reach, window.end + reach}, piece.frames);
            const torch::Tensor read =
                runEncoder(weights, viewOf(electrograms.featuresOf(piece, wider)), 1);
            read[4] = errorMsOf(read[4]);
            outputs.middleCols(first - piece.frames.first, window.size()) =
                toFrames(read).middleCols(first - wider.first, window.size());
        }
        const auto phasors = [&](Index row) -> Eigen::VectorXcf {
            return (outputs.row(row) + Phasor(0, 1) * outputs.row(row + 1)).transpose();
        };
        traces[index] = {piece.channel, piece.bipolar, piece.frames,
                         phasors(0),    phasors(2),    outputs.row(4).transpose()};
    });
    return traces;
}

} // namespace atrialab
