#pragma once

#include "ecg/ecg.h"
#include "ecg/quality.h"
#include "io/files.h"

namespace atrialab {

/// A vote for each ECG, by the evaluator in `model` or else the shipped one.
std::vector<QualityVote> scoreEcgs(const std::vector<Ecg>& ecgs, const Path& model = {});

} // namespace atrialab
