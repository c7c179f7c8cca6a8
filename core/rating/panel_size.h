#pragma once

#include <optional>

namespace atrialab::rating {

/// A test, two-sided at 5%, of a panel's accuracy against chance. Items and raters are both
/// samples, so answers to one item, or of one rater, are not independent.
struct PanelPlan {
    double power = 0.8;
    double itemShare = 0.15;  ///< Of an answer's variance, what is due to the item.
    double raterShare = 0.02; ///< The same for the rater.

    /// The least accuracy that it finds that often. Above 1, it finds none.
    double detectableAccuracy(int raters, int items) const;

    /// Nothing if no number of items is enough for so few raters.
    std::optional<int> itemsNeeded(double accuracy, int raters) const;
};

} // namespace atrialab::rating
