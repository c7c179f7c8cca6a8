#pragma once

#include "denoise/beats.h"
#include "io/files.h"
#include "study/recording.h"

namespace atrialab {

struct MapBeat {
    Index channel = 0;
    double timeS = 0;      ///< Of the upstroke.
    BeatMeasures measures; ///< As if it pointed up.
    double filledMs = 0;   ///< How much of it, up to APD90, was not measured.
    bool likeMap = true;
    bool inverted = false;
};

/// Samples of the output that are not simply denoised. All but the filled ones are as they were.
struct Mark {
    enum class Kind { Filled, NotMap, Flat, TooShort };

    Index channel = 0;
    Span samples;
    Kind kind = Kind::Filled;

    bool operator==(const Mark&) const = default;
};
inline EnumNames namesOf(Mark::Kind /*tag*/) {
    return {"filled in", "not a MAP", "flat", "too short"};
}

/// What denoising a recording found, in the order of channels and then of time.
struct Findings {
    std::vector<MapBeat> beats;
    std::vector<Mark> marks;
};

/// The tables that go with denoised signals: OUT.beats.csv and OUT.marks.csv.
Path beatTableBeside(const Path& output);
Path markTableBeside(const Path& output);

/// `madeBy` names the program and the model.
void writeFindings(const Path& output, const Recording& recording, const Findings& findings,
                   const std::string& madeBy);

/// Reads back what `writeFindings` wrote.
Findings readFindings(const Path& output, const Recording& recording);

} // namespace atrialab
