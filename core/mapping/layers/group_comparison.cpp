#include "mapping/layers/group_comparison.h"

#include "base/random.h"
#include "base/statistics.h"

namespace atrialab {

double rankTestP(const std::vector<std::vector<double>>& groups) {
    constexpr int mostDeals = 100'000;
    std::vector<double> values;
    std::vector<std::size_t> deal;
    double logDeals = 0;
    for (std::size_t group = 0; group < groups.size(); ++group) {
        for (std::size_t member = 0; member < groups[group].size(); ++member) {
            values.push_back(groups[group][member]);
            deal.push_back(group);
            logDeals +=
                std::log(static_cast<double>(values.size()) / static_cast<double>(member + 1));
        }
    }
    if (deal.empty() || deal.front() == deal.back())
        return notMeasured;
    // Twice each rank's distance from the middle, with ties sharing theirs.
    std::vector<double> ranks(values.size());
    for (std::size_t one = 0; one < values.size(); ++one)
        for (const double other : values)
            ranks[one] += (other < values[one] ? 1 : 0) - (other > values[one] ? 1 : 0);
    const auto spreadOf = [&](const std::vector<std::size_t>& dealt) {
        std::vector<Mean> means(groups.size());
        for (std::size_t one = 0; one < ranks.size(); ++one)
            means[dealt[one]].add(ranks[one]);
        double spread = 0;
        for (const Mean& mean : means)
            spread += mean.weight() * mean.value() * mean.value();
        return spread;
    };
    const double observed = spreadOf(deal) * (1 - 1e-12);
    Mean asExtreme;
    asExtreme.add(1);
    if (logDeals <= std::log(mostDeals)) {
        while (std::next_permutation(deal.begin(), deal.end()))
            asExtreme.add(spreadOf(deal) >= observed ? 1 : 0);
    } else {
        for (Random random(1); asExtreme.weight() < mostDeals;)
            asExtreme.add(spreadOf(random.shuffled(deal)) >= observed ? 1 : 0);
    }
    return asExtreme.value();
}

std::string GroupComparison::inWords() const {
    std::vector<std::string> parts;
    parts.reserve(values.size());
    for (const auto& [group, own] : values)
        parts.push_back(fmt::format("{} {:.3g} (n = {})", group, middleOf(own), own.size()));
    return fmt::format("{}: {}",
                       parts.empty() ? "No values"
                                     : fmt::format("Median {}", fmt::join(parts, ", ")),
                       std::isnan(p) ? "no test" : fmt::format("p = {:.2g}", p)) +
           '.';
}

double middleOf(const std::vector<double>& values) {
    std::vector<double> negated(values.size());
    std::ranges::transform(values, negated.begin(), std::negate());
    return (median(values) - median(negated)) / 2;
}

std::vector<GroupComparison> compareGroups(const std::vector<Phenotype>& patients,
                                           const std::vector<std::string>& groups) {
    std::vector<GroupComparison> comparisons;
    for (const std::string& name : namesOf(PlainMeasure{})) {
        GroupComparison& comparison =
            comparisons.emplace_back(GroupComparison{enumNamed<PlainMeasure>(name)});
        for (std::size_t patient = 0; patient < patients.size(); ++patient)
            if (const float value =
                    patients[patient].measures[static_cast<Index>(comparison.measure)];
                std::isfinite(value) && !groups.at(patient).empty())
                comparison.values[groups[patient]].push_back(value);
        std::vector<std::vector<double>> samples(comparison.values.size());
        std::ranges::transform(comparison.values, samples.begin(),
                               [](const auto& group) { return group.second; });
        comparison.p = rankTestP(samples);
    }
    return comparisons;
}

std::string groupCaution(const std::vector<Phenotype>& patients) {
    const auto synthetic =
        std::ranges::count(patients, Origin::Synthetic, &Phenotype::sourceOrigin);
    return fmt::format("Rank tests, not corrected for there being {}.{}",
                       namesOf(PlainMeasure{}).size(),
                       synthetic > 0 ? fmt::format(" {} of the {} patients are virtual.", synthetic,
                                                   patients.size())
                                     : "");
}

} // namespace atrialab
