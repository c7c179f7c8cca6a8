#include "bspm/training/decoys.h"

#include "bspm/forward/multipoles.h"
#include "bspm/leads/spectra.h"
#include "bspm/training/lead_setup.h"
#include "simulate/smooth_field.h"

namespace atrialab {
namespace {

/// [sample, source]
Frames decoyWaves(Random& random) {
    const auto waves = [&, count = 3 + random.below(3)](const auto& valueAt) {
        return Frames(Frames::NullaryExpr(windowSamples, count, [&](Index sample, Index source) {
            return static_cast<float>(valueAt(windowClock.timeS(sample), source));
        }));
    };
    const double kind = random.uniform();
    if (kind < 0.7) {
        const Frames white = waves([&](double, Index) { return random.normal(); });
        const auto slope = static_cast<float>(random.uniform(-1.75, 0));
        return fadedAndFiltered(white, binFrequencies().max(0.5F).pow(slope));
    }
    if (kind < 0.8)
        return waves([&, chance = random.logUniform(0.001, 0.03)](double, Index) {
            return random.chance(chance) ? random.normal() : 0;
        });
    const double hz = random.logUniform(0.7, 12);
    const double lag = random.uniform(0.05, 0.45);
    return waves([&](double timeS, Index source) {
        const double phase = std::fmod(hz * timeS + lag * static_cast<double>(source), 1);
        return kind < 0.9 ? phase : std::round(phase);
    });
}

} // namespace

LeadWindows decoyWindows(Index count, std::uint64_t seed) {
    return {count, [vest = Vest(standardTorsoCount + 1), seed](Index window) {
                Random random(seed + 1, 1'000'000'000 + window);
                HeartSources sources{.atrium = Frames::Zero(windowSamples, multipoleCount)};
                const Frames waves = decoyWaves(random);
                for (const auto wave : waves.colwise()) {
                    const Vec3 placeMm = 30 * randomDirection(random);
                    const Eigen::RowVectorXf dipole =
                        multipolesOfDipole(placeMm, randomDirection(random)).cast<float>();
                    sources.atrium += wave * dipole;
                }
                LeadSetup setup = drawLeadSetup(random);
                setup.ventricles = false;
                return recordWindow(sources, vest, setup, random);
            }};
}

} // namespace atrialab
