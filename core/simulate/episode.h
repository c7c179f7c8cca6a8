#pragma once

#include "simulate/atrial_cells.h"
#include "simulate/driver_site.h"

#include <optional>

namespace atrialab {

/// In the last two, a fast anchored rotor or a focus drives fibrillatory conduction around it.
enum class Rhythm { Sinus, Flutter, Focal, AfRotors, AfFibrosis, AfAnchored, AfFocal };
inline EnumNames namesOf(Rhythm /*tag*/) {
    return {"sinus", "flutter", "focal", "af-rotors", "af-fibrosis", "af-anchored", "af-focal"};
}

inline bool isDriven(Rhythm rhythm) {
    return rhythm == Rhythm::AfAnchored || rhythm == Rhythm::AfFocal;
}

inline bool isFibrillation(Rhythm rhythm) {
    return rhythm == Rhythm::AfRotors || rhythm == Rhythm::AfFibrosis || isDriven(rhythm);
}

struct EpisodeSettings {
    Rhythm rhythm = Rhythm::AfRotors;
    CellModel cellModel = CellModel::AlievPanfilov;
    RotorBehaviour rotors = RotorBehaviour::Stable;
    std::optional<double> stepMs; ///< In the model's time; by default the longest stable one.
    bool varied = false;          ///< Draws cells, conduction and rate from wider ranges.
};

/// A patient's tissue in a rhythm that has settled and keeps going.
class Episode {
public:
    Episode(Mesh mesh, const EpisodeSettings& settings, Random random);

    void advance(double durationMs);

    const Tissue& tissue() const { return *tissue_; }
    const Substrate& substrate() const { return substrate_; }
    double cycleHz() const { return cycleHz_; }

    /// Model time for each millisecond. It sets the rate, and leaves the wavelength as it is.
    double tempo() const { return tempo_; }

    /// When a regular rhythm began each cycle; empty in fibrillation.
    const std::vector<double>& beatsS() const { return beatsS_; }

    /// When re-entry died out and was induced again.
    const std::vector<double>& reinductionsS() const { return reinductionsS_; }

    /// What drives a driven rhythm, unless it has come loose since.
    std::optional<Driver> driver() const;

private:
    bool paced() const { return !focus_.empty(); }
    bool ionic() const { return settings_.cellModel == CellModel::Courtemanche; }
    void growTissue(double wavelengthScale);
    void startPacing();
    void startReentry();
    void startDriver();
    std::optional<Driver> settleDriver(ActivationWatch& watch);
    ActivationWatch watchFor(int durationMs);
    void keepRate(double modelCycleMs);
    void induce();
    void fluctuate();

    Mesh mesh_;
    EpisodeSettings settings_;
    Random random_;
    Substrate substrate_;
    float leastRefractoriness_ = 0;
    std::optional<Tissue> tissue_;
    double cycleHz_ = 0;
    double tempo_ = 1;
    double nowMs_ = 0;

    std::optional<DriverSite> site_;
    std::vector<int> focus_;
    Driver pacemaker_;
    double nextBeatMs_ = 0;
    double beatJitter_ = 0;
    std::vector<double> beatsS_;
    std::vector<double> reinductionsS_;

    Eigen::MatrixXf fluctuationShapes_; ///< [vertex, mode]; empty if the substrate holds still.
    Eigen::VectorXf fluctuations_;
    double nextFluctuationMs_ = 0;
};

} // namespace atrialab
