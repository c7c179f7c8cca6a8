#pragma once

#include "denoise/findings.h"
#include "denoise/stitching.h"

#include <optional>

namespace atrialab {

/// A part of one channel. It is read with a margin, within which its neighbours come to the same
/// result, so parts need nothing of each other and join without a seam.
struct PiecePlace {
    Index channel = 0;
    Span samples;
};

struct DenoisedPiece {
    Signal samples;
    Findings findings;

    /// If wander was removed, the samples rest at zero, and this is the mean level that they had.
    std::optional<double> restingLevel;
};

/// One part on its way through a model: upright, at 1 kHz, and with gaps where it was cut off.
class Piece {
public:
    /// With `force`, it is denoised even if it is not like a MAP.
    Piece(const Recording& recording, PiecePlace place, bool force);

    void appendWindowsTo(PreparedWindows& windows);
    DenoisedPiece finish(const PreparedWindows& windows, const CleanedWindows& cleaned,
                         const ApdLevels& moreLevels) const;

private:
    void mark(Findings& findings, Span withinRaw, Mark::Kind kind) const;
    void addBeats(Findings& findings, const std::vector<BeatMeasures>& measured) const;
    double cycleMsBetween(const BeatMeasures& before, const BeatMeasures& beat) const;

    PiecePlace place_;
    Timeline timeline_;
    Index rawFirst_ = 0;
    Signal raw_;
    std::vector<Span> truncated_;
    Signal working_;
    FoundBeats found_;
    std::optional<Mark::Kind> refusal_;
    std::optional<WindowCover> cover_;
    Index firstWindow_ = 0;
};

} // namespace atrialab
