#include "mapping/conditioning/artefacts.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "mapping/conditioning/clean_signals.h"

namespace atrialab {
namespace {

Signal changesOf(const Signal& signal) {
    Signal changes = Signal::Zero(signal.size());
    changes.tail(signal.size() - 1) =
        signal.tail(signal.size() - 1) - signal.head(signal.size() - 1);
    return changes;
}

/// Of a quiet second, so that a shock's own tail does not count.
double usualHeightOf(const Signal& signal, const Timeline& timeline) {
    const Index length = std::clamp<Index>(timeline.samplesIn(1), 1, signal.size());
    std::vector<double> heights;
    for (Index first = 0; first + length <= signal.size(); first += length)
        heights.push_back(quantile(signal.segment(first, length), 0.98) -
                          quantile(signal.segment(first, length), 0.02));
    return quantile(heights, 0.3);
}

/// Finds the moments at which most channels jump at once.
class SpikeFinder {
public:
    SpikeFinder(std::vector<Signal> signals, const Timeline& timeline)
        : signals_(std::move(signals)), timeline_(timeline),
          millisecond_(std::max<Index>(1, timeline.samplesIn(0.001))) {
        for (const Signal& signal : signals_)
            heights_.push_back(usualHeightOf(signal, timeline));
    }

    std::vector<Span> spikes() const {
        constexpr int fewestChannels = 3;
        const Index count = signals_.front().size();
        Eigen::ArrayXi recording = Eigen::ArrayXi::Zero(count);
        Eigen::ArrayXi jumping = recording;
        for (const Signal& signal : signals_) {
            recording += signal.array().isFinite().cast<int>();
            for (const Span jump : jumpsIn(signal))
                jumping.segment(jump.first, jump.size()) += 1;
        }
        std::vector<Span> found;
        for (const Span span : spansWhere(count, [&](Index sample) {
                 return jumping[sample] >= fewestChannels &&
                        10 * jumping[sample] >= 7 * recording[sample];
             }))
            if (found.empty() || span.first >= found.back().end)
                found.push_back(withTail(span));
            else
                found.back().end = std::max(found.back().end, span.end + 2 * millisecond_);
        for (Span& span : found)
            span = overlap(span, {0, count});
        return found;
    }

private:
    /// Changes far above the usual ones that make a third of their wave's height in a millisecond.
    /// A QRS reaches all channels at once too, but slowly.
    std::vector<Span> jumpsIn(const Signal& signal) const {
        const Signal changes = changesOf(signal).cwiseAbs();
        const double unusual = 6 * quantile(changes, 0.9);
        const Index reach = timeline_.samplesIn(0.012);
        Eigen::ArrayX<bool> jumps = Eigen::ArrayX<bool>::Zero(signal.size());
        for (Index sample = reach + 1; sample + reach + 1 < signal.size(); ++sample) {
            if (!(changes[sample] > unusual))
                continue;
            const auto around = signal.segment(sample - reach, 2 * reach + 1);
            const float height = around.maxCoeff() - around.minCoeff();
            if (3 * changes[sample] * std::max(1.0, timeline_.rateHz / 1000) > height &&
                changes[sample] >= 0.8F * changes.segment(sample - reach, 2 * reach + 1).maxCoeff())
                jumps.segment(sample, 2).setOnes();
        }
        return spansWhere(jumps.size(), [&](Index sample) { return jumps[sample]; });
    }

    /// Until most amplifiers are back within the height of their usual signal.
    Span withTail(Span spike) const {
        const Index before = std::max<Index>(0, spike.first - 3 * millisecond_);
        const Index last = std::min(signals_.front().size(), spike.end + timeline_.samplesIn(1));
        const auto isOff = [&](Index sample) {
            std::vector<double> offsets;
            offsets.reserve(signals_.size());
            for (std::size_t channel = 0; channel < signals_.size(); ++channel)
                offsets.push_back(std::abs(signals_[channel][sample] - signals_[channel][before]) /
                                  heights_[channel]);
            return median(offsets) > 1;
        };
        while (spike.end < last && isOff(spike.end))
            ++spike.end;
        return {before, spike.end + 3 * millisecond_};
    }

    std::vector<Signal> signals_;
    std::vector<double> heights_;
    Timeline timeline_;
    Index millisecond_;
};

/// Blocks in which even the quiet half of the samples is nearly as rough as deflections are
/// elsewhere.
std::vector<Span> noisyStretches(const Signal& signal, const Timeline& timeline) {
    const Index length = std::max<Index>(8, timeline.samplesIn(0.1));
    const Signal roughness = changesOf(changesOf(signal)).cwiseAbs();
    Eigen::ArrayXd floors(signal.size() / length);
    Eigen::ArrayXd peaks(floors.size());
    for (Index block = 0; block < floors.size(); ++block) {
        floors[block] = median(roughness.segment(block * length, length));
        peaks[block] = roughness.segment(block * length, length).maxCoeff();
    }
    const double quiet = quantile(floors, 0.2);
    const double deflection = quantile((floors < 3 * quiet).select(peaks, notMeasured).eval(), 0.8);
    std::vector<Span> noisy;
    for (const Span blocks : spansWhere(floors.size(), [&](Index block) {
             return floors[block] > 8 * quiet && floors[block] > 0.4 * deflection;
         }))
        if (blocks.size() >= 3)
            noisy.push_back(overlap({(blocks.first - 1) * length, (blocks.end + 1) * length},
                                    {0, signal.size()}));
    return noisy;
}

void exclude(Channel& channel, const std::vector<Span>& spans) {
    for (const Span span : spans)
        channel.exclusions.push_back({span, Fault::Artefact});
}

} // namespace

std::vector<std::string> blankArtefacts(Recording& recording) {
    std::vector<Channel*> electrograms;
    std::vector<Signal> signals;
    for (Channel& channel : recording.channels) {
        if (isElectrogram(channel) && channel.hasUsableSamples()) {
            electrograms.push_back(&channel);
            signals.push_back(channel.usableSamples());
        }
    }
    if (electrograms.empty() || recording.sampleCount() < 3)
        return {};
    std::vector<std::string> sentences;
    const std::vector<Span> spikes = SpikeFinder(std::move(signals), recording.timeline).spikes();
    for (Channel& channel : recording.channels)
        exclude(channel, spikes);
    if (!spikes.empty())
        sentences.push_back(
            fmt::format("Blanked {} that reached most channels at once, such as stimuli or shocks, "
                        "from {:.2f} s on.",
                        spikes.size() == 1 ? "1 spike" : fmt::format("{} spikes", spikes.size()),
                        recording.timeline.timeS(spikes.front().first)));

    std::vector<std::vector<Span>> noisy(electrograms.size());
    parallelFor(std::ssize(noisy), [&](Index index) {
        noisy[index] = noisyStretches(electrograms[index]->usableSamples(), recording.timeline);
        exclude(*electrograms[index], noisy[index]);
    });
    std::erase(noisy, std::vector<Span>());
    if (!noisy.empty())
        sentences.push_back(fmt::format("Blanked sustained noise, as from ablation, in {} of {} "
                                        "channels, such as from {:.1f} to {:.1f} s.",
                                        noisy.size(), electrograms.size(),
                                        recording.timeline.timeS(noisy[0][0].first),
                                        recording.timeline.timeS(noisy[0][0].end)));
    return sentences;
}

} // namespace atrialab
