#pragma once

#include "base/progress.h"
#include "ecg/metrics/feature_set.h"
#include "ecg/metrics/manifolds.h"
#include "ecg/metrics/recognition.h"

namespace atrialab {

/// A figure for the synthetic ECGs, beside what real ones reach in their place.
struct ComparedFigure {
    std::string name; ///< For scripts.
    std::string words;
    double synthetic = 0;
    double real = 0;
};

struct ClassFidelity {
    std::optional<EcgClass> diagnosis; ///< None for ECGs without classes.
    Index count = 0;                   ///< On each side.
    ManifoldScores synthetic = ManifoldScores::Zero();
    ManifoldScores real = ManifoldScores::Zero();
};

struct EcgComparison {
    std::vector<ComparedFigure> figures;
    std::vector<ClassFidelity> classes;
    std::vector<std::string> notes;    ///< What was compared, and what could not be.
    std::vector<ComparedFigure> tells; ///< The single measures with the AUC furthest from a half.
    std::vector<Recognition> statements;
};

using EcgSides = std::array<std::vector<Ecg>, 2>;

/// Real ECGs that synthetic ones are held against.
class EcgReference {
public:
    static constexpr Index countPerClass = 200;

    /// `training` is what the generator learnt from, and may be empty. Real against real is then
    /// one part of `real` against another.
    EcgReference(std::vector<Ecg> real, std::vector<Ecg> training, std::uint64_t seed);

    const std::vector<Ecg>& realEcgs() const { return real_; }

    const std::vector<Ecg>& trainingEcgs() const { return training_; }

    /// Real ECGs and synthetic ones, with equally many of each class; and the same for real ones
    /// against those that stand in the synthetic ones' place.
    std::array<EcgSides, 2> sidesToTellApart(const std::vector<Ecg>& synthetic) const;

    /// Fidelity and diversity alone. Refuses sets that are too small.
    EcgComparison fidelityOf(const FeatureSet& synthetic) const;

    /// Also utility, and nearness to the training set.
    EcgComparison compare(const std::vector<Ecg>& synthetic, const Progress& progress) const;

private:
    std::vector<EcgClass> classesSharedWith(const FeatureSet& synthetic) const;
    ClassFidelity classFidelity(std::optional<EcgClass> diagnosis,
                                const FeatureSet& synthetic) const;
    void addUtility(const FeatureSet& synthetic, EcgComparison& comparison) const;
    void addNearness(const std::vector<Ecg>& synthetic, EcgComparison& comparison) const;

    std::vector<Ecg> real_;
    std::vector<Ecg> training_;
    FeatureSet realFeatures_;
    FeatureSet trainingFeatures_;
    std::uint64_t seed_;
};

} // namespace atrialab
