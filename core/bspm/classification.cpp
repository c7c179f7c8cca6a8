#include "bspm/classification.h"

namespace atrialab {
namespace {

RhythmVerdict overallVerdict(const std::vector<WindowVerdict>& windows) {
    ClassProbabilities sum = ClassProbabilities::Zero();
    std::map<std::string, std::size_t> reasons;
    std::size_t known = 0;
    for (const WindowVerdict& window : windows) {
        if (window.verdict.rhythm == RhythmClass::Unknown) {
            ++reasons[window.verdict.reason];
        } else {
            sum += window.verdict.probabilities;
            ++known;
        }
    }
    if (2 * known < windows.size())
        return {.reason = std::ranges::max_element(reasons, {}, [](const auto& entry) {
                              return entry.second;
                          })->first};
    return {likeliest(sum), sum / sum.sum()};
}

} // namespace

std::vector<std::string> Classification::notes() const {
    std::vector<std::string> notes;
    std::map<RhythmClass, int> counts;
    for (const WindowVerdict& window : windows)
        ++counts[window.verdict.rhythm];
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [rhythm, count] : counts)
        parts.push_back(fmt::format("{} {}", count, nameOf(rhythm)));
    if (counts.size() > 1)
        notes.push_back(fmt::format("The windows disagree: {}.", fmt::join(parts, ", ")));
    if (cancelledBeats > 0)
        notes.push_back(fmt::format("{} QRST complexes were cancelled.", cancelledBeats));
    parts.clear();
    for (const auto& [lead, why] : droppedLeads)
        parts.push_back(fmt::format("{} ({})", lead, why));
    if (!parts.empty())
        notes.push_back(fmt::format("Dropped as bad: {}.", fmt::join(parts, ", ")));
    return notes;
}

Classification classifyRecording(const Recording& leads, const RhythmModel& model,
                                 const Progress& progress) {
    const std::vector<Span> spans = windowsOf(leads);
    const std::vector<WindowDescription> windows = describeWindows(
        {std::ssize(spans),
         [&](Index window) {
             return conditionLeads(samplesOf(leads, spans[window]), leads.timeline.rateHz);
         }},
        model.componentCount, progress);
    Classification result;
    for (std::size_t window = 0; window < windows.size(); ++window) {
        result.windows.push_back({leads.timeline.timeS(spans[window].first),
                                  leads.timeline.timeS(spans[window].end),
                                  model.judge(windows[window]), windows[window].faults});
        result.cancelledBeats += windows[window].cancelledBeats;
    }
    for (std::size_t lead = 0; lead < leads.channels.size(); ++lead) {
        std::vector<LeadFault> faults;
        for (const WindowDescription& window : windows)
            if (window.faults[lead])
                faults.push_back(*window.faults[lead]);
        if (!faults.empty())
            result.droppedLeads[leads.channels[lead].name] =
                nameOf(faults.front()) +
                (faults.size() < windows.size()
                     ? fmt::format(" in {} of {} windows", faults.size(), windows.size())
                     : "");
    }
    result.overall = overallVerdict(result.windows);
    return result;
}

} // namespace atrialab
