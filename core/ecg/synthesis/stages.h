#pragma once

#include "ecg/synthesis/noise_levels.h"
#include "ecg/synthesis/rhythm.h"

// What the generator's two diffusion models see. The first draws a sketch: one beat and the levels
// of noise. The second draws the trace: all that the repeated beat leaves out of ten seconds.

namespace atrialab {

enum class EcgStage { Beat, Trace };
inline EnumNames namesOf(EcgStage /*tag*/) {
    return {"beat", "trace"};
}
inline constexpr std::array ecgStages{EcgStage::Beat, EcgStage::Trace};

/// The beat with each lead near a size of one, a row for those sizes, and the noise levels.
inline constexpr Index sketchRowCount = beatSampleCount + 1 + noiseBandCount;

/// Labels start with one for each class.
inline constexpr Index beatLabelCount = ecgClassCount + 4;
inline constexpr Index traceLabelCount =
    beatLabelCount + (1 + noiseBandCount) * independentLeadCount;

/// An ECG as the generator makes it. Arrays are [row, independent lead].
struct EcgParts {
    EcgClass diagnosis = EcgClass::Norm;
    EcgRhythm rhythm;
    BeatTimes times;
    Frames sketch;
    Frames trace; ///< Whitened, and with its peaks compressed.
    Frames guide; ///< The repeated beat on the scale of `trace`, which that varies with.

    Signal labels(EcgStage stage) const;

    /// Keeps a drawn sketch's wander within that of 99% of real leads. More leaves the paper.
    void limitWander();

    /// From `sketch` and `times`.
    void addGuide();

    /// All twelve leads, in steps that keep the limb leads' identities exact in a file.
    Frames millivolts() const;
};

/// Nothing for an ECG without a class, or one that is not one beat repeated: with ventricular
/// beats, or with artefacts as large as the QRS.
std::optional<EcgParts> partsOf(const Ecg& ecg);

/// Of those ECGs that have parts.
std::vector<EcgParts> partsOf(const std::vector<Ecg>& ecgs);

} // namespace atrialab
