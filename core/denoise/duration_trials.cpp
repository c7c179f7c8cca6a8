#include "denoise/duration_trials.h"

#include "base/statistics.h"
#include "denoise/butterworth.h"
#include "denoise/denoiser.h"
#include "denoise/scores.h"
#include "signal/resample.h"

#include <span>

namespace atrialab {
namespace {

struct TrialChannel {
    Signal clean;
    std::vector<Span> beats;
    float height = 0;
    std::vector<BeatMeasures> truth; ///< One for each span; without durations if it has no beat.
};

/// Each beat starts at rest, and its end is led down to the next one's start.
TrialChannel pacedChannel(const std::vector<Signal>& beats, double cycleMs) {
    const Index cycle = std::lround(cycleMs);
    TrialChannel channel{Signal::Constant(cycle * std::ssize(beats), notMeasured)};
    std::vector<float> heights;
    for (const Signal& whole : beats) {
        Signal beat = whole.array() - static_cast<float>(median(whole.head(20)));
        if (cycleMs < 450) {
            constexpr Index keptMs = leadInMs + 30;
            const Signal shortened =
                resampled(beat.tail(windowMs - keptMs), mapRateHz,
                          mapRateHz * (0.92 * cycleMs - keptMs) / (windowMs - keptMs));
            beat.conservativeResize(keptMs + shortened.size());
            beat.tail(shortened.size()) = shortened;
        }
        const Index first = cycle * std::ssize(channel.beats);
        channel.clean.segment(first, beat.size()) = beat;
        channel.beats.push_back({first, first + beat.size()});
        heights.push_back(heightOf(beat));
    }
    channel.clean = bridged(channel.clean);
    channel.height = static_cast<float>(median(heights));
    return channel;
}

std::vector<TrialChannel> trialChannelsOf(const PatientBeats& patient, const DurationTrial& trial) {
    std::vector<TrialChannel> channels;
    if (trial.cycleMs > 0)
        channels.push_back(pacedChannel(patient.beats, trial.cycleMs));
    else
        for (const Signal& beat : patient.beats)
            channels.push_back({beat, {{0, windowMs}}, heightOf(beat)});
    for (TrialChannel& channel : channels) {
        const std::vector<BeatMeasures> found =
            measureBeats(channel.clean, findMapBeats(channel.clean).upstrokes, {trial.percent});
        for (const Span span : channel.beats) {
            const auto beat = std::ranges::find_if(found, [&](const BeatMeasures& other) {
                return span.contains(std::lround(other.upstrokeMs));
            });
            channel.truth.push_back(beat == found.end() ? BeatMeasures() : *beat);
        }
    }
    return channels;
}

Signal underTrialNoise(const TrialChannel& channel, const DurationTrial& trial,
                       const std::vector<Signal>& residuals, Random& random) {
    using enum NoiseKind;
    Signal noisy = channel.clean;
    if (!trial.recorded.empty())
        noisy += static_cast<float>(trial.recordedSize) * channel.height *
                 drawStretch(trial.recorded[random.below(std::ssize(trial.recorded))], noisy.size(),
                             random);
    if (!trial.protocolNoise)
        return noisy;
    if (trial.cycleMs > 0)
        return withNoise(noisy, channel.height, drawNoise({White, Mains, Wander}, random), {},
                         random);
    return withNoise(noisy, channel.height, drawNoise(allNoiseKinds(), random), residuals, random);
}

class DurationTally {
public:
    void add(const TrialChannel& channel, const Signal& noisy, const Signal& denoised,
             std::span<const MapBeat> found, int percent) {
        for (std::size_t index = 0; index < channel.beats.size(); ++index) {
            const Span span = channel.beats[index];
            clean_.push_back(partOf(channel.clean, span.first, span.end));
            noisy_.push_back(partOf(noisy, span.first, span.end));
            const Signal estimate = partOf(denoised, span.first, span.end);
            pcc_.add(correlationOf(clean_.back(), estimate));
            mse_.add(meanSquaredError(clean_.back(), estimate));
            const BeatMeasures& truth = channel.truth[index];
            if (truth.durations.empty() || std::isnan(truth.apdMs(percent)))
                continue;
            const auto beat = std::ranges::find_if(found, [&](const MapBeat& other) {
                return std::abs(1000 * other.timeS - truth.upstrokeMs) < 30;
            });
            lost_.add(beat == found.end() ? 1 : 0);
            if (beat != found.end())
                addBeat(*beat, percent, truth.apdMs(percent));
        }
    }

    DurationScore score() const {
        const double cutoffHz = bestCutoffHz(clean_, noisy_);
        Mean filtered;
        for (std::size_t beat = 0; beat < clean_.size(); ++beat)
            filtered.add(meanSquaredError(clean_[beat],
                                          butterworthBaseline(noisy_[beat], mapRateHz, cutoffHz)));
        return {std::lround(lost_.weight()),
                lost_.value(),
                pcc_.value(),
                mse_.value() / filtered.value(),
                median(errorsMs_),
                wrong_.value(),
                covered_.value(),
                flagged_.value(),
                caught_.weight() > 0 ? caught_.value() : notMeasured};
    }

private:
    void addBeat(const MapBeat& beat, int percent, double truthMs) {
        const Duration& duration = beat.measures.durations.at(percent);
        const double errorMs = std::fmin(std::abs(duration.ms - truthMs), windowMs);
        const double flagged = beat.flagOf(percent) == ApdFlag::None ? 0 : 1;
        errorsMs_.push_back(errorMs);
        wrong_.add(errorMs > 20 ? 1 : 0);
        flagged_.add(flagged);
        if (errorMs > 20)
            caught_.add(flagged);
        if (std::isfinite(duration.ms))
            covered_.add(errorMs <= duration.marginMs ? 1 : 0);
    }

    std::vector<Signal> clean_;
    std::vector<Signal> noisy_;
    std::vector<double> errorsMs_;
    Mean pcc_, mse_, lost_, wrong_, covered_, flagged_, caught_;
};

/// Those whose windows hold one whole beat each, and so can be joined.
std::vector<PatientBeats> simulatedPatientsToPace() {
    std::vector<PatientBeats> patients = simulatePatientBeats(36, 24);
    std::erase_if(patients, [](const PatientBeats& patient) {
        const Signal& beat = patient.beats.front();
        const FoundBeats found = findMapBeats(beat);
        if (found.upstrokes.size() != 1)
            return true;
        const BeatMeasures measures = measureBeats(beat, found.upstrokes).front();
        return !(measures.apdMs(90) < 300) ||
               std::max(std::abs(beat[0] - measures.rest),
                        std::abs(beat[windowMs - 1] - measures.rest)) > 0.12 * measures.amplitude;
    });
    return patients;
}

} // namespace

DurationScore scoreDurations(const std::vector<PatientBeats>& patients, const WindowModel& model,
                             const DurationTrial& trial) {
    std::vector<Signal> residuals;
    for (const PatientBeats& patient : patients)
        residuals.insert(residuals.end(), patient.residuals.begin(), patient.residuals.end());
    Random random(trial.seed);
    DurationTally tally;
    for (const PatientBeats& patient : patients) {
        const std::vector<TrialChannel> channels = trialChannelsOf(patient, trial);
        for (Index draw = 0; draw < trial.draws; ++draw) {
            std::vector<Signal> noisy(channels.size());
            for (std::size_t index = 0; index < channels.size(); ++index)
                noisy[index] = underTrialNoise(channels[index], trial, residuals, random);
            Recording recording = recordingOfBeats(noisy);
            const Findings findings = denoise(recording, model, false, {}, {trial.percent});
            for (Index index = 0; index < std::ssize(channels); ++index)
                tally.add(channels[index], noisy[index], recording.channels[index].samples,
                          findings.beatsOf(index), trial.percent);
        }
    }
    return tally.score();
}

std::string durationTable(const std::vector<PatientBeats>& recorded,
                          const std::vector<RecordedNoise>& noises, const WindowModel& model,
                          const NoiseTrial& trial, const Progress& progress) {
    const std::vector<PatientBeats> patients =
        recorded.empty() ? simulatedPatientsToPace() : recorded;
    std::vector<std::pair<std::string, DurationTrial>> rows{
        {"none", {.draws = 1}}, {"protocol", {.protocolNoise = true, .draws = trial.draws}}};
    std::map<std::string, std::vector<RecordedNoise>> byFile;
    for (const RecordedNoise& noise : noises)
        byFile[noise.name].push_back(noise);
    for (const auto& [name, channels] : byFile)
        for (const int percent : {5, 15})
            rows.push_back(
                {fmt::format("{} {}%", name, percent),
                 {.recorded = channels, .recordedSize = percent / 100.0, .draws = trial.draws}});

    std::string text =
        fmt::format("APD90 and its 80% interval, "
                    "{}\n{:<8}{:<12}{:>7}{:>7}{:>8}{:>12}{:>10}{:>8}{:>9}{:>9}{:>10}\n",
                    recorded.empty() ? "simulated" : "recorded", "Cycle", "Noise", "beats", "lost",
                    "PCC", "MSE/filter", "error ms", ">20 ms", "covered", "flagged", "of >20 ms");
    const auto share = [](double value) {
        return std::isnan(value) ? "-" : fmt::format("{:.1f}%", 100 * value);
    };
    double done = 0;
    for (const int cycleMs : {0, 600, 310}) {
        for (auto [name, row] : rows) {
            progress(done++ / static_cast<double>(3 * rows.size()), "Scoring durations");
            row.cycleMs = cycleMs;
            row.seed = trial.seed;
            const DurationScore score = scoreDurations(patients, model, row);
            text += fmt::format("{:<8}{:<12}{:7}{:>7}{:8.4f}{:>12}{:10.1f}{:>8}{:>9}{:>9}{:>10}\n",
                                cycleMs == 0 ? "single" : fmt::format("{} ms", cycleMs), name,
                                score.beats, share(score.lostShare), score.pcc,
                                name == "none" ? "-" : fmt::format("{:.2f}", score.mseOverFilter),
                                score.medianErrorMs, share(score.wrongShare), share(score.coverage),
                                share(score.flaggedShare), share(score.flaggedShareOfWrong));
        }
    }
    return text;
}

} // namespace atrialab
