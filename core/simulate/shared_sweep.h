#pragma once

#include "simulate/patient.h"

namespace atrialab {

/// As `simulatePatient`, but each of `sweeps` adds a recording of one round of the whole wall,
/// however short the patient's time is. Several catheters share the round, and their recordings are
/// laid end to end: tissue is what is dear to simulate. So stops have no clock in common, but some
/// see the same seconds. `settings.seconds` must be a multiple of the sweep's dwell.
Study simulateWithWholeSweeps(const PatientSettings& settings,
                              const std::vector<FurtherCatheter>& sweeps);

} // namespace atrialab
