#pragma once

#include "rating/files/answers.h"
#include "rating/files/key.h"

namespace atrialab::rating {

/// Answers that nobody gave, marked so. They are drawn at random, and lean towards the truth.
Answers madeUpAnswers(const Key& key, const std::string& code, std::uint64_t seed);

/// Fills the folder with a pack of simulated MAPs, raw and denoised, its key, and three made-up
/// raters' answers. Returns the key's path.
Path writeExample(const Path& folder);

} // namespace atrialab::rating
