#include "mapping/methods/methods.h"

#include "mapping/methods/baselines.h"
#include "mapping/methods/phase_kriging.h"
#include "study/study.h"

namespace atrialab {
namespace {

template <Method (*Make)(const ReconstructionInput&)>
FittedMethod unfitted(const ReconstructionInput& input) {
    return {Make(input)};
}

FittedMethod fitKriging(const ReconstructionInput& input) {
    return {krigingMethod(input), describe(input.valueCovariance)};
}

} // namespace

const std::vector<MethodRow>& mappingMethods() {
    static const std::vector<MethodRow> rows{
        {"fibmap", "FibMap"},
        {"kriging", "Kriging", fitKriging},
        {"template", "Cycle template", unfitted<templateMethod>},
        {"constant", "Constant", unfitted<constantMethod>},
        {"low-rank", "Low-rank completion", unfitted<lowRankMethod>},
        {"phase-kriging", "Phase kriging", fitPhaseKriging},
    };
    return rows;
}

const MethodRow& methodNamed(const std::string& name) {
    if (const MethodRow* row = findNamed(mappingMethods(), name))
        return *row;
    throw Error("'{}' is no method of this release", name);
}

} // namespace atrialab
