#include "io/origin_note.h"

#include "io/text.h"

namespace atrialab {

std::string originNote(Origin origin) {
    return "origin: " + nameOf(origin);
}

std::optional<Origin> originNotedIn(std::string_view text) {
    const std::string key = keyOf(text);
    for (const Origin origin : {Origin::Imputed, Origin::Synthetic, Origin::Measured})
        if (key.find("origin" + nameOf(origin)) != std::string::npos)
            return origin;
    return std::nullopt;
}

std::string taggedWithOrigin(const std::string& name, Origin origin) {
    return origin == Origin::Measured ? name : fmt::format("{} [{}]", name, nameOf(origin));
}

Origin takeOriginTag(std::string& name) {
    for (const Origin origin : {Origin::Imputed, Origin::Synthetic}) {
        if (const std::string tag = taggedWithOrigin("", origin); name.ends_with(tag)) {
            name.resize(name.size() - tag.size());
            return origin;
        }
    }
    return Origin::Measured;
}

} // namespace atrialab
