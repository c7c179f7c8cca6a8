#pragma once

#include "cli/commands.h"
#include "geometry/clean_up.h"
#include "io/read_options.h"

namespace atrialab {

/// The flags that answer what a file leaves unsaid, for any command that reads one.
inline void addReadingOptions(CLI::App& command, ReadOptions& options) {
    const std::string group = "What a file may leave unsaid";
    for (CLI::Option* option :
         {command.add_option("--rate", options.rateHz, "The sampling rate in Hz")
              ->check(within(1e-3, 1e6)),
          command.add_option("--unit", options.unit, "The signals' unit"),
          command.add_option("--variable", options.variable,
                             "The MATLAB or NumPy array with the signals"),
          addChoice<ChannelsIn>(
              command, "--channels-in", options.channelsIn,
              "Where an array has its channels; by default along its shorter side")})
        option->group(group);
    command.add_flag("--per-frame", options.perFrame,
                     "WFDB: average each signal's samples within a frame");
    command.add_flag("--keep-pauses", options.keepPauses, "CARTO: keep long pauses between points");
    command.add_flag("--keep-identifiers", options.keepIdentifiers,
                     "Keep the patient's details and the source's path");
}

inline void addMeshUnitOption(CLI::App& command, std::optional<LengthUnit>& unit) {
    addChoice<LengthUnit>(command, "--mesh-unit", unit,
                          "The mesh's unit; by default its size tells");
}

} // namespace atrialab
