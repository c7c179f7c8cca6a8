#pragma once

#include "study/study.h"

class QPainter;
class QRectF;

namespace atrialab {

/// What a virtual patient's catheter saw in one part of the wall.
struct RegionalElectrogram {
    std::string region;
    Timeline timeline;
    Signal samples;
    double binHz = 1;
    Signal spectrum; ///< The power of its deflections' strength, as a share of the highest.
    double dominantHz = 0;
};

/// From the electrode nearest to the middle of each region, or on a wall whose regions are not
/// found, from a few electrodes. They are of the first 4 s.
std::vector<RegionalElectrogram> regionalElectrogramsOf(const Study& patient);

/// A row for each: its trace, and beside that its spectrum.
void paintRegionalElectrograms(QPainter& painter, const QRectF& area,
                               const std::vector<RegionalElectrogram>& rows);

} // namespace atrialab
