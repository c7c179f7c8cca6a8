#pragma once

#include "study/review.h"

// Reviews as text; docs/study-file.md describes it. Readers refuse what is damaged.

namespace atrialab {

/// By the name of their map.
using Reviews = std::map<std::string, Review>;

std::string reviewsToJson(const Reviews& reviews);
Reviews reviewsFromJson(const std::string& text);

std::string editToJson(const std::string& map, const ReviewEdit& edit);

/// Applies the edit to the review of its map.
void applyJsonEdit(Reviews& reviews, const std::string& text);

} // namespace atrialab
