#pragma once

#include "ecg/statements.h"
#include "study/recording.h"

#include <set>

#include <array>
#include <optional>

namespace atrialab {

/// PTB-XL's diagnostic superclasses.
enum class EcgClass { Norm, Mi, Sttc, Cd, Hyp };
inline EnumNames namesOf(EcgClass /*tag*/) {
    return {"NORM", "MI", "STTC", "CD", "HYP"};
}
inline constexpr std::array ecgClasses{EcgClass::Norm, EcgClass::Mi, EcgClass::Sttc, EcgClass::Cd,
                                       EcgClass::Hyp};
inline constexpr Index ecgClassCount = ecgClasses.size();

/// "Myocardial infarction" and so on.
std::string inWords(EcgClass diagnosis);

/// In the order of PTB-XL's 0 and 1.
enum class Sex { Male, Female };

inline EnumNames namesOf(Sex /*tag*/) {
    return {"male", "female"};
}

enum class Lead { I, II, III, AVR, AVL, AVF, V1, V2, V3, V4, V5, V6 };
inline EnumNames namesOf(Lead /*tag*/) {
    return {"I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"};
}

inline constexpr double ecgRateHz = 100;
inline constexpr Index ecgSampleCount = 1000;
inline constexpr Index ecgLeadCount = 12;
inline constexpr Index independentLeadCount = 8; ///< I, II and V1 to V6.
inline constexpr double ecgStepsPerMv = 1000;    ///< In files, as in PTB-XL's.

/// Ten seconds of the twelve standard leads, at 100 Hz.
struct Ecg {
    Frames millivolts; ///< [sample, lead], in the order of `Lead`, without gaps.
    std::string name;  ///< Its file's place within its folder, without the extension.
    Origin origin = Origin::Measured;
    std::optional<EcgClass> diagnosis;
    std::optional<bool> fibrillating; ///< If its labels say anything of the rhythm.
    std::string patient;              ///< If a label table says.
    int fold = 0;                     ///< PTB-XL's 1 to 10, or 0.
    Provenance provenance;
    Statements statements;
    std::optional<double> ageYears;
    std::optional<Sex> sex;
    std::vector<Event> beats; ///< Of a generated one, with WFDB's symbols.

    Signal lead(Lead which) const { return millivolts.col(static_cast<Index>(which)); }
};

/// `change` of each column.
template <typename Change>
Frames eachLead(Frames leads, const Change& change) {
    for (Index lead = 0; lead < leads.cols(); ++lead)
        leads.col(lead) = change(Signal(leads.col(lead)));
    return leads;
}

/// Each column less its mean.
inline Frames centredLeads(const Frames& leads) {
    const Eigen::RowVectorXf means = leads.colwise().mean();
    return leads.rowwise() - means;
}

/// [sample, 8] of [sample, 12].
Frames independentLeads(const Frames& twelveLeads);

/// Adds III, aVR, aVL and aVF by Einthoven's and Goldberger's identities.
Frames withDerivedLeads(const Frames& eightLeads);

/// How far the limb leads are from those identities, as a share of their size.
double limbLeadMismatch(const Frames& twelveLeads);

/// Finds the leads by name, derives missing limb leads from any two, and converts the rate and the
/// unit. It takes the first ten seconds without a gap. The error names what is missing.
Ecg ecgOf(const Recording& recording);

/// With its labels in its provenance, as `ecgOf` reads it.
Recording recordingOf(const Ecg& ecg);

} // namespace atrialab
