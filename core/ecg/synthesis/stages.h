#pragma once

#include "ecg/beats/beats.h"
#include "ecg/synthesis/noise_levels.h"
#include "ecg/synthesis/profiles.h"

// What the generator's two diffusion models see. The first draws a sketch: one beat, how it swings,
// and the colour of the noise. The second draws the trace: all that repeated beats leave out of ten
// seconds.

namespace atrialab {

enum class EcgStage { Beat, Trace };

inline EnumNames namesOf(EcgStage /*tag*/) {
    return {"beat", "trace"};
}

inline constexpr std::array ecgStages{EcgStage::Beat, EcgStage::Trace};

/// The rows of a stage's series, and how many labels it is given. Those of the first architecture
/// are the beginnings of today's.
struct StageShape {
    Index rows = 0;
    Index labels = 0;
};

StageShape shapeOf(EcgStage stage, bool firstArchitecture);

/// The beat stage's labels of classes and of statements, which guidance leaves out.
std::array<Span, 2> diagnosisLabels();

/// An ECG as the generator makes it. Arrays are [row, independent lead].
struct EcgParts {
    EcgProfile profile;
    /// The beat with each lead near a size of one and a row for those sizes; then the noise levels,
    /// the offsets, the swings and the couplings.
    Frames sketch;
    Frames otherSketch;     ///< The same for the record's other kind of beat, if it has one.
    bool isUnusual = false; ///< Whether the two have changed places.
    Frames trace;           ///< Whitened, and with its peaks compressed.
    Frames guide;           ///< The repeated beats on the scale of `trace`, which that varies with.

    Signal labels(EcgStage stage) const;

    /// For the beat stage, which draws an unusual beat as a sketch of its own.
    EcgParts forUnusualBeat() const { return {profile, otherSketch, sketch, true}; }

    /// Keeps a drawn sketch's wander within that of 99% of real leads. More leaves the paper.
    void limitWander();

    void addGuide(const Signal& recorder);

    /// Gives a drawn trace the sketch's colour, and the texture of a real one.
    void settleTrace(const Signal& recorder, Random& random);

    /// Puts waves in mV in the place of most of the trace's f-waves.
    void replaceAtrialWaves(const Frames& waves, const Signal& recorder);

    /// All twelve leads, in steps that keep the limb leads' identities exact in a file.
    Frames millivolts(const Signal& recorder) const;
};

struct TrainingParts {
    std::vector<EcgParts> examples;
    Signal recorder;
};

/// Of those ECGs that have a class or a statement, and at most two kinds of beat. `rare` ones do
/// not count towards how often anything occurs in a class.
TrainingParts partsOf(const std::vector<Ecg>& ecgs, const std::vector<Ecg>& rare = {});

} // namespace atrialab
