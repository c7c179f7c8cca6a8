#include "study/review.h"

#include <set>

namespace atrialab {
namespace {

template <typename Item, typename Key>
void putInto(std::vector<Item>& items, const std::vector<Item>& changed, Key key) {
    std::map<std::decay_t<std::invoke_result_t<Key, Item>>, std::size_t> places;
    for (std::size_t place = 0; place < items.size(); ++place)
        places[std::invoke(key, items[place])] = place;
    for (const Item& item : changed) {
        if (const auto [place, isNew] = places.try_emplace(std::invoke(key, item), items.size());
            isNew)
            items.push_back(item);
        else
            items[place->second] = item;
    }
}

} // namespace

std::string Verdict::inWords(const std::string& currentFingerprint) const {
    return fmt::format("{}{}: {}.{}{}", author,
                       mapFingerprint == currentFingerprint ? ""
                                                            : ", on an earlier run of this map",
                       nameOf(decision), comment.empty() ? "" : " ", comment);
}

const Annotation* Review::find(const TrackId& id) const {
    const auto found = std::ranges::find(annotations, id, &Annotation::id);
    return found != annotations.end() ? &*found : nullptr;
}

std::vector<std::string> Review::authors() const {
    std::set<std::string> names;
    for (const Annotation& track : annotations)
        names.insert(track.author);
    return {names.begin(), names.end()};
}

std::vector<Annotation> Review::tracksOf(const std::string& author) const {
    std::vector<Annotation> tracks;
    for (const Annotation& track : annotations)
        if (track.author == author && track.standing != Standing::Rejected)
            tracks.push_back(track);
    return tracks;
}

std::string Review::unusedName(const std::string& author) const {
    long highest = 0;
    for (const Annotation& track : annotations)
        if (track.author == author && track.name.size() < 18)
            highest = std::max(highest, std::strtol(track.name.c_str(), nullptr, 10));
    return std::to_string(highest + 1);
}

void Review::apply(const ReviewEdit& edit) {
    std::erase_if(annotations, [&](const Annotation& track) {
        return std::ranges::count(edit.removed, track.id()) > 0;
    });
    putInto(annotations, edit.put.annotations, &Annotation::id);
    putInto(verdicts, edit.put.verdicts, &Verdict::author);
}

ReviewEdit Review::inverseOf(const ReviewEdit& edit) const {
    std::vector<TrackId> touched = edit.removed;
    for (const Annotation& track : edit.put.annotations)
        touched.push_back(track.id());
    ReviewEdit inverse;
    for (const TrackId& id : touched) {
        if (const Annotation* old = find(id))
            inverse.put.annotations.push_back(*old);
        else
            inverse.removed.push_back(id);
    }
    return inverse;
}

void checkAuthor(const std::string& author) {
    if (author.empty())
        throw Error("the author has no name");
    if (author == detectorName)
        throw Error("'{}' names the program's own tracks; choose another name", author);
}

} // namespace atrialab
