#pragma once

#include "io/files.h"

#include <pugixml.hpp>

namespace atrialab {

/// In any encoding that `readText` takes. Entities are never fetched or expanded.
pugi::xml_document readXml(const Path& path);

/// Makes "row" of an element "x:row", as writers are free to choose a prefix or none.
void removeNamespacePrefixes(pugi::xml_document& document);

} // namespace atrialab
