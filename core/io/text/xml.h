#pragma once

#include "io/files.h"

#include <pugixml.hpp>

namespace atrialab {

/// In any encoding that `readText` takes. Entities are never fetched or expanded.
pugi::xml_document readXml(const Path& path);

} // namespace atrialab
