#include "denoise/stitching.h"

#include "base/statistics.h"

namespace atrialab {
namespace {

constexpr Index fadeMs = 40;

/// The least-squares level, or line, through the values that are not NaN.
Signal trendOf(const Signal& values, bool sloping) {
    const Eigen::ArrayXf known = values.array().isFinite().cast<float>();
    const Eigen::ArrayXf filled = values.array().isFinite().select(values, 0);
    const float count = std::max(known.sum(), 1.0F);
    Eigen::ArrayXf time = Eigen::ArrayXf::LinSpaced(values.size(), -1, 1);
    time -= (known * time).sum() / count;
    const float slope = (filled * time).sum() / ((known * time.square()).sum() + 0.5F);
    return filled.sum() / count + (sloping ? slope : 0) * time;
}

} // namespace

WindowCover::WindowCover(Signal signal, const std::vector<Upstroke>& upstrokes)
    : signal_(std::move(signal)), starts_{0} {
    const Index lastStart = signal_.size() - windowMs;
    if (lastStart <= 0)
        return;
    const auto coverUpTo = [&](Index start) {
        const Index from = starts_.back();
        constexpr Index longestStride = windowMs - fadeMs;
        const Index strides = (start - from + longestStride - 1) / longestStride;
        for (Index stride = 1; stride <= strides; ++stride)
            starts_.push_back(from + (start - from) * stride / strides);
    };
    std::vector<float> steps;
    for (const Upstroke& upstroke : upstrokes) {
        coverUpTo(std::min(upstroke.sample - leadInMs, lastStart));
        steps.push_back(upstroke.step);
    }
    coverUpTo(lastStart);
    leastHeight_ = steps.empty() ? 0 : 0.8F * static_cast<float>(median(steps));
}

void WindowCover::appendTo(PreparedWindows& windows) const {
    for (const Index start : starts_)
        windows.emplace_back(windowFrom(signal_, start), leastHeight_);
}

CleanedSignal WindowCover::joined(const PreparedWindows& windows, const CleanedWindows& cleaned,
                                  Index first) const {
    const Eigen::ArrayXf fromStart = Eigen::ArrayXf::LinSpaced(windowMs, 1, windowMs) / fadeMs;
    const Eigen::ArrayXf ramp = fromStart.min(fromStart.reverse()).min(1.0F);
    const Eigen::ArrayXf fade = ramp.square() * (3 - 2 * ramp);
    Eigen::ArrayXf sum = Eigen::ArrayXf::Zero(std::max(signal_.size(), windowMs));
    Eigen::ArrayXf weights = sum;
    Eigen::ArrayXf spreads = sum;
    for (Index index = 0; index < count(); ++index) {
        const Signal window = windowFrom(signal_, starts_[index]);
        Signal clean =
            windows[first + index].toSignalUnits(cleaned.clean.row(first + index).transpose());
        clean += trendOf(window - clean, count() > 1);
        // A window that lies mostly in a gap has little to say.
        const float known = window.array().isFinite().cast<float>().mean();
        const float trust = known * known + 1e-6F;
        sum.segment(starts_[index], windowMs) += trust * fade * clean.array();
        weights.segment(starts_[index], windowMs) += trust * fade;
        const Signal stated = Signal::NullaryExpr(
            windowMs, [&](Index ms) { return cleaned.spread(first + index, ms / spreadStepMs); });
        spreads.segment(starts_[index], windowMs) +=
            trust * windows[first + index].height * fade * stated.array();
    }
    return {(sum / weights).head(signal_.size()), (spreads / weights).head(signal_.size())};
}

} // namespace atrialab
