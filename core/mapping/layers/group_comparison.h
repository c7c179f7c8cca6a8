#pragma once

#include "mapping/layers/phenotypes.h"

namespace atrialab {

/// The chance of ranks at least this unequal among groups that do not differ: the test of Kruskal
/// and Wallis, which for two groups is Mann and Whitney's, two-sided. It counts all ways to deal
/// the values out, or 100,000 random ones if there are more. NaN for fewer than two groups.
double rankTestP(const std::vector<std::vector<double>>& groups);

/// The median; for an even count, half-way between the middle two.
double middleOf(const std::vector<double>& values);

/// One plain measure, in each group of patients that has values of it.
struct GroupComparison {
    PlainMeasure measure;
    std::map<std::string, std::vector<double>> values;
    double p = notMeasured;

    std::string inWords() const;
};

/// `groups` has each patient's; one with a blank is left out.
std::vector<GroupComparison> compareGroups(const std::vector<Phenotype>& patients,
                                           const std::vector<std::string>& groups);

/// What a reader of those comparisons must know.
std::string groupCaution(const std::vector<Phenotype>& patients);

} // namespace atrialab
