#include "io/study/review_json.h"

#include <nlohmann/json.hpp>

namespace atrialab {
namespace {

using ReviewJson = nlohmann::json;

ReviewJson jsonOf(const Annotation& track) {
    ReviewJson keys = ReviewJson::array();
    for (const auto& [timeS, at, note] : track.keys) {
        keys.push_back({timeS, at.x(), at.y(), at.z()});
        if (!note.empty())
            keys.back().push_back(note);
    }
    return {{"author", track.author},     {"track", track.name},
            {"charge", track.charge},     {"standing", nameOf(track.standing)},
            {"note", track.note},         {"sources", track.sources},
            {"imported", track.imported}, {"map_fingerprint", track.mapFingerprint},
            {"keys", std::move(keys)}};
}

Annotation annotationIn(const ReviewJson& json) {
    Annotation track{.author = json.at("author"),
                     .name = json.at("track"),
                     .charge = json.at("charge") > 0 ? 1 : -1,
                     .standing = enumNamed<Standing>(json.at("standing")),
                     .note = json.at("note"),
                     .sources = json.at("sources"),
                     .mapFingerprint = json.at("map_fingerprint"),
                     .imported = json.at("imported")};
    for (const ReviewJson& key : json.at("keys"))
        track.keys.push_back(
            {key.at(0),
             Vec3(key.at(1).get<double>(), key.at(2).get<double>(), key.at(3).get<double>()),
             key.size() > 4 ? key[4].get<std::string>() : ""});
    if (track.keys.empty() || !std::ranges::is_sorted(track.keys, {}, &KeyFrame::timeS))
        throw Error("the annotations are damaged: track {} of {} has no key frames in order",
                    track.name, track.author);
    return track;
}

ReviewJson jsonOf(const Review& review) {
    ReviewJson json{{"annotations", ReviewJson::array()}, {"verdicts", ReviewJson::array()}};
    for (const Annotation& track : review.annotations)
        json["annotations"].push_back(jsonOf(track));
    for (const Verdict& verdict : review.verdicts)
        json["verdicts"].push_back({{"author", verdict.author},
                                    {"decision", nameOf(verdict.decision)},
                                    {"comment", verdict.comment},
                                    {"map_fingerprint", verdict.mapFingerprint}});
    return json;
}

Review reviewIn(const ReviewJson& json) {
    Review review;
    for (const ReviewJson& track : json.at("annotations"))
        review.annotations.push_back(annotationIn(track));
    for (const ReviewJson& verdict : json.at("verdicts"))
        review.verdicts.push_back({verdict.at("author"),
                                   enumNamed<Decision>(verdict.at("decision")),
                                   verdict.at("comment"), verdict.at("map_fingerprint")});
    return review;
}

std::string dumped(const ReviewJson& json) {
    return json.dump(-1, ' ', false, ReviewJson::error_handler_t::replace);
}

void withParsed(const std::string& text, const std::function<void(const ReviewJson&)>& use) {
    try {
        use(ReviewJson::parse(text));
    } catch (const ReviewJson::exception& failure) {
        throw Error("the annotations are damaged ({})", failure.what());
    }
}

} // namespace

std::string reviewsToJson(const Reviews& reviews) {
    ReviewJson json = ReviewJson::object();
    for (const auto& [map, review] : reviews)
        json[map] = jsonOf(review);
    return dumped(json);
}

Reviews reviewsFromJson(const std::string& text) {
    Reviews reviews;
    withParsed(text, [&](const ReviewJson& json) {
        for (const auto& entry : json.items())
            reviews[entry.key()] = reviewIn(entry.value());
    });
    return reviews;
}

std::string editToJson(const std::string& map, const ReviewEdit& edit) {
    ReviewJson json = jsonOf(edit.put);
    json["map"] = map;
    json["removed"] = edit.removed;
    return dumped(json);
}

void applyJsonEdit(Reviews& reviews, const std::string& text) {
    withParsed(text, [&](const ReviewJson& json) {
        reviews[json.at("map")].apply({reviewIn(json), json.at("removed")});
    });
}

} // namespace atrialab
