#include "io/text/xml.h"

#include "io/text.h"

#include <cstring>

namespace atrialab {

pugi::xml_document readXml(const Path& path) {
    const std::string text = readText(path);
    pugi::xml_document document;
    if (const auto parsed =
            document.load_string(text.c_str(), pugi::parse_default | pugi::parse_comments);
        !parsed)
        throw Error("{}: line {}: the file is damaged or cut off ({}); export it again",
                    path.string(), std::ranges::count(text.substr(0, parsed.offset), '\n') + 1,
                    parsed.description());
    return document;
}

void removeNamespacePrefixes(pugi::xml_document& document) {
    struct Walker : pugi::xml_tree_walker {
        bool for_each(pugi::xml_node& node) override {
            if (const char* colon = std::strchr(node.name(), ':'))
                node.set_name(std::string(colon + 1).c_str());
            return true;
        }
    } walker;
    document.traverse(walker);
}

} // namespace atrialab
