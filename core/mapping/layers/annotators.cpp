#include "mapping/layers/annotators.h"

#include "geometry/measures.h"
#include "geometry/topology.h"

#include <set>
#include <utility>

namespace atrialab {
namespace {

std::string bareName(const std::string& name) {
    std::string bare;
    for (const char letter : name)
        if (letter != ' ' && letter != '.')
            bare += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    return bare;
}

using UsedMarks = std::set<std::pair<const Annotation*, Index>>;

/// The author's nearest unused track to `leader` in that frame, of the same charge.
const Annotation* partnerOf(const Annotation& leader, Index frame, const AnnotatorWork& author,
                            const UsedMarks& used, const Projector& wall, double toleranceMm) {
    const double timeS = author.timeline.timeS(frame);
    const Annotation* partner = nullptr;
    for (const Annotation& track : author.tracks) {
        if (track.charge != leader.charge || !track.frames(author.timeline).contains(frame) ||
            used.contains({&track, frame}))
            continue;
        if (const double awayMm =
                (positionOnWall(track, timeS, wall) - positionOnWall(leader, timeS, wall)).norm();
            awayMm <= toleranceMm) {
            partner = &track;
            toleranceMm = awayMm;
        }
    }
    return partner;
}

} // namespace

AnnotatorWork::AnnotatorWork(const std::string& author, const Review& review,
                             const Coverages& coverages, const SurfaceMap& map)
    : coverage{author},
      tracks(author == detectorName ? detectedTracks(map) : review.tracksOf(author)),
      frames{0, map.frameCount()}, timeline(map.timeline) {
    if (author == detectorName)
        return;
    Span marked{map.frameCount(), 0};
    std::set<std::string> runs;
    for (const Annotation& track : review.annotations) {
        if (track.author == author) {
            const Span life = track.frames(timeline);
            marked = {std::min(marked.first, life.first), std::max(marked.end, life.end)};
            runs.insert(track.mapFingerprint);
        }
    }
    const std::string current = fingerprintOf(map);
    for (const Coverage& entry : coverages)
        if (entry.author == author &&
            (entry.mapFingerprint == current ||
             (runs.contains(entry.mapFingerprint) && coverage.mapFingerprint != current)))
            coverage = entry;
    frames = overlap(frames,
                     {coverage.fromS ? timeline.nearestSample(*coverage.fromS) : marked.first,
                      coverage.untilS ? timeline.nearestSample(*coverage.untilS) + 1 : marked.end});
}

std::string AnnotatorWork::inWords() const {
    if (coverage.author == detectorName)
        return "";
    const auto blindness = [](std::optional<bool> blind, const char* whom) {
        return blind ? fmt::format(", {}blind to {}", *blind ? "" : "not ", whom) : "";
    };
    const std::string stretch =
        frames.size() <= 0
            ? "nothing yet"
            : fmt::format("{:.2f} to {:.2f} s{}", timeline.timeS(frames.first),
                          timeline.timeS(frames.end - 1),
                          coverage.fromS && coverage.untilS ? "" : " (from first to last mark)");
    return fmt::format(
        "{} covered {}{}{}{}.", coverage.author, stretch,
        blindness(coverage.blindToDetector, "the detector"),
        blindness(coverage.blindToOthers, "others"),
        coverage.blindToDetector || coverage.blindToOthers ? "" : ", blindness not recorded");
}

std::optional<std::string> namesakeOf(const std::string& name,
                                      const std::vector<std::string>& authors) {
    for (const std::string& author : authors)
        if (author != name && bareName(author) == bareName(name))
            return author;
    return std::nullopt;
}

ReviewEdit mergeAuthors(const Review& review, const std::string& from, const std::string& into) {
    checkAuthor(into);
    ReviewEdit edit;
    Review merged = review;
    for (Annotation track : review.annotations) {
        if (track.author != from || from == into)
            continue;
        edit.removed.push_back(track.id());
        track.author = into;
        track.name = merged.unusedName(into);
        merged.annotations.push_back(track);
        edit.put.annotations.push_back(track);
    }
    return edit;
}

std::vector<Annotation> consensusOf(const std::vector<AnnotatorWork>& annotators,
                                    const Projector& wall, double toleranceMm) {
    if (annotators.size() < 2)
        throw Error("a consensus needs the tracks of at least two annotators");
    Span common = annotators.front().frames;
    for (const AnnotatorWork& annotator : annotators)
        common = overlap(common, annotator.frames);
    if (common.size() <= 0)
        throw Error("there is no stretch that all annotators covered");
    const Timeline& timeline = annotators.front().timeline;
    std::vector<Annotation> consensus;
    UsedMarks used;
    const auto follow = [&](const Annotation& leader) {
        const Span life = overlap(common, leader.frames(timeline));
        bool continues = false;
        for (Index frame = life.first; frame < life.end; ++frame) {
            UsedMarks votes;
            Vec3 sum = Vec3::Zero();
            for (const AnnotatorWork& annotator : annotators) {
                if (const Annotation* vote =
                        partnerOf(leader, frame, annotator, used, wall, toleranceMm)) {
                    votes.emplace(vote, frame);
                    sum += positionOnWall(*vote, timeline.timeS(frame), wall);
                }
            }
            const bool agreed =
                !used.contains({&leader, frame}) && 2 * votes.size() > annotators.size();
            if (!std::exchange(continues, agreed) && agreed)
                consensus.push_back({.author = consensusName,
                                     .name = std::to_string(consensus.size() + 1),
                                     .charge = leader.charge,
                                     .mapFingerprint = leader.mapFingerprint});
            if (!agreed)
                continue;
            consensus.back().keys.push_back(
                {timeline.timeS(frame),
                 wall.project(Vec3(sum / static_cast<double>(votes.size()))).position});
            used.merge(votes);
        }
    };
    for (const AnnotatorWork& annotator : annotators)
        std::ranges::for_each(annotator.tracks, follow);
    return consensus;
}

std::optional<int> chargeAround(const SurfaceMap& map, Index frame, const Vec3& place) {
    if (frame < 0 || frame >= map.phase.rows())
        return std::nullopt;
    for (const double radiusMm : {5.0, 8.0, 12.0}) {
        std::vector<Triangle> patch;
        std::ranges::copy_if(
            map.mesh.triangles, std::back_inserter(patch), [&](const Triangle& triangle) {
                return (triangleCentre(map.mesh, triangle) - place).norm() <= radiusMm;
            });
        // Phase falls in the direction in which the wave travels.
        double turns = 0;
        for (const auto& [from, to] : outlineOf(patch))
            turns +=
                std::remainder(map.phase(frame, from) - map.phase(frame, to), 2 * pi) / (2 * pi);
        if (std::abs(turns) > 0.5)
            return turns > 0 ? 1 : -1;
    }
    return std::nullopt;
}

} // namespace atrialab
