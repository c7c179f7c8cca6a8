#include "mapping/conditioning/electrograms.h"

#include "base/parallel.h"
#include "base/statistics.h"
#include "mapping/conditioning/clean_signals.h"
#include "signal/far_field.h"
#include "signal/filters.h"

namespace atrialab {
namespace {

constexpr Index perFrame = Electrograms::samplesPerFrame;

/// A shorter piece may hold no whole deflection.
constexpr Index fewestFrames = 12;

Electrograms::Piece pieceOf(const Signal& signal, Span span, double rateHz, double frameRateHz) {
    const double perSample = rateHz / (frameRateHz * perFrame);
    const auto frameAt = [&](Index sample) {
        return static_cast<double>(sample) * frameRateHz / rateHz;
    };
    Electrograms::Piece piece{.frames = {static_cast<Index>(std::ceil(frameAt(span.first) - 1e-6)),
                                         static_cast<Index>(frameAt(span.end - 1)) + 1}};
    if (piece.frames.size() < fewestFrames)
        return piece;
    const Signal smooth = lowPass(signal.segment(span.first, span.size()), rateHz, 200);
    // A frame's samples lie on both sides of its time.
    piece.samples = Signal::NullaryExpr(perFrame * piece.frames.size(), [&](Index sample) {
        const Index centred = perFrame * piece.frames.first + sample - perFrame / 2;
        const double place =
            std::clamp(static_cast<double>(centred) * perSample - static_cast<double>(span.first),
                       0.0, static_cast<double>(span.size() - 1));
        const Index before = std::min(static_cast<Index>(place), span.size() - 2);
        return std::lerp(smooth[before], smooth[before + 1],
                         static_cast<float>(place - static_cast<double>(before)));
    });
    const Index steps = piece.samples.size() - 1;
    piece.steepness = static_cast<float>(
        quantile((piece.samples.tail(steps) - piece.samples.head(steps)).cwiseAbs().eval(), 0.99));
    return piece;
}

Signal commonOf(const Electrograms& electrograms) {
    constexpr std::size_t fewestChannels = 8;
    Signal common = Signal::Zero(perFrame * electrograms.frameCount);
    constexpr Index blockFrames = 200;
    parallelFor((electrograms.frameCount - 1) / blockFrames + 1, [&](Index block) {
        const Span frames =
            overlap({block * blockFrames, (block + 1) * blockFrames}, {0, electrograms.frameCount});
        std::vector<const Electrograms::Piece*> during;
        for (const Electrograms::Piece& piece : electrograms.pieces)
            if (!piece.bipolar && overlap(piece.frames, frames).size() > 0)
                during.push_back(&piece);
        std::vector<float> values;
        for (Index sample = perFrame * frames.first; sample < perFrame * frames.end; ++sample) {
            values.clear();
            for (const Electrograms::Piece* piece : during)
                if (piece->frames.contains(sample / perFrame))
                    values.push_back(piece->samples[sample - perFrame * piece->frames.first]);
            if (values.size() < fewestChannels)
                continue;
            const auto middle = values.begin() + std::ssize(values) / 2;
            std::ranges::nth_element(values, middle);
            common[sample] = *middle;
        }
    });
    return common;
}

Signal ventriclesOf(const Recording& recording, const std::vector<Signal>& signals,
                    const Electrograms& electrograms) {
    for (std::size_t lead = 0; lead < signals.size(); ++lead) {
        if (recording.channels[lead].type != SignalType::Surface)
            continue;
        const std::vector<Index> beats = findQrsComplexes(signals[lead], recording.timeline.rateHz);
        if (beats.size() < 2)
            continue;
        Signal marks = Signal::Zero(electrograms.frameCount);
        for (const Index beat : beats)
            marks[std::min(marks.size() - 1,
                           electrograms.timeline.nearestSample(recording.timeline.timeS(beat)))] =
                14;
        return movingMean(movingMean(marks, 3), 3);
    }
    return {};
}

} // namespace

Frames Electrograms::featuresOf(const Piece& piece, Span frames) const {
    const Index count = perFrame * frames.size();
    const Index first = perFrame * (frames.first - piece.frames.first);
    const Eigen::ArrayXf own = piece.samples.segment(first, count) / piece.steepness;
    Eigen::ArrayXf before(count);
    before << piece.samples[std::max<Index>(0, first - 1)] / piece.steepness, own.head(count - 1);
    const float commonShare = piece.bipolar ? 0 : 1 / piece.steepness;
    const auto squashed = [&](const Eigen::ArrayXf& values) -> Frames {
        // This is asinh, by way of functions that Eigen vectorises.
        const Eigen::ArrayXf result =
            values.sign() * (values.abs() + (values.square() + 1).sqrt()).log();
        return Eigen::Map<const Frames>(result.data(), frames.size(), perFrame);
    };
    const Frames slopes = squashed(3 * (own - before));
    const Eigen::RowVector3f traits(
        piece.bipolar ? 1 : -1, ventricles.size() > 0 ? 0.5F : -0.5F,
        std::clamp(std::log(piece.steepness / usualSteepness[piece.bipolar ? 1 : 0]), -3.0F, 2.0F));
    Frames features(frames.size(), featureCount);
    features << squashed(0.7F * own), slopes, slopes.cwiseAbs(),
        squashed(0.7F *
                 (own - commonShare * common.segment(perFrame * frames.first, count).array())),
        ventricles.size() > 0 ? Signal(ventricles.segment(frames.first, frames.size()))
                              : Signal(Signal::Zero(frames.size())),
        traits.replicate(frames.size(), 1);
    return features;
}

Electrograms conditionElectrograms(const Recording& recording) {
    Electrograms electrograms;
    electrograms.timeline.startS = recording.timeline.startS;
    electrograms.frameCount = electrograms.timeline.samplesIn(recording.durationS()) + 1;
    std::vector<Signal> signals = conditionedChannels(recording);
    electrograms.ventricles = ventriclesOf(recording, signals, electrograms);
    if (electrograms.ventricles.size() > 0)
        removeVentricles(recording, signals);

    std::vector<std::vector<Electrograms::Piece>> byChannel(signals.size());
    parallelFor(std::ssize(signals), [&](Index index) {
        const Channel& channel = recording.channels[index];
        const Signal signal = std::move(signals[index]);
        if (!isElectrogram(channel))
            return;
        for (const Span span : spansAtOneSite(signal, channel.electrode, recording.timeline)) {
            Electrograms::Piece piece =
                pieceOf(signal, span, recording.timeline.rateHz, electrograms.timeline.rateHz);
            piece.channel = index;
            piece.bipolar = channel.type == SignalType::Bipolar;
            if (piece.samples.size() > 0 && piece.steepness > 0)
                byChannel[index].push_back(std::move(piece));
        }
    });
    for (std::vector<Electrograms::Piece>& pieces : byChannel)
        std::ranges::move(pieces, std::back_inserter(electrograms.pieces));
    for (const bool bipolar : {false, true}) {
        std::vector<float> steepnesses;
        for (const Electrograms::Piece& piece : electrograms.pieces)
            if (piece.bipolar == bipolar)
                steepnesses.push_back(piece.steepness);
        electrograms.usualSteepness[bipolar ? 1 : 0] = static_cast<float>(median(steepnesses));
    }
    electrograms.common = commonOf(electrograms);
    return electrograms;
}

} // namespace atrialab
