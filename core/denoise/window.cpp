#include "denoise/window.h"

#include "base/statistics.h"
#include "denoise/hum.h"
#include "signal/filters.h"
#include "signal/resample.h"

namespace atrialab {

Signal windowFrom(const Signal& signal, Index start) {
    const Signal part = partOf(signal, start, start + windowMs);
    Signal window = Signal::Constant(windowMs, notMeasured);
    window.head(part.size()) = part;
    return window;
}

PreparedWindow::PreparedWindow(const Signal& window, float leastHeight)
    : patches(paddedMs / patchMs, layerCount * patchMs) {
    Signal padded = Signal::Constant(paddedMs, notMeasured);
    padded.head(windowMs) = window - humIn(window);
    const Signal whole = bridged(padded);
    const Signal outline = outlineOf(whole);
    offset = static_cast<float>(quantile(outline, 0.1));
    height = std::max({heightOf(outline), 0.05F * heightOf(whole), leastHeight, 1e-30F});
    plain = window.array().isFinite().select(toOwnUnits(window), 0);

    const Signal signal = toOwnUnits(whole);
    const float noise = whiteNoiseIn(padded) / height + 0.002F;
    const Signal outliers = signal - runningMedian(signal, 1);
    const Signal spikes = (outliers.array().abs() > 2.5F * noise).select(outliers, 0);
    const Signal despiked = signal - spikes;
    const Signal fine = lowPass(despiked, mapRateHz, 160);
    const Signal middle = lowPass(despiked, mapRateHz, 55);
    const Signal slow = lowPass(despiked, mapRateHz, 18);

    const auto set = [&](Layer layer, const Signal& values) {
        patches.middleCols(layer * patchMs, patchMs) =
            Eigen::Map<const Frames>(values.data(), patches.rows(), patchMs);
    };
    set(Dehummed, signal);
    set(Spikes, spikes);
    set(FastBand, despiked - fine);
    set(MiddleBand, fine - middle);
    set(SlowBand, middle - slow);
    set(Surprise, 0.5F * (movingMean((fine - slow).cwiseAbs2(), 2).array().sqrt() / noise).log1p());
    set(Known, padded.array().isFinite().cast<float>() - 1);
    set(NoiseLevel, Signal::Constant(paddedMs, 0.4F * std::log(noise / 0.04F)));
}

Frames stackedPatches(const PreparedWindows& windows) {
    const Frames& first = windows.front().patches;
    Frames stack(std::ssize(windows) * first.rows(), first.cols());
    for (Index index = 0; index < std::ssize(windows); ++index)
        stack.middleRows(index * first.rows(), first.rows()) = windows[index].patches;
    return stack;
}

} // namespace atrialab
