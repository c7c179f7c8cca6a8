#include "study/annotation.h"

#include "base/fingerprint.h"
#include "base/statistics.h"

#include <span>

namespace atrialab {
namespace {

template <typename Number>
std::string fingerprintOfNumbers(std::span<const Number> numbers) {
    return fmt::format("{:016x}", fnv1a(numbers));
}

} // namespace

std::string Annotation::allNotes() const {
    std::string text = note;
    for (const KeyFrame& key : keys)
        if (!key.note.empty())
            text += fmt::format("{}at {:.2f} s: {}", text.empty() ? "" : "; ", key.timeS, key.note);
    return text;
}

Span Annotation::frames(const Timeline& timeline) const {
    return {timeline.nearestSample(startS()), timeline.nearestSample(endS()) + 1};
}

Vec3 Annotation::positionAt(double timeS) const {
    const auto next = std::ranges::upper_bound(keys, timeS, {}, &KeyFrame::timeS);
    if (next == keys.begin())
        return next->position;
    const KeyFrame& last = *std::prev(next);
    if (next == keys.end())
        return last.position;
    return last.position +
           (timeS - last.timeS) / (next->timeS - last.timeS) * (next->position - last.position);
}

void Annotation::setKey(const Timeline& timeline, Index frame, const Vec3& position) {
    const auto key = std::ranges::lower_bound(
        keys, frame, {}, [&](const KeyFrame& each) { return timeline.nearestSample(each.timeS); });
    if (key != keys.end() && timeline.nearestSample(key->timeS) == frame)
        key->position = position;
    else
        keys.insert(key, {timeline.timeS(frame), position});
    imported = false;
}

std::pair<Annotation, Annotation> splitAt(const Annotation& track, const Timeline& timeline,
                                          Index frame) {
    if (const Span life = track.frames(timeline); frame <= life.first || frame >= life.end)
        throw Error("go to the frame with which the track's second part should begin");
    // Keys on both sides of the cut keep every frame where it was.
    Annotation before = track;
    for (const Index side : {frame - 1, frame})
        before.setKey(timeline, side, track.positionAt(timeline.timeS(side)));
    Annotation after = before;
    const auto isBefore = [&](const KeyFrame& key) {
        return timeline.nearestSample(key.timeS) < frame;
    };
    std::erase_if(before.keys, std::not_fn(isBefore));
    std::erase_if(after.keys, isBefore);
    return {before, after};
}

Annotation merged(const Annotation& one, const Annotation& other) {
    if (one.charge != other.charge)
        throw Error("these tracks turn in opposite directions; change one's charge first");
    const bool inOrder =
        std::pair(one.startS(), one.endS()) <= std::pair(other.startS(), other.endS());
    Annotation whole = inOrder ? one : other;
    const Annotation& later = inOrder ? other : one;
    if (later.endS() <= whole.endS())
        throw Error("these tracks exist at the same time, so they are not one singularity");
    for (const KeyFrame& key : later.keys)
        if (key.timeS > whole.endS())
            whole.keys.push_back(key);
    if (!later.note.empty() && later.note != whole.note)
        whole.note += (whole.note.empty() ? "" : "; ") + later.note;
    whole.sources.insert(whole.sources.end(), later.sources.begin(), later.sources.end());
    whole.imported = false;
    return whole;
}

std::vector<Annotation> detectedTracks(const SurfaceMap& map, TrackKind kind) {
    std::vector<Annotation> tracks;
    for (const Track& track : map.tracks) {
        if (track.kind != kind)
            continue;
        Annotation found{.author = detectorName,
                         .name = (kind == TrackKind::Rotor ? "" : nameOf(kind) + " ") +
                                 std::to_string(tracks.size() + 1),
                         .charge = track.charge(),
                         .standing = Standing::Detected};
        std::vector<double> numbers;
        Mean support;
        for (const Singularity& point : track.points) {
            found.keys.push_back({map.timeline.timeS(point.frame), point.position});
            support.add(point.confidence);
            numbers.push_back(found.endS());
            numbers.insert(numbers.end(), point.position.begin(), point.position.end());
        }
        found.note = fmt::format("support {:.2f}", support.value());
        found.sources = {fingerprintOfNumbers<double>(numbers)};
        tracks.push_back(std::move(found));
    }
    return tracks;
}

std::string fingerprintOf(const SurfaceMap& map) {
    return fingerprintOfNumbers(std::span(map.values.data(), map.values.size()));
}

} // namespace atrialab
