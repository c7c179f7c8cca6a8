#pragma once

#include "base/progress.h"
#include "simulate/anatomy.h"
#include "simulate/catheter.h"
#include "simulate/episode.h"
#include "simulate/interference.h"
#include "study/study.h"

namespace atrialab {

/// A second catheter in the same patient, at the same time.
struct FurtherCatheter {
    std::string name; ///< Of its recording.
    Catheter catheter = Catheter::Basket;
    SignalType signalType = SignalType::Unipolar;
    bool coronarySinus = false;
};

struct PatientSettings {
    Rhythm rhythm = Rhythm::AfRotors;
    double seconds = 10;
    std::uint64_t seed = 1;
    AnatomyKind anatomy = AnatomyKind::LeftAtrium;
    std::optional<Mesh> mesh;           ///< In place of a generated anatomy.
    std::optional<CellModel> cellModel; ///< By default a phenomenological one that suits `rotors`.
    std::optional<RotorBehaviour> rotors; ///< By default drawn from those that the model has.
    std::optional<Catheter> catheter =
        Catheter::Basket; ///< None: a site at each node of the truth.
    Sweep sweep;
    double bunching = 0;        ///< Of a basket's splines, from 0 to 1.
    bool coronarySinus = false; ///< A fixed reference beside the catheter.
    SignalType signalType = SignalType::Unipolar;
    Interference interference;
    double edgeMm = 1;
    std::optional<double> stepMs;
    Index truthNodes = 2000;

    /// Draws tissue, wall, contact and amplifier from the wide ranges that FibMap is trained on.
    /// The amplifier then has its own far field, mains and noise.
    bool varied = false;

    std::vector<FurtherCatheter> furtherCatheters; ///< Of electrograms, if the first is.
};

/// A synthetic study: the anatomy, a catheter's recording at 1 kHz, and the map `truth` of the
/// transmembrane potential at 100 Hz.
Study simulatePatient(const PatientSettings& settings, const Progress& progress = {});

} // namespace atrialab
