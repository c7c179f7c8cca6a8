#pragma once

#include "io/tables/electrode_table.h"

namespace atrialab {

/// Gives each channel the path of the electrode of its name, however that is spelt, and a bipole
/// the middle of its two. Channels without names of their own take as many electrodes in order.
/// Returns the electrodes that no channel uses.
std::vector<std::string> joinElectrodes(Recording& recording,
                                        const std::vector<Electrode>& electrodes,
                                        std::vector<std::string>& warnings);

} // namespace atrialab
