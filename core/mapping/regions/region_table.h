#pragma once

#include "mapping/layers/map_sources.h"
#include "study/field.h"
#include "study/regions.h"

namespace atrialab {

/// A layer at one time, at each of the wall's vertices.
struct WallValues {
    std::string name; ///< Begins its columns' headings.
    std::string title;
    std::string unit;
    std::string origin;
    NodeValues values; ///< NaN where the layer is grey.
    std::optional<double> threshold;
};

/// Without a time, the middle of a layer that changes. Refuses a time outside it.
Index frameOrMiddle(const Field& field, std::optional<double> timeS);

WallValues valuesOnWall(const Field& field, const Mesh& wall, std::optional<double> timeS = {});

/// Weighted by area, and only of what is not grey. NaN where nothing is known.
struct RegionFigures {
    double mean = notMeasured;
    double median = notMeasured;
    double lowerQuartile = notMeasured;
    double upperQuartile = notMeasured;
    double knownShare = 0;
    double underCm2 = notMeasured; ///< The area under the layer's threshold.

    /// "5.21", or where some is grey "5.21 (40%)".
    std::string inWords() const;
};

struct RegionRow {
    std::string name;
    double areaCm2 = 0;
    std::vector<RegionFigures> layers;
};

/// Without regions, one row for the whole wall.
std::vector<RegionRow> measureRegions(const Mesh& wall, Regions regions,
                                      const std::vector<WallValues>& layers);

/// Those that sum a map up: all that do not change with time, and activation time.
std::vector<Layer> summaryLayersOf(const MapSources& sources);

} // namespace atrialab
