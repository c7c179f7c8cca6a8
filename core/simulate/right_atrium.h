#pragma once

#include "simulate/activation_watch.h"
#include "simulate/episode.h"

#include <functional>
#include <map>

namespace atrialab {

/// A right atrium beside a generated left one. In sinus rhythm its node leads the left by a little.
/// In any other it follows the waves that cross Bachmann's bundle, the septum and the coronary
/// sinus; none go back, so the left atrium is the same with and without it.
class RightAtrium {
public:
    /// Takes its cells and its kind of substrate from the left.
    RightAtrium(const Mesh& leftWall, const Episode& left, Rhythm rhythm, Random random);

    /// Call this at each millisecond of the left's episode.
    void watch(const Episode& left);

    /// Goes through the milliseconds that were watched, and calls `see` at each.
    void replay(const std::function<void()>& see);

    const Mesh& wall() const { return wall_; }
    const Tissue& tissue() const { return *tissue_; }

private:
    /// The vertices to excite, by the millisecond.
    std::multimap<Index, const std::vector<int>*> stimuli() const;

    Rhythm rhythm_;
    double tempo_;
    double cycleMs_;
    Mesh wall_;
    std::optional<Tissue> tissue_;
    std::vector<int> exits_;                ///< From the left wall, one for each bridge.
    std::vector<std::vector<int>> entries_; ///< A patch for each bridge.
    std::vector<int> sinusNode_;
    double sinusLeadMs_ = 0;
    ActivationWatch crossings_;
    std::vector<double> beatsS_;
    Index watchedMs_ = 0;
};

} // namespace atrialab
