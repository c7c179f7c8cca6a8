#include "ecg/metrics/feature_set.h"

#include "ecg/features.h"

namespace atrialab {

FeatureSet FeatureSet::of(const std::vector<Ecg>& ecgs) {
    FeatureSet set{ecgFeatures(ecgs)};
    for (const Ecg& ecg : ecgs) {
        set.classes.push_back(ecg.diagnosis);
        set.patients.push_back(ecg.patient.empty() ? fmt::format("#{}", set.patients.size())
                                                   : ecg.patient);
    }
    return set;
}

FeatureSet FeatureSet::subset(const std::vector<Index>& rows) const {
    FeatureSet part{features(rows, Eigen::indexing::all)};
    for (const Index row : rows) {
        part.classes.push_back(classes[row]);
        part.patients.push_back(patients[row]);
    }
    return part;
}

std::vector<Index> FeatureSet::rowsOf(std::optional<EcgClass> diagnosis) const {
    std::vector<Index> rows;
    for (Index row = 0; row < size(); ++row)
        if (!diagnosis || classes[row] == diagnosis)
            rows.push_back(row);
    return rows;
}

std::vector<Index> FeatureSet::drawRows(std::optional<EcgClass> diagnosis, Index count,
                                        Random& random) const {
    std::vector<Index> rows = random.shuffled(rowsOf(diagnosis));
    rows.resize(std::min(count, std::ssize(rows)));
    return rows;
}

std::pair<FeatureSet, FeatureSet> FeatureSet::split(double share, Random& random) const {
    std::map<std::string, bool> isFirst;
    std::map<std::optional<EcgClass>, double> owedToFirst;
    std::vector<Index> first;
    std::vector<Index> second;
    for (const int row : random.permutation(size())) {
        double& owed = owedToFirst[classes[row]] += share;
        const bool goesFirst = isFirst.try_emplace(patients[row], owed >= 0.5).first->second;
        owed -= goesFirst ? 1 : 0;
        (goesFirst ? first : second).push_back(row);
    }
    return {subset(first), subset(second)};
}

} // namespace atrialab
