#include "denoise/truncation.h"

#include "denoise/outline.h"
#include "signal/resample.h"

namespace atrialab {

std::vector<Span> truncatedSpans(const Signal& signal, double rateHz) {
    const Index fewest = std::max<Index>(4, std::lround(0.008 * rateHz));
    const Signal whole = bridged(signal);
    const float height = heightOf(whole);
    Index end = signal.size();
    while (end > 0 && std::isnan(signal[end - 1]))
        --end;
    std::vector<Span> spans;
    for (Span run : spansWhere(end - 1, [&](Index at) { return signal[at] == signal[at + 1]; })) {
        ++run.end;
        // No heart is this still for this long, however the run begins.
        if (run.size() > std::lround(2.5 * rateHz) && height > 0) {
            spans.push_back(run);
            continue;
        }
        if (run.size() < fewest || run.first < 2 || (signal[run.first] != 0 && run.end != end))
            continue;
        const Signal lead = partOf(whole, run.first - 12, run.first + 2) / height;
        const Index count = lead.size() - 2;
        const Signal bends = lead.head(count) - 2 * lead.segment(1, count) + lead.tail(count);
        if (bends.norm() > 0.02F)
            spans.push_back(run);
    }
    return spans;
}

} // namespace atrialab
