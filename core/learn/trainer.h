#pragma once

#include "base/progress.h"
#include "learn/weights.h"

namespace atrialab {

struct TrainingPlan {
    Path checkpoint;
    Index steps = 0;
    Index examplesPerStep = 4;
    double rate = 0;
};

/// Must depend on nothing but its arguments, so that a resumed run equals an unbroken one.
using ExampleLoss = std::function<torch::Tensor(const Weights& weights, Index step, Index example)>;

/// How many of the plan's steps its checkpoint has not taken yet.
Index stepsLeft(const TrainingPlan& plan);

/// Trains `model`, or goes on from the plan's checkpoint if a run with the same provenance left
/// one. The rate rises briefly, holds for half of the steps and then falls to zero.
void train(ModelFile& model, const TrainingPlan& plan, const ExampleLoss& lossOf,
           const Progress& progress);

} // namespace atrialab
