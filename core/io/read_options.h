#pragma once

#include "study/study.h"

#include <optional>

namespace atrialab {

enum class ChannelsIn { Columns, Rows };
inline EnumNames namesOf(ChannelsIn /*tag*/) {
    return {"columns", "rows"};
}

/// What a file may leave unsaid, and how to read it.
struct ReadOptions {
    std::optional<double> rateHz;
    std::string unit;                       ///< Of the channels whose file names none.
    std::string variable;                   ///< Among the arrays of a MATLAB or NumPy file.
    std::optional<ChannelsIn> channelsIn;   ///< Of an array; by default its shorter side.
    std::vector<Index> likelyChannelCounts; ///< An array's side of such a length holds channels.
    bool perFrame = false;                  ///< Average a WFDB signal's samples within each frame.
    bool keepPauses = false;                ///< Between CARTO points, however long they are.
    bool keepIdentifiers = false;           ///< The patient's and the source's, in the provenance.
};

inline constexpr double unknownRate = std::numeric_limits<double>::quiet_NaN();
inline constexpr const char* unknownUnit = "a.u.";

/// File names often name the patient, so what is read gets these instead.
inline constexpr const char* defaultRecordingName = "Signals";
inline constexpr const char* defaultMeshName = "Atrium";

} // namespace atrialab
