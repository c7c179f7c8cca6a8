#pragma once

#include "base/progress.h"
#include "study/study_outline.h"

#include <filesystem>

namespace atrialab {

/// What can be said of a map in a number; each only from where the data supports it.
enum class PlainMeasure { RotorCount, RotorLifetime, DominantFrequency, Organisation };
inline EnumNames namesOf(PlainMeasure /*tag*/) {
    return {"rotor_count", "rotor_lifetime_s", "dominant_frequency_hz", "organisation"};
}

/// One patient, by one map.
struct Phenotype {
    std::filesystem::path study;
    std::string map;
    Origin origin = Origin::Measured;
    Origin sourceOrigin = Origin::Measured;
    std::string rhythm; ///< Known only for a virtual patient.
    double supportedShare = 0;

    /// By `PlainMeasure`: the mean number of rotors at a time, their mean lifetime, and the nodes'
    /// median dominant frequency and organisation. NaN where there is none.
    Eigen::Vector4f measures;

    Signal embedding; ///< Empty unless the map is FibMap's, from the same model as the others'.
    Eigen::Vector2f place{notMeasured, notMeasured}; ///< Along the embeddings' principal axes.

    /// Its file's name, or in a batch's output its case's.
    std::string label() const;
    std::string originInWords() const;
};

struct PatientGroup {
    std::vector<Phenotype> patients;
    Eigen::Vector2f placeShares{0, 0}; ///< Of the embeddings' variance.
    std::vector<std::string> warnings; ///< Which files were left out, and why.

    /// How often a patient's nearest other patient has the same rhythm, by embedding and by the
    /// plain measures. Empty unless at least two rhythms are known.
    std::string separationInWords() const;
};

/// The .h5 files in a folder, and those of the cases in a batch's output.
std::vector<std::filesystem::path> studiesIn(const std::filesystem::path& folder);

/// As a manifest names it: a batch's case, or else the file without its extension.
std::string caseNameOf(const std::filesystem::path& study);

using StudyOpener =
    std::function<std::shared_ptr<const StudyOutline>(const std::filesystem::path&)>;

/// The studies in a folder, each by its map of that name; for an empty name, by `fibmap` or
/// else the newest. Refuses a folder in which no study can be used.
PatientGroup describePatients(const std::filesystem::path& folder, const std::string& mapName,
                              const StudyOpener& open, const Progress& progress = {});

} // namespace atrialab
