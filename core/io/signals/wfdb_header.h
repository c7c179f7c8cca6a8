#pragma once

#include "io/files.h"
#include "study/arrays.h"

#include <optional>

namespace atrialab {

struct WfdbSignal {
    std::string file;
    int format = 0;
    int perFrame = 1;
    int skewFrames = 0;
    int offset = 0; ///< Bytes before the first sample; in a FLAC file, samples.
    double gain = 200;
    double baseline = 0;
    std::string unit = "mV";
    int initialValue = 0;
    std::optional<int> checksum;
    std::string name;
};

struct WfdbSegment {
    std::string record; ///< "~" for a gap.
    Index frames = 0;
};

/// Holds either signals or, for a multi-segment record, segments.
struct WfdbHeader {
    double frameRateHz = 250;
    Index frames = 0;              ///< 0 if the signal files must tell.
    std::vector<WfdbSignal> specs; ///< Not `signals`, which is a macro of Qt's.
    std::vector<WfdbSegment> segments;
    std::vector<std::string> comments;
};

bool looksLikeWfdbHeader(std::string_view start);
WfdbHeader readWfdbHeader(const Path& path);

} // namespace atrialab
