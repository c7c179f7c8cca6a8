#include "rating/files/pack.h"

#include "base/fingerprint.h"
#include "ecg/ecg.h"
#include "io/hdf5/hdf5.h"
#include "rating/files/formats.h"
#include "rating/files/json.h"

namespace atrialab::rating {
namespace {

constexpr Index mostRowsOfTracing = 100'000;

std::string tracingName(std::size_t item, std::size_t place, bool paired) {
    return fmt::format("{:03}{}", item + 1, !paired ? "" : place == 0 ? "a" : "b");
}

bool canBeDrawn(const Tracing& tracing, ItemKind kind) {
    const Frames& values = tracing.values;
    if (kind == ItemKind::Ecg)
        return values.rows() == ecgSampleCount && values.cols() == ecgLeadCount &&
               values.allFinite();
    if (kind != ItemKind::Phase)
        return values.rows() > 1 && values.cols() == 1 && values.allFinite();
    const Eigen::ArrayXXf nodes = tracing.wall(Eigen::indexing::all, Eigen::seqN(2, 3, 4));
    return values.size() > 0 && (values.array().isNaN() || values.array().abs() <= 1).all() &&
           tracing.wall.allFinite() &&
           (nodes >= 0 && nodes < static_cast<float>(values.cols())).all();
}

Tracing readTracing(const Hdf5Group& root, const std::string& name, ItemKind kind) {
    const Hdf5Group items = root.child("items");
    Tracing tracing;
    if (items.rowCount(name) <= mostRowsOfTracing)
        tracing.values = items.array<float>(name);
    if (kind == ItemKind::Phase)
        tracing.wall = root.child("walls").array<float>(name, wallColumns);
    if (!canBeDrawn(tracing, kind))
        throw Error("item {} is damaged; ask for the pack again", name);
    return tracing;
}

} // namespace

std::uint64_t Tracing::fingerprint() const {
    return fnv1a(values, fnv1a(wall));
}

std::string idOfContents(const Pack& pack) {
    std::uint64_t hash = fnv1a(textOf(jsonOf(pack.questionnaire)));
    for (const Item& item : pack.items)
        for (const Tracing& tracing : item)
            hash = fnv1a(tracing.values, hash);
    return fmt::format("{:016x}", hash);
}

void writePack(const Path& path, const Pack& pack) {
    const ItemKind kind = pack.questionnaire.kind;
    createHdf5(path, [&](const Hdf5Group& root) {
        root.set("format", nameOf(Format::Pack));
        root.set("format_version", formatVersion);
        root.set("id", pack.id);
        root.set("rate_hz", kind == ItemKind::Ecg     ? ecgRateHz
                            : kind == ItemKind::Phase ? phaseRateHz
                                                      : stripRateHz);
        root.setDocument("questionnaire", textOf(jsonOf(pack.questionnaire)));
        const auto writeAll = [&](const char* groupName, Frames Tracing::*part) {
            const Hdf5Group group = root.addChild(groupName);
            for (std::size_t item = 0; item < pack.items.size(); ++item)
                for (std::size_t place = 0; place < pack.items[item].size(); ++place)
                    group.setArray(tracingName(item, place, pack.questionnaire.paired),
                                   pack.items[item][place].*part);
        };
        writeAll("items", &Tracing::values);
        if (kind == ItemKind::Phase)
            writeAll("walls", &Tracing::wall);
    });
}

Pack readPack(const Path& path) {
    requireFormat(path, Format::Pack);
    Pack pack;
    readHdf5(path, [&](const Hdf5Group& root) {
        requireKnownVersion(root.number("format_version"));
        pack.id = root.text("id");
        parseJson(root.document("questionnaire"),
                  [&](const Json& json) { pack.questionnaire = questionnaireIn(json); });
        const bool paired = pack.questionnaire.paired;
        const std::size_t perItem = paired ? 2 : 1;
        pack.items.resize(root.child("items").childNames().size() / perItem);
        for (std::size_t item = 0; item < pack.items.size(); ++item)
            for (std::size_t place = 0; place < perItem; ++place)
                pack.items[item].push_back(
                    readTracing(root, tracingName(item, place, paired), pack.questionnaire.kind));
        // The id becomes part of a file's name.
        if (pack.items.empty() || pack.id.size() != 16 ||
            pack.id.find_first_not_of("0123456789abcdef") != std::string::npos)
            throw Error("the pack is damaged; ask for it again");
    });
    return pack;
}

} // namespace atrialab::rating
