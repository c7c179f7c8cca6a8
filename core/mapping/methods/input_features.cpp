#include "mapping/methods/input_features.h"

#include "base/statistics.h"
#include "geometry/measures.h"
#include "mapping/methods/baselines.h"

namespace atrialab {
namespace {

float between(const Frames& values, float row, Index node) {
    const auto before = static_cast<Index>(row);
    const float share = row - static_cast<float>(before);
    return (1 - share) * values(before, node) + share * values(before + 1, node);
}

} // namespace

InputFeatures::InputFeatures(const ReconstructionInput& input, Visits visible)
    : input_(input), visible_(std::move(visible)), cycles_(input, visible_),
      localClocks_(input, cycles_),
      waveforms_(
          input.observations, cycles_.visits(),
          [](const Visit& visit, Index sample) { return std::arg(visit.phasors[sample]); },
          cycles_.nearSites()) {
    describePatient();
    describeNodes();
}

std::array<Frames, InputFeatures::LayerCount> InputFeatures::layersIn(Span frames) const {
    std::array<Frames, LayerCount> layers;
    layers.fill(Frames::Zero(frames.size(), input_.space.rows()));
    const Frames values = valuesIn(visible_, frames, input_.space.rows());
    auto [kriged, certainty] = krigeFrames(input_, values);
    layers[Kriged] = std::move(kriged);
    layers[Certainty] = std::move(certainty);
    layers[Measured] = values.array().isFinite().cast<float>();
    addPhaseLayers(frames, layers);
    addTemplateLayers(frames, layers);
    addRecency(frames, layers[Recency]);
    return layers;
}

void InputFeatures::addPhaseLayers(Span frames, std::array<Frames, LayerCount>& layers) const {
    const Index nodeCount = input_.space.rows();
    const auto framesPerTurn = static_cast<float>(1 / input_.observations.cyclesPerFrame);
    const auto margin = static_cast<Index>(framesPerTurn / 2) + 2;
    const Frames values =
        valuesIn(visible_, {frames.first - margin, frames.end + margin}, nodeCount);
    const std::array<Frames, 2> measured = phasorsIn(visible_, frames, nodeCount);
    Frames& real = layers[PhasorReal];
    Frames& imaginary = layers[PhasorImaginary];
    Eigen::RowVectorXf turns(nodeCount);

    for (const auto& [run, sites] : siteRuns(measured[0])) {
        if (sites.empty())
            continue;
        const auto rows = Eigen::seqN(run.first, run.size());
        const Kriging kriging(input_.space, input_.phasorCovariance, sites);
        for (int part = 0; part < 2; ++part) {
            layers[PhasorReal + part](rows, Eigen::indexing::all) =
                kriging.estimate(measured[part](rows, sites));
            layers[PhasorReal + part](rows, sites) = measured[part](rows, sites);
        }
        const std::vector<NearSites> near = findNearSites(input_.space, sites);
        for (Index row = run.first; row < run.end; ++row) {
            turns = imaginary.row(row).binaryExpr(real.row(row), [](float y, float x) {
                return std::atan2(y, x) / static_cast<float>(2 * pi);
            });
            for (Index node = 0; node < nodeCount; ++node) {
                Eigen::Array3f sums(1e-6F, 0, 0); // Of weights, values and squares.
                for (int rank = 0; rank < NearSites::count; ++rank) {
                    const int site = near[node].nodes[rank];
                    float lead = turns[node] - turns[site];
                    lead += lead > 0.5F ? -1.0F : (lead < -0.5F ? 1.0F : 0.0F);
                    const float value = between(
                        values, static_cast<float>(row + margin) + lead * framesPerTurn, site);
                    if (!std::isnan(value))
                        sums += near[node].weights[rank] * Eigen::Array3f(1, value, value * value);
                }
                const float mean = layers[Aligned](row, node) = sums[1] / sums[0];
                layers[AlignedSpread](row, node) =
                    2 * std::sqrt(std::max(0.0F, sums[2] / sums[0] - mean * mean));
            }
        }
    }
    layers[PhasorSize] = (real.cwiseAbs2() + imaginary.cwiseAbs2()).cwiseSqrt();
}

void InputFeatures::addTemplateLayers(Span frames, std::array<Frames, LayerCount>& layers) const {
    for (Index row = 0; row < frames.size(); ++row) {
        const Eigen::VectorXcf local = localClocks_.phasorsAt(frames.first + row);
        layers[LocalReal].row(row) = local.real();
        layers[LocalImaginary].row(row) = local.imag();
        for (Index node = 0; node < local.size(); ++node) {
            const std::complex<float> phasor = cycles_.phasorAt(frames.first + row, node);
            layers[Template](row, node) = cycles_.valueAt(frames.first + row, node);
            layers[TemplateReal](row, node) = phasor.real();
            layers[TemplateImaginary](row, node) = phasor.imag();
            layers[LocalTemplate](row, node) = waveforms_.valueAt(node, std::arg(local[node]));
        }
    }
}

void InputFeatures::addRecency(Span frames, Frames& recency) const {
    constexpr double memoryCycles = 4;
    const double fadePerFrame = input_.observations.cyclesPerFrame / memoryCycles;
    for (const Visit* visit : cycles_.visits()) {
        const Span visited = visit->frames();
        for (Index frame = frames.first; frame < frames.end; ++frame) {
            const auto away = std::max<Index>({0, visited.first - frame, frame - visited.end + 1});
            float& best = recency(frame - frames.first, visit->node);
            best = std::max(best,
                            static_cast<float>(1 / (1 + fadePerFrame * static_cast<double>(away))));
        }
    }
}

void InputFeatures::describePatient() {
    Mean cubes;
    Mean fourthPowers;
    Mean slopeSquares;
    Mean slopeCubes;
    Mean phasorPower;
    for (const Visit* visit : visible_) {
        const auto values = visit->values.array();
        const Index steps = values.size() - 1;
        if (steps == 0 || visit->phasors.size() == 0)
            continue;
        const auto weight = static_cast<double>(steps);
        const Eigen::ArrayXf slopes = values.tail(steps) - values.head(steps);
        cubes.add(values.cube().mean(), weight);
        fourthPowers.add(values.square().square().mean(), weight);
        slopeSquares.add(slopes.square().mean(), weight);
        slopeCubes.add(slopes.cube().mean(), weight);
        phasorPower.add(visit->phasors.cwiseAbs2().mean(), weight);
    }
    const Observations& observations = input_.observations;
    const double edgeMm = meanEdgeMm(input_.graph);
    const double slope = std::sqrt(slopeSquares.value()) + 1e-3;
    const auto nodeCount = static_cast<double>(observations.nodeCount);
    const ReferencePhase& clock = cycles_.clock();
    Eigen::Matrix<double, 1, patientTraitCount> traits;
    traits << std::log(18 * observations.cyclesPerFrame), cubes.value(),
        std::log(fourthPowers.value() + 0.1) - 0.5,
        std::log(slope / (2 * pi * observations.cyclesPerFrame)),
        std::asinh(slopeCubes.value() / std::pow(slope, 3)), phasorPower.value() - 1.5,
        2 * std::log(input_.valueCovariance.lengthMm / edgeMm / 3),
        std::log(input_.valueCovariance.nugget / 0.05) / 2,
        2 * std::log(input_.phasorCovariance.lengthMm / edgeMm / 3),
        std::log(input_.phasorCovariance.nugget / 0.05) / 2, -std::log10(clock.unexplained + 0.002),
        -std::log(1.01 - std::min(1.0F, clock.coherence)) - 2, clock.revisitedShare,
        -std::log(1.02 - clock.revisitAgreement) / 2,
        std::log(cubes.weight() / (nodeCount * static_cast<double>(observations.frameCount)) / 0.1 +
                 0.01),
        static_cast<double>(visitedNodes(visible_).size()) / nodeCount;
    // A recording unlike any in training must not drive the network to extremes.
    patientTraits_ = traits.cast<float>().cwiseMax(-3).cwiseMin(3);
}

void InputFeatures::describeNodes() {
    const Index nodeCount = input_.space.rows();
    const Eigen::VectorXf frames = framesAtNodes(visible_, nodeCount);
    nodeTraits_.resize(nodeCount, nodeTraitCount);
    for (Index node = 0; node < nodeCount; ++node) {
        const float cycles = frames[node] * static_cast<float>(input_.observations.cyclesPerFrame);
        nodeTraits_.row(node) << cycles / (cycles + 5), frames[node] > 0 ? 1.0F : 0.0F,
            std::min(3.0F, cycles_.nearSites()[node].nearestMm / input_.phasorCovariance.lengthMm),
            std::abs(cycles_.lags()[node]);
    }
}

} // namespace atrialab
