#pragma once

#include "cli/review/commands.h"
#include "mapping/layers/layers.h"

namespace atrialab {

/// One of `layerNames`, or "array:NAME" or "change:LAYER".
CLI::Validator layerName();

/// The nearest to places that are each written as "x,y,z". Refuses one that is far from the wall.
std::vector<Vec3> placesOnWall(const std::vector<std::string>& texts, const Mesh& wall);
CLI::Option* addPlaces(CLI::App& command, const std::string& flag, std::vector<std::string>& texts,
                       const std::string& help);

/// --time, at which a layer that changes is read.
void addLayerTime(CLI::App& command, std::optional<double>& timeS);
/// --reference, --window and --before.
void addLayerOptions(CLI::App& command, LayerOptions& options);

/// Blank if it is not a number.
std::string numberCell(double value);

/// Into the file, or without one to standard output.
void deliverTable(const std::string& table, const Path& output, Console& console);

} // namespace atrialab
