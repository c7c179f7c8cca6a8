#pragma once

#include "mapping/layers/phenotypes.h"
#include "ui/common/plots/scatter_plot.h"

namespace atrialab {

/// In the order of `PlainMeasure`.
QStringList measureTitles();

/// A mark for each patient, without a place. Real patients are round, and virtual ones have
/// corners. `groups` names each one's group.
std::vector<ScatterPlot::Point> patientMarks(const PatientGroup& patients,
                                             const std::vector<std::string>& groups);

void plotByEmbedding(ScatterPlot& plot, const PatientGroup& patients,
                     std::vector<ScatterPlot::Point> marks);

void plotByMeasures(ScatterPlot& plot, const PatientGroup& patients,
                    std::vector<ScatterPlot::Point> marks, PlainMeasure x, PlainMeasure y);

} // namespace atrialab
