#include "jobs/leave_out.h"

#include "base/statistics.h"

namespace atrialab {

Scores leaveElectrodesOut(const StudyOutline& study, const ImputeSettings& settings,
                          const Progress& progress) {
    constexpr std::array methods{"constant", "kriging", "template", "low-rank", "fibmap"};
    const MappingCase mapped(study, settings);
    const ReconstructionInput whole = observeWaveforms(mapped, extractWaveforms(mapped.recording));
    const Observations& all = whole.observations;
    std::map<Index, Index> rankOfChannel;
    for (const Visit& visit : all.visits)
        rankOfChannel.try_emplace(visit.channel, std::ssize(rankOfChannel));
    const Index foldCount = std::min<Index>(16, std::ssize(rankOfChannel));

    std::array<Mean, methods.size()> errors;
    std::array<Mean, methods.size()> inside;
    Mean shared;
    for (Index fold = 0; fold < foldCount; ++fold) {
        progress(static_cast<double>(fold) / static_cast<double>(foldCount), "Leaving out");
        const auto isLeftOut = [&](const Visit& visit) {
            return rankOfChannel.at(visit.channel) % foldCount == fold;
        };
        Observations rest = all;
        std::erase_if(rest.visits, isLeftOut);
        requireEnoughData(rest);
        const ReconstructionInput input(whole.graph, whole.space, std::move(rest));
        const Frames measured =
            valuesIn(input.observations.all(), {0, all.frameCount}, all.nodeCount);
        for (std::size_t method = 0; method < methods.size(); ++method) {
            ImputeSettings chosen = settings;
            chosen.method = methods[method];
            const SurfaceMap map = imputeInput(input, chosen);
            for (const Visit& visit : all.visits) {
                for (Index step = 0; isLeftOut(visit) && step < visit.values.size(); ++step) {
                    const Index frame = visit.firstFrame + step;
                    // There every method gives the other electrode's value, with no interval.
                    const bool isShared = !std::isnan(measured(frame, visit.node));
                    shared.add(isShared ? 1 : 0);
                    if (isShared)
                        continue;
                    const double truth = all.offset + all.scale * visit.values[step];
                    errors[method].add(std::abs(truth - map.values(frame, visit.node)));
                    const bool holds = map.lower(frame, visit.node) <= truth &&
                                       truth <= map.upper(frame, visit.node);
                    inside[method].add(holds ? 1 : 0);
                }
            }
        }
    }
    std::string table = fmt::format(
        "{} electrodes, left out in {} turns.\n\n{:<10}{:>12}{:>14}{:>12}\n", rankOfChannel.size(),
        foldCount, "method", "mean error", "over kriging", "inside 80%");
    for (std::size_t method = 0; method < methods.size(); ++method)
        table +=
            fmt::format("{:<10}{:12.4g}{:14.3f}{:12.2f}\n", methods[method], errors[method].value(),
                        errors[method].value() / errors[1].value(), inside[method].value());
    if (shared.value() > 0)
        table += fmt::format(
            "\nNot scored: {:.0f}% of the samples, as another electrode lay on the same node.\n",
            100 * shared.value());
    Scores scores{table};
    for (std::size_t method = 0; method < methods.size(); ++method)
        scores.figures[fmt::format("{}_mean_error", methods[method])] = errors[method].value();
    return scores;
}

} // namespace atrialab
