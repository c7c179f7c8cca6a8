#include "bspm/classification.h"

#include "base/parallel.h"

namespace atrialab {
namespace {

/// The reason that most windows give.
template <typename Answer>
std::string usualReason(const std::vector<WindowVerdict>& windows, Answer WindowVerdict::*answer) {
    std::map<std::string, int> counts{{"the windows disagree", 0}};
    for (const WindowVerdict& window : windows)
        if (const std::string& reason = (window.*answer).reason; !reason.empty())
            ++counts[reason];
    return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })
        ->first;
}

RhythmAnswer overallRhythm(const std::vector<WindowVerdict>& windows) {
    RhythmShares known = RhythmShares::Zero();
    RhythmShares all = RhythmShares::Zero();
    for (const WindowVerdict& window : windows) {
        all += window.rhythm.probabilities;
        if (window.rhythm.rhythm != SurfaceRhythm::Unknown)
            known += window.rhythm.probabilities;
    }
    if (2 * std::round(known.sum()) < static_cast<float>(windows.size()))
        return {SurfaceRhythm::Unknown, all / all.sum(),
                usualReason(windows, &WindowVerdict::rhythm)};
    RhythmAnswer answer = answerFrom(known / known.sum());
    if (answer.rhythm == SurfaceRhythm::Unknown)
        answer.reason = "the rhythm changes within the recording";
    return answer;
}

/// The class that goes with a rhythm. `mechanism` is the second step's answer.
RhythmVerdict classFor(const RhythmAnswer& answer, const RhythmVerdict& mechanism) {
    const float sinus = answer.probabilities[static_cast<Index>(SurfaceRhythm::Sinus)];
    if (answer.rhythm == SurfaceRhythm::Sinus)
        return {RhythmClass::Sinus, {sinus, (1 - sinus) / 2, (1 - sinus) / 2}};
    if (answer.rhythm == SurfaceRhythm::Unknown)
        return {.reason = answer.reason};
    if (answer.rhythm != SurfaceRhythm::Af)
        return {.reason = "the rhythm is neither sinus rhythm nor AF"};
    if (mechanism.rhythm == RhythmClass::Unknown)
        return mechanism;
    if (mechanism.rhythm == RhythmClass::Sinus)
        return {.reason = "this AF is unlike either simulated mechanism"};
    ClassProbabilities probabilities =
        mechanism.probabilities * ((1 - sinus) / mechanism.probabilities.tail<2>().sum());
    probabilities[0] = sinus;
    return {mechanism.rhythm, probabilities};
}

RhythmAnswer rhythmImpliedBy(const RhythmVerdict& verdict) {
    if (verdict.rhythm == RhythmClass::Unknown)
        return {.reason = verdict.reason};
    const float sinus = verdict.probabilities[0];
    return {verdict.rhythm == RhythmClass::Sinus ? SurfaceRhythm::Sinus : SurfaceRhythm::Af,
            {sinus, 1 - sinus, 0, 0, 0}};
}

/// Over the windows that have a class which goes with the overall rhythm.
RhythmVerdict overallVerdict(const std::vector<WindowVerdict>& windows,
                             const RhythmAnswer& rhythm) {
    ClassProbabilities sum = ClassProbabilities::Zero();
    std::size_t known = 0;
    for (const WindowVerdict& window : windows) {
        if (window.verdict.rhythm != RhythmClass::Unknown &&
            window.rhythm.rhythm == rhythm.rhythm) {
            sum += window.verdict.probabilities;
            ++known;
        }
    }
    if (2 * known < windows.size())
        return classFor(rhythm, {.reason = usualReason(windows, &WindowVerdict::verdict)});
    const RhythmClass mechanism = sum[1] > sum[2] ? RhythmClass::AfFibrosis : RhythmClass::AfRotors;
    return {rhythm.rhythm == SurfaceRhythm::Sinus ? RhythmClass::Sinus : mechanism,
            sum / sum.sum()};
}

/// QRS complexes need ten seconds to show their rhythm. Without them, a window is enough.
std::vector<RhythmAnswer> rhythmsOfWindows(const Recording& leads, const std::vector<Span>& spans,
                                           const std::vector<WindowDescription>& windows,
                                           const Classifiers& models) {
    const auto beatsIn = [&](Span span) {
        return findSurfaceBeats(samplesOf(leads, span), leads.timeline.rateHz);
    };
    const bool isVest = std::ssize(leads.channels) >= fewestLeadsForMechanism;
    const std::vector<Span> stretches = stretchesOf(leads);
    std::vector<RhythmAnswer> answers(spans.size());
    parallelFor(std::ssize(stretches), [&](Index place) {
        const RhythmAnswer ofWhole = models.rhythm.judge(beatsIn(stretches[place]));
        for (std::size_t index = 0; index < spans.size(); ++index) {
            if (!stretches[place].contains((spans[index].first + spans[index].end) / 2))
                continue;
            answers[index] = ofWhole;
            const WindowDescription& window = windows[index];
            if (!isVest || window.cancelledBeats > 0)
                continue;
            if (const SurfaceBeats own = beatsIn(spans[index]);
                !own.areVentricular || !window.hasIrregularComplexes)
                answers[index] = models.rhythm.judge(own);
        }
    });
    return answers;
}

} // namespace

std::string Classifiers::caveat() const {
    return (isLabsOwn() ? "" : "The rhythm is an automatic reading, and no diagnosis. ") +
           mechanism.caveat();
}

std::vector<std::string> Classification::notes() const {
    std::vector<std::string> notes;
    std::map<std::string, int> counts;
    for (const WindowVerdict& window : windows)
        ++counts[window.verdict.rhythm == RhythmClass::Unknown ? nameOf(window.rhythm.rhythm)
                                                               : nameOf(window.verdict.rhythm)];
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [answer, count] : counts)
        parts.push_back(fmt::format("{} {}", count, answer));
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

Classification classifyRecording(const Recording& leads, const Classifiers& models,
                                 const Progress& progress) {
    const std::vector<Span> spans = windowsOf(leads);
    const std::vector<WindowDescription> windows = describeWindows(
        {std::ssize(spans),
         [&](Index window) {
             return conditionLeads(samplesOf(leads, spans[window]), leads.timeline.rateHz);
         }},
        models.mechanism.componentCount, progress);
    const std::vector<RhythmAnswer> rhythms = rhythmsOfWindows(leads, spans, windows, models);
    Classification result{.atrium = measureAtrium(leads)};
    for (std::size_t window = 0; window < windows.size(); ++window) {
        const std::vector<std::optional<LeadFault>>& faults = windows[window].faults;
        RhythmVerdict verdict = models.mechanism.judge(windows[window]);
        const RhythmAnswer rhythm = models.isLabsOwn() ? rhythmImpliedBy(verdict) : rhythms[window];
        if (!models.isLabsOwn() &&
            std::count(faults.begin(), faults.end(), std::nullopt) < fewestLeadsForMechanism)
            verdict = {.reason = fmt::format("the mechanism of AF needs at least {} good leads",
                                             fewestLeadsForMechanism)};
        result.windows.push_back(
            {leads.timeline.timeS(spans[window].first), leads.timeline.timeS(spans[window].end),
             models.isLabsOwn() ? verdict : classFor(rhythm, verdict), faults, rhythm});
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
    result.rhythm = overallRhythm(result.windows);
    result.overall = overallVerdict(result.windows, result.rhythm);
    return result;
}

} // namespace atrialab
