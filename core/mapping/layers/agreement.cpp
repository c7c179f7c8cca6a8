#include "mapping/layers/agreement.h"

namespace atrialab {
namespace {

using Sightings = std::vector<Singularity>;

std::map<Index, Sightings> sightingsByFrame(const std::vector<Annotation>& tracks,
                                            const Timeline& timeline, Span frames,
                                            const Projector& wall) {
    std::map<Index, Sightings> sightings;
    for (const Annotation& track : tracks) {
        const Span life = track.frames(timeline);
        for (Index frame = std::max(life.first, frames.first);
             frame < std::min(life.end, frames.end); ++frame)
            sightings[frame].push_back(
                {frame, positionOnWall(track, timeline.timeS(frame), wall), track.charge});
    }
    return sightings;
}

/// A largest matching, by augmenting paths from the greedy one.
class Matching {
public:
    Matching(const Sightings& candidates, const Sightings& references, double toleranceMm)
        : options_(candidates.size()), partners_(references.size()) {
        std::vector<Pair> pairs;
        for (std::size_t one = 0; one < candidates.size(); ++one)
            for (std::size_t other = 0; other < references.size(); ++other)
                if (const double distanceMm =
                        (candidates[one].position - references[other].position).norm();
                    distanceMm <= toleranceMm && candidates[one].charge == references[other].charge)
                    pairs.push_back({distanceMm, one, other});
        std::ranges::stable_sort(pairs, {}, &Pair::distanceMm);
        std::vector<bool> matched(candidates.size());
        for (const Pair& pair : pairs) {
            options_[pair.candidate].push_back(pair);
            if (!matched[pair.candidate] && !partners_[pair.reference]) {
                matched[pair.candidate] = true;
                partners_[pair.reference] = pair;
            }
        }
        for (std::size_t candidate = 0; candidate < candidates.size(); ++candidate)
            if (std::vector<bool> tried(references.size()); !matched[candidate])
                findPartner(candidate, tried);
    }

    void addTo(Agreement& agreement) const {
        for (const auto& pair : partners_) {
            agreement.matches += pair ? 1 : 0;
            agreement.summedDistanceMm += pair ? pair->distanceMm : 0;
        }
    }

private:
    struct Pair {
        double distanceMm;
        std::size_t candidate;
        std::size_t reference;
    };

    bool findPartner(std::size_t candidate, std::vector<bool>& tried) {
        for (const Pair& pair : options_[candidate]) {
            if (tried[pair.reference])
                continue;
            tried[pair.reference] = true;
            if (auto& partner = partners_[pair.reference];
                !partner || findPartner(partner->candidate, tried)) {
                partner = pair;
                return true;
            }
        }
        return false;
    }

    std::vector<std::vector<Pair>> options_;
    std::vector<std::optional<Pair>> partners_;
};

} // namespace

Vec3 positionOnWall(const Annotation& track, double timeS, const Projector& wall) {
    constexpr double roundingS = 1e-6;
    const auto key = std::ranges::lower_bound(track.keys, timeS - roundingS, {}, &KeyFrame::timeS);
    if (key == track.keys.end() || key == track.keys.begin() || key->timeS <= timeS + roundingS)
        return (key == track.keys.end() ? track.keys.back() : *key).position;
    return wall.project(track.positionAt(timeS)).position;
}

Annotation frameByFrame(const Annotation& track, const Timeline& timeline, const Projector& wall) {
    Annotation dense = track;
    dense.keys.clear();
    const Span life = track.frames(timeline);
    for (Index frame = life.first; frame < life.end; ++frame)
        dense.keys.push_back(
            {std::round(timeline.timeS(frame) * 1e6) / 1e6,
             (positionOnWall(track, timeline.timeS(frame), wall) * 1e3).array().round() / 1e3 +
                 0.0});
    for (const KeyFrame& key : track.keys)
        dense.keys[timeline.nearestSample(key.timeS) - life.first].note += key.note;
    return dense;
}

std::vector<Annotation> tracksToExport(const Review& review, const std::string& author,
                                       const Timeline& timeline, const Mesh& wall) {
    const Projector projector(wall);
    std::vector<Annotation> tracks;
    for (const Annotation& track : review.annotations)
        if (track.standing != Standing::Rejected && (author.empty() || track.author == author))
            tracks.push_back(track.imported ? track : frameByFrame(track, timeline, projector));
    return tracks;
}

std::string Agreement::inWords() const {
    const auto share = [&](double value, Index of) {
        return of > 0 ? fmt::format("{:.2f} ({} of {})", value, matches, of) : "undefined";
    };
    return fmt::format(
        "Precision {}, recall {}, {}.", share(precision(), candidates), share(recall(), references),
        matches > 0 ? fmt::format("mean distance {:.1f} mm", meanDistanceMm()) : "no match");
}

Agreement measureAgreement(const std::vector<Annotation>& candidate,
                           const std::vector<Annotation>& reference, const Timeline& timeline,
                           Span frames, const Projector& wall, double toleranceMm) {
    Agreement agreement;
    auto references = sightingsByFrame(reference, timeline, frames, wall);
    for (const auto& [frame, sightings] : references)
        agreement.references += std::ssize(sightings);
    for (const auto& [frame, sightings] : sightingsByFrame(candidate, timeline, frames, wall)) {
        agreement.candidates += std::ssize(sightings);
        Matching(sightings, references[frame], toleranceMm).addTo(agreement);
    }
    return agreement;
}

} // namespace atrialab
