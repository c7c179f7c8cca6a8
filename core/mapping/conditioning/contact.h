#pragma once

#include "study/study.h"

#include <functional>

namespace atrialab {

/// An electrode further from the wall than this records the blood pool, not a place on the wall.
inline constexpr double contactLimitMm = 8;

/// The mesh whose wall the electrodes lie closest to.
const Mesh& nearestChamber(const std::vector<Mesh>& meshes, const Recording& recording);

/// Projects the electrodes onto `wall` over time, and excludes the samples that have no position,
/// are out of contact, flat or saturated. Refuses a recording of which nothing is left.
void assessContact(Recording& recording, const Mesh& wall);

/// A sentence for each kind of exclusion in the recording.
std::vector<std::string> describeExclusions(const Recording& recording);

/// The same for a recording whose samples are not in memory.
std::vector<std::string>
describeExclusions(const Recording& recording,
                   const std::function<bool(std::size_t channel)>& hasUsableSamples);

/// The study's warnings, and its recordings' exclusions in words.
std::vector<std::string> warningsOf(const Study& study);

} // namespace atrialab
