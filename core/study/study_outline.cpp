#include "study/study_outline.h"

namespace atrialab {

bool PagedRecording::isRecorded(std::size_t channel, Index sample) const {
    const auto span = std::ranges::upper_bound(recorded[channel], sample, {}, &Span::end);
    return span != recorded[channel].end() && span->first <= sample;
}

bool PagedRecording::hasUsableSamples(std::size_t channel) const {
    const Channel& signal = header.channels[channel];
    // A usable stretch begins where a recorded one does, or where an exclusion ends.
    return std::ranges::any_of(recorded[channel],
                               [&](Span span) { return !signal.isExcluded(span.first); }) ||
           std::ranges::any_of(signal.exclusions, [&](const Exclusion& exclusion) {
               return isRecorded(channel, exclusion.samples.end) &&
                      !signal.isExcluded(exclusion.samples.end);
           });
}

std::shared_ptr<const PagedRecording> paged(std::shared_ptr<const Recording> recording) {
    PagedRecording pages{*recording, recording->sampleCount()};
    for (Channel& channel : pages.header.channels) {
        pages.recorded.push_back(measuredSpans(channel.samples));
        channel.samples.resize(0);
    }
    pages.read = [recording = std::move(recording)](Span samples) {
        Frames page(samples.size(), recording->channels.size());
        for (Index channel = 0; channel < page.cols(); ++channel)
            page.col(channel) =
                recording->channels[channel].samples.segment(samples.first, samples.size());
        return page;
    };
    return std::make_shared<const PagedRecording>(std::move(pages));
}

const std::string& StudyOutline::mapNamed(const std::string& name) const {
    if (maps.empty())
        throw Error("the study has no map yet; run 'atrialab-cli impute' first");
    return (name.empty() ? maps.back() : named(maps, name, "map")).name;
}

std::shared_ptr<const StudyOutline> outlineOf(std::shared_ptr<const Study> study) {
    StudyOutline outline{.meshes = study->meshes, .warnings = study->warnings};
    for (const Recording& recording : study->recordings)
        outline.recordings.push_back(paged({study, &recording}));
    for (const SurfaceMap& map : study->maps)
        outline.maps.push_back({map.name, map.origin});
    outline.readMap = [study = std::move(study)](const std::string& name) {
        return std::shared_ptr<const SurfaceMap>(study, &named(study->maps, name, "map"));
    };
    return std::make_shared<const StudyOutline>(std::move(outline));
}

} // namespace atrialab
