#include "denoise/beat_library.h"

#include "denoise/beats.h"
#include "denoise/map_files.h"
#include "denoise/noise.h"
#include "denoise/simulated_beats.h"
#include "denoise/window.h"
#include "signal/resample.h"

namespace atrialab {
namespace {

/// False if the channel has no whole beat that is like a MAP.
bool cutIntoBeats(const Signal& samples, double rateHz, std::vector<Signal>& beats) {
    const Signal signal = resampled(samples, rateHz, mapRateHz);
    if (signal.size() < windowMs)
        return false;
    const FoundBeats found = findMapBeats(signal);
    if (!found.isMap())
        return false;
    const std::size_t before = beats.size();
    const bool oneBeat = signal.size() < windowMs + leadInMs;
    for (const Upstroke& upstroke : found.upstrokes) {
        const Index first = oneBeat ? 0 : upstroke.sample - leadInMs;
        if (const Signal beat = partOf(signal, first, first + windowMs);
            (oneBeat || upstroke.isLikeMap()) && first >= 0 && beat.size() == windowMs &&
            beat.allFinite()) {
            beats.emplace_back(found.polarity * beat);
            if (oneBeat)
                break;
        }
    }
    return beats.size() > before;
}

PatientBeats readOnePatient(const Path& path, const ReadOptions& options,
                            std::vector<std::string>& warnings) {
    PatientBeats patient{path.filename().string()};
    const Study study =
        withFileContext(path, [&] { return readMapSignals(Contents(path), options); });
    for (const std::string& warning : study.warnings)
        if (std::ranges::count(warnings, warning) == 0)
            warnings.push_back(warning);
    Index leftOut = 0;
    for (const Recording& recording : study.recordings)
        for (const Channel& channel : recording.channels)
            leftOut +=
                cutIntoBeats(channel.samples, recording.timeline.rateHz, patient.beats) ? 0 : 1;
    if (leftOut > 0)
        warnings.push_back(
            fmt::format("{}: {} channels were left out, as they hold no MAP of 370 ms.",
                        path.string(), leftOut));
    return patient;
}

} // namespace

std::vector<PatientBeats> readPatientBeats(const Path& path, const ReadOptions& options,
                                           std::vector<std::string>& warnings) {
    std::vector<PatientBeats> patients;
    for (const Path& source : recordingsAt(path).readable) {
        if (PatientBeats patient = readOnePatient(source, options, warnings);
            !patient.beats.empty()) {
            patient.residuals = residualsOf(patient.beats);
            patients.push_back(std::move(patient));
        }
    }
    if (patients.empty())
        throw Error(
            "{}: this holds no MAP beats of 370 ms; give a folder with a file for each patient",
            path.string());
    return patients;
}

std::vector<PatientBeats> simulatePatientBeats(Index patients, Index beatsEach) {
    std::vector<PatientBeats> all(patients);
    Random random(0, std::numeric_limits<std::uint64_t>::max());
    for (PatientBeats& patient : all) {
        const SimulatedSite site(random);
        for (Index beat = 0; beat < beatsEach; ++beat)
            patient.beats.push_back(site.record(leadInMs, random));
        patient.residuals = residualsOf(patient.beats);
    }
    return all;
}

} // namespace atrialab
