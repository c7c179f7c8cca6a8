#include "study/stretch.h"

namespace atrialab {

Span samplesIn(const TimeRange& range, const Timeline& timeline, Index count) {
    const auto sampleAt = [&](double timeS) {
        return timeline.nearestSample(std::clamp(timeS, timeline.startS, timeline.timeS(count)));
    };
    const Span samples{range.fromS ? sampleAt(*range.fromS) : 0,
                       range.untilS ? sampleAt(*range.untilS) : count};
    if (samples.size() <= 0 && (range.fromS || range.untilS))
        throw Error(
            "nothing lies in the time that was asked for; the data runs from {:.6g} to {:.6g} s",
            timeline.startS, timeline.timeS(count));
    return samples;
}

Recording readStretch(const PagedRecording& recording, const TimeRange& range) {
    Recording stretch = recording.header;
    const Span samples = samplesIn(range, stretch.timeline, recording.sampleCount);
    stretch.timeline.startS = stretch.timeline.timeS(samples.first);
    for (Channel& channel : stretch.channels) {
        channel.samples.resize(samples.size());
        for (auto& [excluded, fault] : channel.exclusions)
            excluded = overlap({excluded.first - samples.first, excluded.end - samples.first},
                               {0, samples.size()});
        std::erase_if(channel.exclusions,
                      [](const Exclusion& exclusion) { return exclusion.samples.size() <= 0; });
    }
    const Index pageLength = 1 + (1 << 20) / (std::ssize(stretch.channels) + 1);
    for (Index first = samples.first; first < samples.end; first += pageLength) {
        const Frames page = recording.read(overlap({first, first + pageLength}, samples));
        for (Index channel = 0; channel < page.cols(); ++channel)
            stretch.channels[channel].samples.segment(first - samples.first, page.rows()) =
                page.col(channel);
    }
    std::erase_if(stretch.events, [&](const Event& event) {
        return event.timeS < range.fromS.value_or(event.timeS) ||
               event.timeS > range.untilS.value_or(event.timeS);
    });
    return stretch;
}

SurfaceMap stretchOf(const SurfaceMap& map, const TimeRange& range) {
    const Span frames = samplesIn(range, map.timeline, map.frameCount());
    SurfaceMap stretch = map;
    stretch.timeline.startS = map.timeline.timeS(frames.first);
    for (Frames* array : {&stretch.values, &stretch.lower, &stretch.upper, &stretch.support,
                          &stretch.phase, &stretch.hiddenStates})
        if (array->size() > 0)
            *array = array->middleRows(frames.first, frames.size()).eval();
    for (auto& [node, own] : stretch.measured)
        own = overlap({own.first - frames.first, own.end - frames.first}, {0, frames.size()});
    std::erase_if(stretch.measured,
                  [](const MeasuredSpan& span) { return span.frames.size() <= 0; });
    for (Track& track : stretch.tracks) {
        std::erase_if(track.points,
                      [&](const Singularity& point) { return !frames.contains(point.frame); });
        for (Singularity& point : track.points)
            point.frame -= frames.first;
    }
    std::erase_if(stretch.tracks, [](const Track& track) { return track.points.empty(); });
    return stretch;
}

const std::shared_ptr<const PagedRecording>& recordingNamed(const StudyOutline& study,
                                                            const std::string& name) {
    std::vector<std::string> names;
    for (const auto& recording : study.recordings) {
        if (name.empty() || recording->header.name == name)
            return recording;
        names.push_back(recording->header.name);
    }
    throw Error("there is no recording '{}'; the study has: {}", name,
                names.empty() ? "none" : fmt::to_string(fmt::join(names, ", ")));
}

} // namespace atrialab
