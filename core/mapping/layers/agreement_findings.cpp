#include "mapping/layers/agreement_findings.h"

#include "geometry/measures.h"

namespace atrialab {
namespace {

std::vector<Annotation> withoutCharge(std::vector<Annotation> tracks) {
    for (Annotation& track : tracks)
        track.charge = 1;
    return tracks;
}

} // namespace

AgreementFindings::AgreementFindings(const AnnotatorWork& candidate, const AnnotatorWork& reference,
                                     const Mesh& wall, double toleranceMm, Span within) {
    const Span common = overlap(within, overlap(candidate.frames, reference.frames));
    if (common.size() <= 0)
        return;
    const Projector projector(wall);
    const auto measure = [&](const std::vector<Annotation>& one,
                             const std::vector<Annotation>& other, Span frames) {
        return measureAgreement(one, other, candidate.timeline, frames, projector, toleranceMm);
    };
    byFrame = measure(candidate.tracks, reference.tracks, common);
    onlyChargeDiffers =
        measure(withoutCharge(candidate.tracks), withoutCharge(reference.tracks), common).matches -
        byFrame.matches;
    seconds = candidate.timeline.secondsIn(common.size());
    cells = static_cast<double>(common.size()) * surfaceAreaMm2(wall) /
            (pi * toleranceMm * toleranceMm);
    for (const bool ofReference : {false, true})
        for (const Annotation& track : (ofReference ? reference : candidate).tracks)
            if (const Span life = overlap(common, track.frames(candidate.timeline));
                life.size() > 0)
                tracks.push_back(
                    {track.id(), ofReference, life.size(),
                     measure({track}, (ofReference ? candidate : reference).tracks, life).matches});
}

void AgreementFindings::add(const AgreementFindings& other) {
    byFrame.candidates += other.byFrame.candidates;
    byFrame.references += other.byFrame.references;
    byFrame.matches += other.byFrame.matches;
    byFrame.summedDistanceMm += other.byFrame.summedDistanceMm;
    onlyChargeDiffers += other.onlyChargeDiffers;
    seconds += other.seconds;
    cells += other.cells;
    tracks.insert(tracks.end(), other.tracks.begin(), other.tracks.end());
}

double AgreementFindings::kappa() const {
    const auto one = static_cast<double>(byFrame.candidates);
    const auto other = static_cast<double>(byFrame.references);
    if (std::max(one, other) >= cells)
        return notMeasured;
    const double byChance = one * other / cells;
    return 2 * (static_cast<double>(byFrame.matches) - byChance) / (one + other - 2 * byChance);
}

std::pair<Index, Index> AgreementFindings::sharedTracks(bool ofReference) const {
    return {std::ranges::count_if(tracks,
                                  [&](const TrackAgreement& track) {
                                      return track.ofReference == ofReference && track.isShared();
                                  }),
            std::ranges::count(tracks, ofReference, &TrackAgreement::ofReference)};
}

std::string AgreementFindings::detailsInWords() const {
    if (seconds == 0)
        return "There is no stretch that both covered.";
    return fmt::format(
        "Over the {:.2f} s that both covered, kappa is {}. By track: {} of {} are confirmed, and "
        "{} of the reference's {} are found.{}",
        seconds, std::isnan(kappa()) ? "undefined" : fmt::format("{:.2f}", kappa()),
        sharedTracks(false).first, sharedTracks(false).second, sharedTracks(true).first,
        sharedTracks(true).second,
        onlyChargeDiffers > 0
            ? fmt::format(" In {} more marks only the charge differs.", onlyChargeDiffers)
            : "");
}

} // namespace atrialab
