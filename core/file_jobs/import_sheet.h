#pragma once

#include "io/files.h"
#include "io/questions.h"

namespace atrialab {

/// How a movie or an electrode grid becomes a flat sheet of tissue.
struct SheetOptions {
    std::optional<double> pixelMm; ///< From one pixel or electrode to the next.
    Path mask;                     ///< An image, array or table that is not zero on the tissue.
    double maskBelowPercent = 0;   ///< Of the brightest pixels' mean.
    std::optional<bool> invert;    ///< By default if the steepest slopes fall.
    bool removeDrift = false;
    Index bin = 1; ///< Pixels along each side of a node.

    bool anyGiven() const {
        return pixelMm || !mask.empty() || maskBelowPercent > 0 || invert || removeDrift || bin > 1;
    }
};

/// What the import dialog offers for a sheet; only the pixel's size is required.
std::vector<Question> questionsAboutSheet(const SheetOptions& options);

/// Gives the study a mesh, in mm and seen from the camera, for its one recording, whose channels
/// are named as pixels. That then has a channel of the given type for each vertex.
void layOutSheet(Study& study, const SheetOptions& options, SignalType type,
                 std::vector<Question>& questions);

} // namespace atrialab
