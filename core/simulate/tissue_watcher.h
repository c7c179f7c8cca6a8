#pragma once

#include "simulate/patient.h"

namespace atrialab {

/// Sees the tissue at each millisecond of a patient's recording.
using TissueWatcher = std::function<void(const Mesh& wall, const Episode& episode)>;

Study simulatePatient(const PatientSettings& settings, const Progress& progress,
                      const TissueWatcher& watch);

} // namespace atrialab
