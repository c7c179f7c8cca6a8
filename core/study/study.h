#pragma once

#include "study/surface_map.h"

namespace atrialab {

/// Everything known about one case.
struct Study {
    std::vector<Mesh> meshes;
    std::vector<Recording> recordings;
    std::vector<SurfaceMap> maps;      ///< Oldest first.
    std::vector<std::string> warnings; ///< What reading the source files had to say.
};

template <typename Items>
auto findNamed(Items& items, const std::string& name) -> decltype(items.data()) {
    for (auto& item : items)
        if (item.name == name)
            return &item;
    return nullptr;
}

/// The item of that name, or an error that lists the others. `noun` is "map", "mesh" and so on.
template <typename Items>
auto& named(Items& items, const std::string& name, const char* noun) {
    if (auto* found = findNamed(items, name))
        return *found;
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const auto& item : items)
        names.push_back(item.name);
    throw Error("there is no {} '{}'; the study has: {}", noun, name,
                names.empty() ? "none" : fmt::to_string(fmt::join(names, ", ")));
}

} // namespace atrialab
