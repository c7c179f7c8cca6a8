#include "cohort/sampling.h"

#include "signal/cycle.h"

#include <numeric>

namespace atrialab {
namespace {

Eigen::VectorXf distancesFrom(const NodeSpace& space, Index node) {
    return (space.rowwise() - space.row(node)).rowwise().norm();
}

std::vector<int> patchAround(const NodeSpace& space, Index centre, Index count) {
    const Eigen::VectorXf distances = distancesFrom(space, centre);
    std::vector<int> nodes(space.rows());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::ranges::stable_sort(nodes, {}, [&](int node) { return distances[node]; });
    nodes.resize(std::min(count, space.rows()));
    return nodes;
}

/// Each as far from the earlier ones as can be.
std::vector<int> spreadNodes(const NodeSpace& space, Index count, Random& random) {
    std::vector<int> nodes{static_cast<int>(random.below(space.rows()))};
    Eigen::VectorXf gaps = distancesFrom(space, nodes[0]);
    while (std::ssize(nodes) < count) {
        gaps.maxCoeff(&nodes.emplace_back());
        gaps = gaps.cwiseMin(distancesFrom(space, nodes.back()));
    }
    return nodes;
}

std::vector<int> fixedSites(const NodeSpace& space, Sampling::Layout layout, Index count,
                            Random& random) {
    if (layout == Sampling::Layout::Even)
        return spreadNodes(space, count, random);
    std::vector<int> nodes = random.permutation(space.rows());
    if (layout == Sampling::Layout::Regional)
        nodes = random.shuffled(patchAround(space, nodes[0], count * (2 + random.below(6))));
    nodes.resize(count);
    return nodes;
}

/// The signal at fractional frames.
template <typename Where>
Signal resampled(const Signal& signal, Index count, const Where& frameOf) {
    return Signal::NullaryExpr(count, [&](Index sample) {
        const double frame =
            std::clamp<double>(frameOf(sample), 0, static_cast<double>(signal.size()) - 1.001);
        const auto before = static_cast<Index>(frame);
        const auto share = static_cast<float>(frame - static_cast<double>(before));
        return (1 - share) * signal[before] + share * signal[before + 1];
    });
}

/// [frame, node]: a delay in frames that differs smoothly over the wall, and changes over seconds.
Frames driftingDelays(const Mesh& mesh, Index frameCount, Random& random) {
    const Eigen::ArrayXf frames =
        Eigen::ArrayXf::LinSpaced(frameCount, 0, static_cast<float>(frameCount));
    const double size = random.logUniform(0.5, 5);
    Frames delays = Frames::Zero(frameCount, mesh.vertexCount());
    for (int wave = 0; wave < 4; ++wave) {
        // The first moves the whole chamber, as a changing rate does.
        const Vec3 radiansPerMm = Vec3::NullaryExpr([&] { return random.normal(); }).eval() *
                                  (wave == 0 ? 0 : random.logUniform(0.015, 0.05));
        const double offset = random.uniform(0, 2 * pi);
        const Signal overWall = Signal::NullaryExpr(mesh.vertexCount(), [&](Index node) {
            return static_cast<float>(size *
                                      std::sin(radiansPerMm.dot(mesh.vertices[node]) + offset));
        });
        const auto radiansPerFrame = static_cast<float>(2 * pi / random.logUniform(600, 6000));
        delays += (radiansPerFrame * frames + static_cast<float>(random.uniform(0, 2 * pi)))
                      .sin()
                      .matrix() *
                  overWall.transpose();
    }
    return delays;
}

/// Squarer, spikier or blunter, for values from 0 to 1.
void reshape(Frames& values, Random& random) {
    if (random.chance(0.25)) { // A short pulse from each upstroke, and a long rest.
        const Index pulse = 2 + random.below(7);
        for (Index frame = values.rows() - 1; frame >= 0; --frame)
            values.row(frame) =
                (values.row(frame) - values.row(std::max<Index>(0, frame - pulse))).cwiseMax(0);
        values /= values.maxCoeff() + 1e-6F;
    }
    if (random.chance(0.4)) {
        const auto bend = static_cast<float>(random.logUniform(0.3, 3));
        values = values.array() / (values.array() + bend * (1 - values.array()));
    }
    if (random.chance(0.3)) {
        const auto steepness = static_cast<float>(random.uniform(2, 10));
        values =
            (steepness * (values.array() - static_cast<float>(random.uniform(0.3, 0.6)))).tanh();
    }
    if (random.chance(0.25)) { // A slow sensor, or a dye.
        const auto memory = static_cast<float>(random.uniform(0.2, 0.7));
        for (Index frame = 1; frame < values.rows(); ++frame)
            values.row(frame) += memory * (values.row(frame - 1) - values.row(frame));
    }
    if (random.chance(0.06))
        values = -values;
}

} // namespace

ReconstructionInput sampleInput(const SurfaceMap& truth, const NodeSpace& space,
                                const Sampling& sampling, Random& random) {
    const Index frameCount = truth.frameCount();
    const Index count =
        std::max<Index>(3, std::lround(sampling.coverage * static_cast<double>(space.rows())));
    const auto first = truth.values.topRows(std::min<Index>(100, frameCount)).array();
    const double noise = sampling.noise * std::sqrt((first - first.mean()).square().mean());
    ActivationWaveforms activations{truth.timeline, frameCount};
    std::vector<Signal> waveforms;
    const auto measure = [&](const std::vector<int>& nodes, Span frames) {
        for (const int node : nodes) {
            Signal& waveform =
                waveforms.emplace_back(truth.values.col(node).segment(frames.first, frames.size()));
            for (Index frame = 0; noise > 0 && frame < frames.size(); ++frame)
                waveform[frame] += static_cast<float>(noise * random.normal());
            activations.stretches.push_back({node, frames.first, waveform});
        }
    };

    if (sampling.layout == Sampling::Layout::Sweep || sampling.layout == Sampling::Layout::Roam) {
        const auto places = std::lround(random.uniform(1, 2) / sampling.coverage);
        const std::vector<int> centres = random.shuffled(spreadNodes(space, places, random));
        const Index dwell = truth.timeline.samplesIn(sampling.dwellS);
        for (Index stop = 0; stop * dwell < frameCount; ++stop) {
            const Index centre = sampling.layout == Sampling::Layout::Sweep
                                     ? centres[stop % places]
                                     : random.below(space.rows());
            measure(patchAround(space, centre, count),
                    {stop * dwell, std::min(frameCount, (stop + 1) * dwell)});
        }
        if (sampling.reference)
            measure({static_cast<int>(random.below(space.rows()))}, {0, frameCount});
    } else {
        measure(fixedSites(space, sampling.layout, count, random), {0, frameCount});
    }

    constexpr double usualCycleHz = 5;
    activations.cycleHz = dominantCycleHz(waveforms, truth.timeline.rateHz).value_or(usualCycleHz);
    return {truth.mesh, space, observe(activations, space.rows(), [](Index node, Index /*frame*/) {
                return static_cast<int>(node);
            })};
}

Sampling drawSampling(Random& random) {
    using enum Sampling::Layout;
    constexpr std::array layouts{Scattered, Scattered, Scattered, Even,  Regional,
                                 Sweep,     Sweep,     Sweep,     Sweep, Roam};
    Sampling sampling{.layout = random.pick(layouts),
                      .coverage = random.chance(0.5) ? random.uniform(0.07, 0.14)
                                                     : random.logUniform(0.015, 0.3),
                      .dwellS = random.logUniform(0.4, 1.5),
                      .reference = random.chance(0.25),
                      .noise = random.chance(0.5) ? random.logUniform(0.01, 0.3) : 0};
    return sampling;
}

SurfaceMap varyWaveform(const SurfaceMap& truth, Random& random) {
    SurfaceMap varied{.mesh = truth.mesh, .timeline = truth.timeline};
    const double pace = random.chance(0.4) ? 1 : random.logUniform(0.45, 1.4);
    const double jitterFrames = random.chance(0.15) ? random.logUniform(0.3, 6) : 0;
    const auto frameCount = static_cast<Index>(static_cast<double>(truth.frameCount()) / pace);
    const Frames delays = random.chance(0.3) ? driftingDelays(truth.mesh, frameCount, random)
                                             : Frames::Zero(frameCount, truth.values.cols());
    varied.values.resize(frameCount, truth.values.cols());
    for (Index node = 0; node < truth.values.cols(); ++node) {
        constexpr Index framesPerKnot = 25;
        Signal lags = delays.col(node);
        if (jitterFrames > 0) {
            const Signal knots = Signal::NullaryExpr(frameCount / framesPerKnot + 2, [&] {
                return static_cast<float>(jitterFrames * random.normal());
            });
            lags += resampled(knots, frameCount, [](Index frame) {
                return static_cast<double>(frame) / framesPerKnot;
            });
        }
        varied.values.col(node) = resampled(truth.values.col(node), frameCount, [&](Index frame) {
            return pace * static_cast<double>(frame) + lags[frame];
        });
    }
    varied.values.array() -= varied.values.minCoeff();
    varied.values /= varied.values.maxCoeff();
    reshape(varied.values, random);
    return varied;
}

} // namespace atrialab
