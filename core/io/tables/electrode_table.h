#pragma once

#include "io/files.h"
#include "study/recording.h"

namespace atrialab {

struct Electrode {
    std::string name;
    ElectrodePath path;
};

/// `name,x,y,z` in mm, and `time_s` for electrodes that move. They keep the table's order.
std::vector<Electrode> readElectrodeTable(const Path& path, std::vector<std::string>& warnings);

/// Whether the text starts like an electrode table.
bool looksLikeElectrodeTable(std::string_view start);

inline bool hasPositions(const Recording& recording) {
    return std::ranges::any_of(recording.channels,
                               [](const Channel& channel) { return !channel.electrode.empty(); });
}

/// The channels that have positions.
std::vector<Electrode> electrodesOf(const Recording& recording);

void writeElectrodeTable(const Path& path, const Recording& recording);

} // namespace atrialab
