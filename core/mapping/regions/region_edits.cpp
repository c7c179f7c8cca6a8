#include "mapping/regions/region_edits.h"

#include "mapping/regions/left_atrium.h"
#include "study/study.h"

#include <set>

namespace atrialab {
namespace {

void checkRegionName(const std::string& name) {
    if (name.find_first_not_of(' ') == std::string::npos)
        throw Error("a region needs a name");
}

} // namespace

void addToRegion(Regions& regions, const std::string& name, const std::vector<int>& vertices) {
    checkRegionName(name);
    if (findNamed(regions, name) == nullptr)
        regions.push_back({name, {}, std::ranges::count(atrialRegionNames(), name) > 0});
    Region& region = *findNamed(regions, name);
    std::set<int> all(vertices.begin(), vertices.end());
    for (Region& other : regions)
        if (region.anatomical && other.anatomical)
            std::erase_if(other.vertices, [&](int vertex) { return all.contains(vertex); });
    all.insert(region.vertices.begin(), region.vertices.end());
    region.vertices.assign(all.begin(), all.end());
    std::erase_if(regions, [](const Region& each) { return each.vertices.empty(); });
}

void replaceAnatomy(Regions& regions, const Regions& anatomy) {
    std::erase_if(regions, [&](const Region& each) {
        return each.anatomical || findNamed(anatomy, each.name) != nullptr;
    });
    regions.insert(regions.begin(), anatomy.begin(), anatomy.end());
}

void renameRegion(Regions& regions, const std::string& name, const std::string& newName) {
    checkRegionName(newName);
    Region& region = named(regions, name, "region");
    if (Region* other = findNamed(regions, newName))
        other->name = region.name;
    region.name = newName;
}

void removeRegion(Regions& regions, const std::string& name) {
    regions.erase(regions.begin() + (&named(regions, name, "region") - regions.data()));
}

bool holdsLabels(const MeshArray& array) {
    std::set<float> labels;
    for (const float value : array.values)
        if (std::isfinite(value) && labels.insert(value).second &&
            (value != std::round(value) || labels.size() > 64))
            return false;
    return !labels.empty();
}

Regions regionsOfArray(const MeshArray& array) {
    if (!holdsLabels(array))
        throw Error("the array '{}' holds no labels, which are up to 64 different whole numbers",
                    array.name);
    std::map<long, std::vector<int>> byLabel;
    for (int vertex = 0; vertex < array.values.size(); ++vertex)
        if (std::isfinite(array.values[vertex]))
            byLabel[std::lround(array.values[vertex])].push_back(vertex);
    Regions regions;
    for (const auto& [label, vertices] : byLabel)
        regions.push_back({fmt::format("{} {}", array.name, label), vertices, true});
    return regions;
}

} // namespace atrialab
