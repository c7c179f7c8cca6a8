#pragma once

#include <string>

namespace atrialab {

/// VTK's readers allocate what a header announces, and some read on past the end of a cut-off file.
/// This refuses a "vtk", "vtp", "vtu", "ply" or "stl" file whose bytes cannot bear its header out.
void checkAnnouncedCounts(const std::string& format, std::string_view bytes);

/// Whether a file that starts so and has this size is a binary STL with all its triangles.
bool isWholeBinaryStl(std::string_view start, std::size_t fileBytes);

} // namespace atrialab
