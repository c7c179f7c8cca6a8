#pragma once

#include "denoise/measures.h"
#include "study/recording.h"

#include <span>

namespace atrialab {

/// Why a duration is not to be trusted.
enum class ApdFlag { None, Rejected, NotMap, Filled, NotReached, Uncertain };
inline EnumNames namesOf(ApdFlag /*tag*/) {
    return {"", "rejected", "not like a MAP", "filled in", "not reached", "uncertain"};
}

/// What a person has done to a beat.
enum class BeatEdit { None, Corrected, Rejected };
inline EnumNames namesOf(BeatEdit /*tag*/) {
    return {"", "corrected", "rejected"};
}

/// With a wider margin, an error of 20 ms is no longer rare.
inline constexpr double widestTrustedMarginMs = 10;

struct MapBeat {
    Index channel = 0;
    double timeS = 0;      ///< Of the upstroke.
    BeatMeasures measures; ///< As if it pointed up.
    double filledMs = 0;   ///< How much of it, up to APD90, was not measured.
    bool likeMap = true;
    bool inverted = false;
    double cycleMs = notMeasured; ///< Since the upstroke before, unless a gap could hide another.
    BeatEdit edit = BeatEdit::None;

    ApdFlag flagOf(int percent) const;
    Index countOfAfterdepolarisations(bool delayed) const {
        return std::ranges::count(measures.afterdepolarisations, delayed,
                                  &Afterdepolarisation::delayed);
    }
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

    std::span<const MapBeat> beatsOf(Index channel) const;
};

/// If so, each channel is one beat, and together they are one series without a clock.
inline bool holdsSingleBeats(const Recording& recording) {
    return recording.durationS() <= 1;
}

/// The usual levels, and then any others at which these were measured.
std::vector<int> apdLevelsOf(std::span<const MapBeat> beats);

/// From the end of the beat before, at APD90. NaN if that is flagged.
double diastolicIntervalMs(std::span<const MapBeat> beats, std::size_t index);

} // namespace atrialab
