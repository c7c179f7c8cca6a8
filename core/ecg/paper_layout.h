#pragma once

#include "ecg/ecg.h"

// Standard ECG paper, in millimetres from its top left corner, with y downwards.

namespace atrialab {

inline constexpr double paperMmPerS = 25;
inline constexpr double paperMmPerMv = 10;
inline constexpr double paperWidthMm = 270;
inline constexpr double paperHeightMm = 160;
inline constexpr const char* paperScaleNote = "25 mm/s   10 mm/mV   100 Hz";

using PaperPoint = Eigen::Vector2d;
using PaperLine = std::vector<PaperPoint>;

/// A part of one lead.
struct PaperStrip {
    Lead lead = Lead::I;
    Span samples;
    PaperPoint start; ///< Of its baseline.
    PaperPoint label; ///< Where the lead's name begins.
};

/// Three rows of four leads, 2.5 s each, and then all of lead II.
std::vector<PaperStrip> paperStrips();

/// The strip's samples, with their median on its baseline.
PaperLine paperTrace(const PaperStrip& strip, const Frames& millivolts);

/// 1 mV for 0.2 s, before each row.
std::vector<PaperLine> calibrationPulses();

struct PaperLabel {
    PaperPoint start;
    std::string text;
    bool bold = false;
};

/// All that is inked on a sheet of millimetre paper, for any painter or for SVG.
struct Paper {
    double widthMm = 0;
    double heightMm = 0;
    std::vector<PaperLine> lines;
    std::vector<PaperLabel> labels;
};

/// `millivolts` is [sample, lead].
Paper ecgPaper(const Frames& millivolts);

} // namespace atrialab
