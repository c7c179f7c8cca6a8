#pragma once

#include "base/random.h"
#include "ecg/ecg.h"

namespace atrialab {

/// ECGs as their features, from which trials draw.
struct FeatureSet {
    Frames features; ///< [ECG, feature]
    std::vector<std::optional<EcgClass>> classes;
    std::vector<std::string> patients; ///< An ECG without one is its own.

    static FeatureSet of(const std::vector<Ecg>& ecgs);

    Index size() const { return features.rows(); }
    FeatureSet subset(const std::vector<Index>& rows) const;

    /// Of a class, or without one of all.
    std::vector<Index> rowsOf(std::optional<EcgClass> diagnosis) const;
    Index countOf(std::optional<EcgClass> diagnosis) const { return std::ssize(rowsOf(diagnosis)); }

    /// Up to `count` of those, at random.
    std::vector<Index> drawRows(std::optional<EcgClass> diagnosis, Index count,
                                Random& random) const;

    /// About `share` of each class, and the rest. A patient is on one side only.
    std::pair<FeatureSet, FeatureSet> split(double share, Random& random) const;
};

} // namespace atrialab
