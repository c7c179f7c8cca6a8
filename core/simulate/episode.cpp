#include "simulate/episode.h"

#include "geometry/geodesics.h"
#include "geometry/measures.h"
#include "simulate/anatomy.h"
#include "simulate/reentry.h"

namespace atrialab {
namespace {

/// A little inside each rhythm's range, as the rate wanders.
std::pair<double, double> cycleRangeHz(Rhythm rhythm) {
    switch (rhythm) {
    case Rhythm::Sinus:
        return {56.0 / 60, 108.0 / 60};
    case Rhythm::Flutter:
        return {3.5, 5.3};
    case Rhythm::Focal:
        return {2.2, 6};
    case Rhythm::AfAnchored:
    case Rhythm::AfFocal:
        return {6.5, 9.5};
    case Rhythm::AfRotors:
    case Rhythm::AfFibrosis:
        break;
    }
    return {4.5, 8.5};
}

} // namespace

Episode::Episode(Mesh mesh, const EpisodeSettings& settings, Random random)
    : mesh_(std::move(mesh)), settings_(settings), random_(random) {
    const auto [lowHz, highHz] = cycleRangeHz(settings.rhythm);
    cycleHz_ = random_.logUniform(lowHz, highHz);
    if (settings.varied)
        cycleHz_ *= random_.logUniform(0.82, 1.2);
    if (isDriven(settings.rhythm))
        startDriver();
    else if (settings.rhythm == Rhythm::Sinus || settings.rhythm == Rhythm::Focal)
        startPacing();
    else
        startReentry();
    nextBeatMs_ -= nowMs_;
    nowMs_ = 0;
    beatsS_.clear();
    reinductionsS_.clear();

    if (site_ || (isFibrillation(settings.rhythm) && settings.rotors != RotorBehaviour::Stable)) {
        constexpr Index modeCount = 6;
        fluctuations_.setZero(modeCount);
        fluctuationShapes_.resize(mesh_.vertexCount(), modeCount);
        for (auto shape : fluctuationShapes_.colwise())
            shape = atVertices(SmoothField(50, random_), mesh_);
        if (site_)
            fluctuationShapes_ = site_->outside().asDiagonal() * fluctuationShapes_;
    }
}

void Episode::growTissue(double wavelengthScale) {
    // A thinner front would stall between the nodes.
    wavelengthScale = std::max({wavelengthScale, 0.72, 0.68 * meanEdgeMm(mesh_)});
    AtrialCell atrial = drawAtrialCell(settings_.cellModel, settings_.rotors, random_);
    if (settings_.varied)
        atrial = varied(atrial, random_);
    if (ionic() && settings_.rhythm == Rhythm::Sinus)
        atrial.cell = Courtemanche{};
    // Any rotor drifts along a gradient, so a stable one needs them gentle.
    const bool still = site_ || (settings_.rhythm == Rhythm::AfRotors &&
                                 settings_.rotors == RotorBehaviour::Stable);
    substrate_ = drawSubstrate(mesh_, atrial.diffusivity * wavelengthScale * wavelengthScale,
                               still ? 0.2 : 1, settings_.rhythm == Rhythm::AfFibrosis, random_);
    if (settings_.varied)
        addPatches(substrate_, mesh_, isFibrillation(settings_.rhythm), random_);
    if (site_)
        site_->shape(substrate_, mesh_);
    leastRefractoriness_ = atrial.leastRefractoriness;
    tissue_.emplace(mesh_, atrial.cell, substrate_.conduction,
                    substrate_.refractoriness.cwiseMax(leastRefractoriness_));
    if (settings_.stepMs)
        tissue_->limitStep(*settings_.stepMs);
}

void Episode::startPacing() {
    const bool sinus = settings_.rhythm == Rhythm::Sinus;
    const double wavelengthScale = sinus ? random_.uniform(1.5, 2) : random_.uniform(0.8, 1.5);
    growTissue(wavelengthScale);
    // The sinus wave enters over Bachmann's bundle: high, in front and to the right.
    const Vec3 entry = 30 * (Vec3(-0.5, -0.7, 0.6) + 0.2 * randomDirection(random_));
    const auto site = sinus ? nearestVertex(mesh_, surfaceCentre(mesh_) + entry)
                            : random_.below(mesh_.vertexCount());
    const Eigen::VectorXd distances = Geodesics(mesh_).distancesMm({static_cast<int>(site)});
    pacemaker_ = {DriverKind::Focus, mesh_.vertices[site], 4.5 * wavelengthScale, 1000 / cycleHz_};
    for (int vertex = 0; vertex < distances.size(); ++vertex)
        if (distances[vertex] < pacemaker_.radiusMm)
            focus_.push_back(vertex);

    // Every beat must be conducted, so the tissue runs fast enough to recover between two.
    const double recoveredMs = ionic() ? 220 : 330;
    tempo_ = std::max(1.0, recoveredMs * cycleHz_ / 1000);
    beatJitter_ = random_.uniform(0, sinus ? 0.04 : 0.02);
    for (auto ms = std::lround(random_.uniform(3, 4) * 1000 / cycleHz_); ms > 0; --ms)
        advance(1);
}

void Episode::startReentry() {
    constexpr int attempts = 12;
    const bool flutter = settings_.rhythm == Rhythm::Flutter;
    double wavelengthScale = flutter ? random_.uniform(1.2, 1.6) : random_.logUniform(0.7, 1.35);
    if (settings_.varied)
        wavelengthScale *= random_.logUniform(1, 1.4);
    for (int attempt = 0; attempt < attempts; ++attempt, wavelengthScale *= 0.88) {
        growTissue(wavelengthScale);
        induce();
        tissue_->advance(800);
        const auto cycleMs = measureCycleMs(*tissue_);
        // Rotors that have all anchored to veins are a flutter, and a flutter that has come off
        // its vein is a rotor. Some anatomies hold no pure flutter, so that is only preferred.
        const bool hasRotor = !findWaveTips(mesh_, *tissue_).empty();
        const bool asAsked = flutter ? !hasRotor || attempt >= 3 || openingCentres(mesh_).size() < 2
                                     : hasRotor || settings_.rhythm != Rhythm::AfRotors;
        if (cycleMs && asAsked) {
            keepRate(*cycleMs);
            return;
        }
    }
    throw Error("{} did not last in {} attempts on this anatomy; try another seed or a larger "
                "chamber",
                nameOf(settings_.rhythm), attempts);
}

void Episode::keepRate(double modelCycleMs) {
    // An ionic model keeps its own time, as far as the rhythm's range allows.
    if (const auto [lowHz, highHz] = cycleRangeHz(settings_.rhythm); ionic())
        cycleHz_ = std::clamp(1000 / modelCycleMs, lowHz, highHz);
    tempo_ = modelCycleMs * cycleHz_ / 1000;
}

ActivationWatch Episode::watchFor(int durationMs) {
    constexpr int lookMs = 2;
    ActivationWatch watch;
    for (int ms = 0; ms < durationMs; ms += lookMs) {
        watch.see(tissue_->potential(), nowMs_);
        advance(lookMs);
    }
    return watch;
}

/// Runs in the model's own time. A focus fires as fast as its patch can follow.
std::optional<Driver> Episode::settleDriver(ActivationWatch& watch) {
    if (settings_.rhythm == Rhythm::AfAnchored) {
        induce();
        tissue_->advance(700);
        watch = watchFor(1300);
        return site_->confirmedBy(watch);
    }
    focus_ = site_->verticesWithin(0, 4.5);
    double cycleMs = 85;
    for (int pace = 0; pace < 12; ++pace, cycleMs *= 1.12) {
        cycleHz_ = 1000 / cycleMs;
        const auto follows = [&](double beats) {
            watch = watchFor(static_cast<int>(beats * cycleMs));
            const auto driver = site_->confirmedBy(watch);
            return driver && std::abs(driver->cycleMs / cycleMs - 1) < 0.02;
        };
        if (follows(3.2) && follows(9))
            return site_->confirmedBy(watch);
    }
    return std::nullopt;
}

void Episode::startDriver() {
    constexpr int attempts = 12;
    const DriverKind kind =
        settings_.rhythm == Rhythm::AfAnchored ? DriverKind::Rotor : DriverKind::Focus;
    const double wantedHz = cycleHz_;
    double contrast = random_.uniform(1.7, 2.6);
    for (int attempt = 0; attempt < attempts; ++attempt) {
        site_.emplace(mesh_, kind, contrast, random_);
        growTissue(random_.logUniform(0.75, settings_.varied ? 1.3 : 1.05));
        ActivationWatch watch;
        const std::optional<Driver> driver = settleDriver(watch);
        if (!driver)
            continue;
        const double slowing = site_->outerCycleMs(watch) / driver->cycleMs;
        if (slowing > 1.15 && slowing < 1.9) { // A steady 2:1 block is no fibrillation.
            cycleHz_ = wantedHz;
            keepRate(driver->cycleMs);
            nextBeatMs_ = nowMs_ + (nextBeatMs_ - nowMs_) / tempo_;
            return;
        }
        contrast *= slowing <= 1.15 ? 1.35 : 0.8;
    }
    throw Error("no driver of {} lasted in {} attempts on this anatomy; try another seed, a "
                "larger chamber or Mitchell-Schaeffer cells",
                nameOf(settings_.rhythm), attempts);
}

std::optional<Driver> Episode::driver() const {
    if (!site_)
        return paced() ? std::optional(pacemaker_) : std::nullopt;
    // A wave from outside may upset a driver for a few cycles without ending it.
    Episode later(*this);
    std::optional<Driver> driver;
    for (int look = 0; look < 4 && !driver; ++look)
        driver = site_->confirmedBy(later.watchFor(static_cast<int>(4000 / cycleHz_)));
    return driver;
}

void Episode::induce() {
    if (site_)
        return induceRotorAt(*tissue_, mesh_, site_->position(), random_);
    induceReentry(*tissue_, mesh_,
                  isFibrillation(settings_.rhythm) ? Circuit::Rotors : Circuit::Anatomical,
                  random_);
}

/// Autonomic tone comes and goes in patches: each mode is an Ornstein-Uhlenbeck process.
void Episode::fluctuate() {
    constexpr double intervalMs = 20;
    constexpr double memoryMs = 400;
    constexpr double spread = 0.2; // Of the logarithm of refractoriness.
    const double kept = std::exp(-intervalMs / memoryMs);
    const double kick =
        spread * std::sqrt((1 - kept * kept) / static_cast<double>(fluctuations_.size()));
    for (float& mode : fluctuations_)
        mode = static_cast<float>(kept * mode + kick * random_.normal());
    const Eigen::ArrayXf factors = (fluctuationShapes_ * fluctuations_).array().exp();
    tissue_->setRefractoriness(
        (substrate_.refractoriness.array() * factors).max(leastRefractoriness_));
    nextFluctuationMs_ += intervalMs;
}

void Episode::advance(double durationMs) {
    if ((paced() || !isFibrillation(settings_.rhythm)) && nowMs_ >= nextBeatMs_) {
        tissue_->excite(focus_);
        if (!isFibrillation(settings_.rhythm))
            beatsS_.push_back(nowMs_ / 1000);
        nextBeatMs_ += 1000 / cycleHz_ * (1 + beatJitter_ * random_.normal());
    }
    if (!paced() && isQuiet(*tissue_)) {
        reinductionsS_.push_back(nowMs_ / 1000);
        // Fibrillation begets fibrillation: a shorter wave is less likely to die again.
        if (isFibrillation(settings_.rhythm) && reinductionsS_.size() <= 2)
            tissue_->setRefractoriness(
                (substrate_.refractoriness *= 0.85F).cwiseMax(leastRefractoriness_));
        induce();
    }
    if (fluctuations_.size() > 0 && nowMs_ >= nextFluctuationMs_)
        fluctuate();
    tissue_->advance(tempo_ * durationMs);
    nowMs_ += durationMs;
}

} // namespace atrialab
