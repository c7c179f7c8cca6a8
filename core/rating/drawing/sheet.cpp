#include "rating/drawing/sheet.h"

#include "rating/drawing/phase_picture.h"

namespace atrialab::rating {
namespace {

Sheet ecgSheet(const Frames& millivolts) {
    Paper paper = ecgPaper(millivolts);
    const double endMm = paperStrips().back().start.x() +
                         paperMmPerS * Timeline{ecgRateHz}.secondsIn(ecgSampleCount - heldAtEnd);
    for (PaperLine& line : paper.lines)
        std::erase_if(line, [&](const PaperPoint& point) { return point.x() >= endMm; });
    return {paper, paperMmPerS, paperMmPerMv};
}

Sheet stripSheet(const Frames& values) {
    constexpr double marginMm = 10;
    constexpr double heightMm = 70;
    constexpr double mmPerUnit = 56;
    const double seconds = static_cast<double>(values.rows()) / stripRateHz;
    double mmPerS = 400;
    while (mmPerS * seconds > paperWidthMm - 2 * marginMm)
        mmPerS /= 2;
    PaperLine line;
    for (Index sample = 0; sample < values.rows(); ++sample)
        line.emplace_back(marginMm + mmPerS * static_cast<double>(sample) / stripRateHz,
                          heightMm / 2 - 2 - mmPerUnit * values(sample, 0));
    const std::string scale = fmt::format("{} mm/s   Height scaled to fit", mmPerS);
    return {{5 * std::ceil((mmPerS * seconds + 2 * marginMm) / 5),
             heightMm,
             {line},
             {{{3, heightMm - 3}, scale}}},
            mmPerS};
}

} // namespace

Sheet sheetOf(ItemKind kind, const Tracing& tracing) {
    if (kind == ItemKind::Ecg)
        return ecgSheet(tracing.values);
    if (kind == ItemKind::Phase)
        return {{phaseSheetWidthMm, phaseSheetHeightMm}};
    return stripSheet(tracing.values);
}

} // namespace atrialab::rating
