#pragma once

#include "rating/files/pack.h"

// Simple measures of a tracing, by which a rater could tell the sides apart without reading it.

namespace atrialab::rating {

struct Trait {
    const char* words;
    double tolerance; ///< A difference that a rater would begin to notice.
};

/// None for kinds whose tracings have counterparts.
std::vector<Trait> traitsOfKind(ItemKind kind);

struct Screening {
    Signal traits;     ///< In tolerances.
    std::string fault; ///< Why it is unfit to be shown, if it is.
};

Screening screened(ItemKind kind, const Tracing& tracing);

/// A sentence for each trait that separates the sides. They are [tracing, trait].
std::vector<std::string> separationWarnings(ItemKind kind, const BySide<Frames>& traits);

} // namespace atrialab::rating
