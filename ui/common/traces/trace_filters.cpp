#include "ui/common/traces/trace_filters.h"

#include "signal/far_field.h"
#include "signal/filters.h"

namespace atrialab {

Frames readFiltered(const PagedRecording& recording, Span span, const std::vector<int>& channels,
                    const TraceFilters& filters) {
    if (span.size() <= 0 || !(filters.notch || filters.band || filters.farField))
        return recording.read(span);
    // Filters settle outside the page, and the far field needs several beats to average.
    const Recording& header = recording.header;
    const double rateHz = header.timeline.rateHz;
    const Index margin = header.timeline.samplesIn(filters.farField ? 5 : 1);
    const Span wide = overlap({span.first - margin, span.end + margin}, {0, recording.sampleCount});
    Frames samples = recording.read(wide);
    std::vector<Signal> leads;
    std::vector<Index> beats;
    for (Index channel = 0; filters.farField && channel < samples.cols(); ++channel) {
        if (header.channels[channel].type != SignalType::Surface)
            continue;
        leads.emplace_back(samples.col(channel));
        if (beats.empty())
            beats = findQrsComplexes(leads.back(), rateHz);
    }
    for (const int channel : channels) {
        const bool surface = header.channels[channel].type == SignalType::Surface;
        Signal signal = samples.col(channel);
        if (!surface && !beats.empty())
            signal = removeFarField(signal, leads, beats, rateHz);
        samples.col(channel) = transformStretches(signal, [&](Signal stretch) {
            if (filters.notch)
                stretch = removeMains(stretch, rateHz);
            if (filters.band)
                stretch = lowPass(highPass(stretch, rateHz, surface ? 0.5 : 30), rateHz,
                                  surface ? 40 : 250);
            return stretch;
        });
    }
    return samples.middleRows(span.first - wide.first, span.size());
}

} // namespace atrialab
