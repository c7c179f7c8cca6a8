#pragma once

#include "base/random.h"
#include "ecg/beats/rhythm.h"

namespace atrialab {

/// All of an ECG but its waveforms: whose it is, what it shows, and when its beats come.
struct EcgProfile {
    std::set<EcgClass> classes;
    Statements statements;
    std::optional<double> ageYears;
    std::optional<Sex> sex;
    EcgRhythm rhythm;
    Beats beats;         ///< From before the record to after it.
    bool typical = true; ///< False if it was chosen for being rare.

    /// With the symbols of WFDB: N, A for an early one, V, / for a paced one, and Q for any other.
    std::vector<Event> beatLabels() const;
};

/// Keeps of the statements on ectopic beats only those that the beats bear out.
EcgProfile profileOf(const Ecg& ecg, const Beats& beats);

inline constexpr int slowestBpm = 30;
inline constexpr int fastestBpm = 180;

/// What a user may fix. The rest is drawn as it occurs together with that.
struct EcgWish {
    std::optional<EcgClass> diagnosis;
    Statements statements;
    std::optional<double> ageYears;
    std::optional<Sex> sex;
    std::optional<double> beatsPerMinute;
    std::optional<bool> irregular;

    /// "MI", or "CD_AFIB_CLBBB".
    std::string name() const;

    /// Refuses a wish that no ECG could meet.
    void check() const;
};

/// A kernel estimate of how profiles are distributed: those of the training records, blurred.
class ProfileModel {
public:
    static ProfileModel fittedTo(std::vector<EcgProfile> profiles, Random& random);

    /// From and to a column of numbers. Refuses one that holds no profiles.
    static ProfileModel unpacked(const Frames& numbers);
    Frames packed() const;

    /// How well each profile suits. Refuses a wish that training has not covered.
    std::vector<double> weightsFor(const EcgWish& wish) const;

    EcgProfile draw(const EcgWish& wish, const std::vector<double>& weights, Random& random) const;

private:
    std::vector<EcgProfile> profiles_;
};

} // namespace atrialab
