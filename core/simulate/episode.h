#pragma once

#include "simulate/atrial_cells.h"
#include "simulate/substrate.h"

#include <optional>

namespace atrialab {

enum class Rhythm { Sinus, Flutter, Focal, AfRotors, AfFibrosis };
inline EnumNames namesOf(Rhythm /*tag*/) {
    return {"sinus", "flutter", "focal", "af-rotors", "af-fibrosis"};
}

inline bool isFibrillation(Rhythm rhythm) {
    return rhythm == Rhythm::AfRotors || rhythm == Rhythm::AfFibrosis;
}

struct EpisodeSettings {
    Rhythm rhythm = Rhythm::AfRotors;
    CellModel cellModel = CellModel::AlievPanfilov;
    RotorBehaviour rotors = RotorBehaviour::Stable;
    std::optional<double> stepMs; ///< In the model's time; by default the longest stable one.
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

private:
    bool paced() const {
        return settings_.rhythm == Rhythm::Sinus || settings_.rhythm == Rhythm::Focal;
    }
    bool ionic() const { return settings_.cellModel == CellModel::Courtemanche; }
    void growTissue(double wavelengthScale);
    void startPacing();
    void startReentry();
    void induce();
    void fluctuate();

    Mesh mesh_;
    EpisodeSettings settings_;
    Random random_;
    Substrate substrate_;
    float leastRefractoriness_ = 0;
    std::unique_ptr<Tissue> tissue_;
    double cycleHz_ = 0;
    double tempo_ = 1;
    double nowMs_ = 0;

    std::vector<int> focus_;
    double nextBeatMs_ = 0;
    double beatJitter_ = 0;
    std::vector<double> beatsS_;
    std::vector<double> reinductionsS_;

    Eigen::MatrixXf fluctuationShapes_; ///< [vertex, mode]; empty if the substrate holds still.
    Eigen::VectorXf fluctuations_;
    double nextFluctuationMs_ = 0;
};

} // namespace atrialab
