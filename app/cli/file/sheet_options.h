#pragma once

#include "cli/commands.h"
#include "file_jobs/import_sheet.h"

namespace atrialab {

inline void addSheetOptions(CLI::App& command, SheetOptions& options) {
    const auto setInvert = [&options](std::int64_t count) { options.invert = count > 0; };
    for (CLI::Option* option :
         {command
              .add_option("--pixel-mm", options.pixelMm,
                          "The distance from one pixel or electrode to the next")
              ->check(within(1e-4, 100)),
          command.add_option("--mask", options.mask,
                             "An image, array or table that is not zero on the tissue"),
          command
              .add_option("--mask-below", options.maskBelowPercent,
                          "Leave out pixels that are dimmer than this percentage of the brightest")
              ->check(within(0, 100)),
          command.add_flag_function(
              "--invert", setInvert,
              "The signal falls on depolarisation; guessed unless this or --invert=no is given"),
          command.add_flag("--remove-drift", options.removeDrift,
                           "Subtract each pixel's slowly changing baseline"),
          command.add_option("--bin", options.bin, "Average squares of this many pixels a side")
              ->check(within(1, 1000))})
        option->group("Optical movies and electrode grids");
}

} // namespace atrialab
