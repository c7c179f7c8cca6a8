#pragma once

#include "base/progress.h"
#include "simulate/anatomy.h"
#include "simulate/catheter.h"
#include "simulate/episode.h"
#include "study/study.h"

namespace atrialab {

struct PatientSettings {
    Rhythm rhythm = Rhythm::AfRotors;
    double seconds = 10;
    std::uint64_t seed = 1;
    AnatomyKind anatomy = AnatomyKind::LeftAtrium;
    std::optional<Mesh> mesh; ///< In place of a generated anatomy.
    CellModel cellModel = CellModel::AlievPanfilov;
    std::optional<Catheter> catheter =
        Catheter::Basket; ///< None: a site at each node of the truth.
    double dwellS = 1;
    SignalType signalType = SignalType::Unipolar;
    double edgeMm = 1;
    Index truthNodes = 2000;
};

/// A synthetic study: the anatomy, a catheter's recording at 1 kHz, and the map `truth` of the
/// transmembrane potential at 100 Hz.
Study simulatePatient(const PatientSettings& settings, const Progress& progress = {});

} // namespace atrialab
