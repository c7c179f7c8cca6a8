#pragma once

#include "simulate/tissue.h"

#include <optional>

namespace atrialab {

enum class Rhythm { Sinus, Flutter, Focal, AfRotors, AfFibrosis };
inline EnumNames namesOf(Rhythm /*tag*/) {
    return {"sinus", "flutter", "focal", "af-rotors", "af-fibrosis"};
}

/// A patient's tissue in a rhythm that has settled and keeps going.
class Episode {
public:
    Episode(Mesh mesh, Rhythm rhythm, CellModel model, Random random);

    void advance(double durationMs);

    const Tissue& tissue() const { return *tissue_; }
    double cycleHz() const { return cycleHz_; }

    /// When re-entry died out and was induced again.
    const std::vector<double>& reinductionsS() const { return reinductionsS_; }

private:
    bool paced() const { return rhythm_ == Rhythm::Sinus || rhythm_ == Rhythm::Focal; }
    bool quiet() const { return tissue_->potential().maxCoeff() < 0.1F; }
    void startPacing(const AtrialCell& cell);
    void startReentry(CellModel model);
    void induce();

    /// Runs for a while; empty if the rhythm stops or leaves much of the wall out.
    std::optional<double> measureCycleMs();

    Mesh mesh_;
    Rhythm rhythm_;
    Random random_;
    std::unique_ptr<Tissue> tissue_;
    double cycleHz_ = 0;
    double tempo_ = 1; ///< Model time for each millisecond; it sets the rate, not the wavelength.
    double nowMs_ = 0;
    std::vector<int> focus_;
    double nextBeatMs_ = 0;
    double beatJitter_ = 0;
    std::vector<double> reinductionsS_;
};

} // namespace atrialab
