#pragma once

#include "io/files.h"
#include "rating/questionnaire.h"
#include "study/arrays.h"

namespace atrialab::rating {

/// Of electrograms and MAPs, and of phase maps.
inline constexpr double stripRateHz = 1000;
inline constexpr double phaseRateHz = 50;

/// An ECG's last samples only repeat the one before them, and are not drawn.
inline constexpr Index heldAtEnd = 10;

/// A corner of a wall's face takes four columns: x and y in mm on the sheet, its node, and how
/// brightly it is lit.
inline constexpr Index wallColumns = 12;

struct Tracing {
    /// [sample, lead] in mV; [sample, 1] without a unit; or [frame, node] in turns, with
    /// NaN where there is no phase.
    Frames values;
    Frames wall; ///< Of a phase map: [face, `wallColumns`], the farthest first.

    std::uint64_t fingerprint() const;
};

/// One tracing, or A and B.
using Item = std::vector<Tracing>;

/// What raters get.
struct Pack {
    std::string id; ///< Follows from the rest, and so tells nothing more.
    Questionnaire questionnaire;
    std::vector<Item> items;
};

std::string idOfContents(const Pack& pack);

void writePack(const Path& path, const Pack& pack);
Pack readPack(const Path& path);

} // namespace atrialab::rating
