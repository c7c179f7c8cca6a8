#include "io/text/xml.h"

#include "io/text.h"

namespace atrialab {

pugi::xml_document readXml(const Path& path) {
    const std::string text = readText(path);
    pugi::xml_document document;
    if (const auto parsed = document.load_string(text.c_str()); !parsed)
        throw Error("{}: line {}: the file is damaged or cut off ({}); export it again",
                    path.string(), std::ranges::count(text.substr(0, parsed.offset), '\n') + 1,
                    parsed.description());
    return document;
}

} // namespace atrialab
