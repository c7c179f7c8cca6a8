#pragma once

#include "rating/files/answers.h"
#include "rating/files/pack.h"

namespace atrialab {

/// The ECG evaluator in `model`, or else the shipped one, as a rater who sees only the pack. It
/// says yes if its likeliest class is that of real ECGs, and of a pair takes the higher score.
rating::Answers rateWithEvaluator(const rating::Pack& pack, const Path& model = {});

} // namespace atrialab
