#include "bspm/features/windows.h"

#include "base/counted_tasks.h"
#include "base/statistics.h"
#include "bspm/leads/components.h"

namespace atrialab {

std::vector<WindowDescription> describeWindows(const LeadWindows& windows, Index componentCount,
                                               const Progress& progress) {
    // As many together as fill the transform's vectors.
    const Index together = componentCount == withoutPca
                               ? 1
                               : std::max<Index>(1, ScatteringBatch::mostSignals / componentCount);
    std::vector<WindowDescription> descriptions(windows.count);
    runCounted((windows.count + together - 1) / together, progress, "Scattering", [&](Index batch) {
        const Span own{batch * together, std::min((batch + 1) * together, windows.count)};
        Frames signals(windowSamples, 0);
        std::vector<AtrialSources> sources;
        for (Index window = own.first; window < own.end; ++window) {
            const AtrialLeads atrial = windows.at(window);
            const AtrialSources& added = sources.emplace_back(sourcesOf(atrial, componentCount));
            descriptions[window] = {.objection = added.objection,
                                    .faults = atrial.faults,
                                    .cancelledBeats = std::ssize(atrial.ventricles.beats),
                                    .hasIrregularComplexes = atrial.ventricles.leftIrregular};
            if (!added.objection.empty())
                continue;
            signals.conservativeResize(Eigen::NoChange, signals.cols() + added.waves.cols());
            signals.rightCols(added.waves.cols()) = added.waves;
        }
        const std::vector<Frames> all = windowScattering()(signals);
        std::span<const Frames> coefficients = all;
        for (Index window = own.first; window < own.end; ++window) {
            const AtrialSources& next = sources[window - own.first];
            if (next.objection.empty())
                descriptions[window].features =
                    featuresOf(next, coefficients.first(next.waves.cols()));
            if (!descriptions[window].features.allFinite())
                descriptions[window].objection = "the leads have no spectrum to speak of";
            coefficients = coefficients.subspan(next.waves.cols());
        }
    });
    return descriptions;
}

Index chooseComponentCount(const LeadWindows& training) {
    constexpr Index mostLookedAt = 100;
    constexpr Index mostComponents = 16;
    const Index count = std::min(mostLookedAt, training.count);
    std::vector<Index> needed(count, fewestLeads);
    parallelFor(count, [&](Index row) {
        const Frames leads = training.at(row * training.count / count).leads;
        if (leads.cols() < fewestLeads || leads.isZero(0))
            return;
        const PrincipalAxes axes(leads);
        while (needed[row] < mostComponents && axes.shareOf(needed[row]) < 0.9)
            ++needed[row];
    });
    return std::lround(median(needed));
}

} // namespace atrialab
