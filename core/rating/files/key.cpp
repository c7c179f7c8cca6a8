#include "rating/files/key.h"

#include "rating/files/formats.h"
#include "rating/files/json.h"

namespace atrialab::rating {
namespace {

KeyItem keyItemIn(const Json& json, const Key& sofar) {
    const std::size_t number = sofar.items.size() + 1;
    KeyItem item;
    for (const Json& tracing : json.at("tracings"))
        item.tracings.push_back({enumNamed<Side>(tracing.at("side")), tracing.at("source"),
                                 tracing.at("class"), enumNamed<Origin>(tracing.at("origin"))});
    if (json.contains("repeat_of"))
        item.repeatOf = indexIn(json["repeat_of"], sofar.items.size(), "earlier item");
    if (json.at("item") != number || item.tracings.size() != (sofar.questionnaire.paired ? 2 : 1) ||
        (item.repeatOf && sofar.items[*item.repeatOf].repeatOf))
        throw Error("item {} is missing or damaged; restore the key from a copy", number);
    return item;
}

} // namespace

void writeKey(const Path& path, const Key& key) {
    Json items = Json::array();
    for (const KeyItem& item : key.items) {
        Json json{{"item", items.size() + 1}, {"tracings", Json::array()}};
        for (const Identity& tracing : item.tracings)
            json["tracings"].push_back({{"side", nameOf(tracing.side)},
                                        {"class", tracing.label},
                                        {"source", tracing.source},
                                        {"origin", nameOf(tracing.origin)}});
        if (item.repeatOf)
            json["repeat_of"] = *item.repeatOf + 1;
        items.push_back(json);
    }
    writeText(path, textOf({{"format", nameOf(Format::Key)},
                            {"format_version", formatVersion},
                            {"pack", key.packId},
                            {"pack_file", key.packFile.string()},
                            {"provenance", key.provenance},
                            {"questionnaire", jsonOf(key.questionnaire)},
                            {"items", items}}));
    using std::filesystem::perms;
    if (std::error_code unsupported; is_regular_file(path)) // Not every file system has owners.
        permissions(path, perms::owner_read | perms::owner_write, unsupported);
}

Key readKey(const Path& path) {
    requireFormat(path, Format::Key);
    Key key;
    readJson(path, [&](const Json& json) {
        requireKnownVersion(json.at("format_version"));
        key.packId = json.at("pack");
        key.packFile = json.at("pack_file").get<std::string>();
        key.provenance = json.at("provenance").get<Provenance>();
        key.questionnaire = questionnaireIn(json.at("questionnaire"));
        for (const Json& item : json.at("items"))
            key.items.push_back(keyItemIn(item, key));
    });
    return key;
}

} // namespace atrialab::rating
