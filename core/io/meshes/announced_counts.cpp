#include "io/meshes/announced_counts.h"

#include "io/limits.h"
#include "io/text/text_stream.h"

#include <map>
#include <sstream>

namespace atrialab {
namespace {

bool plyHoldsItsElements(std::string_view bytes) {
    const std::size_t headerEnd = bytes.find("end_header");
    if (headerEnd == std::string::npos)
        return false;
    const std::map<std::string_view, double> widths{
        {"char", 1},   {"uchar", 1}, {"int8", 1},   {"uint8", 1},  {"short", 2},
        {"ushort", 2}, {"int16", 2}, {"uint16", 2}, {"double", 8}, {"float64", 8}};
    const bool ascii = holds(bytes.substr(0, headerEnd), "format ascii");
    const auto sizeOf = [&](std::string_view type) {
        return ascii ? 1 : (widths.contains(type) ? widths.at(type) : 4);
    };
    double count = 0;
    double needed = 0; // Words or bytes, if every face is a triangle.
    std::istringstream header(std::string(bytes.substr(0, headerEnd)));
    for (std::string line; std::getline(header, line);) {
        const auto words = wordsOf(line);
        if (words.size() == 3 && words[0] == "element")
            count = parseNumber(words[2]).value_or(-1);
        if (count < 0 || count > static_cast<double>(bytes.size()))
            return false;
        if (words.size() == 3 && words[0] == "property")
            needed += count * sizeOf(words[1]);
        else if (words.size() == 5 && words[0] == "property")
            needed += count * (sizeOf(words[2]) +
                               (words[4].starts_with("vertex_ind") ? 3 * sizeOf(words[3]) : 0));
    }
    const std::string_view body =
        bytes.substr(std::min(bytes.find('\n', headerEnd), bytes.size() - 1) + 1);
    return static_cast<double>(ascii ? wordsOf(body).size() : body.size()) >= needed;
}

/// A line such as "POINTS 8843 float" or "name 3 8843 double" needs a byte for each value.
bool legacyVtkHoldsItsArrays(std::string_view bytes) {
    const auto size = static_cast<double>(bytes.size());
    const std::vector<std::string> counted{"points",   "polygons", "trianglestrips", "lines",
                                           "vertices", "cells",    "celltypes",      "pointdata",
                                           "celldata", "field"};
    double tuples = 0;
    for (int line = 0; line < 2; ++line) // The version, and a title that may say anything.
        bytes.remove_prefix(std::min(bytes.find('\n') + 1, bytes.size()));
    for (std::string_view line; !bytes.empty();) {
        std::tie(line, bytes) = splitAt(bytes, '\n');
        if (line.empty() || line.size() > 300 ||
            std::isalpha(static_cast<unsigned char>(line[0])) == 0)
            continue;
        const auto words = wordsOf(line);
        const auto number = [&](std::size_t word) {
            return word < words.size() ? parseNumber(words[word]).value_or(1) : 1;
        };
        const std::string keyword = words.empty() ? "" : keyOf(words[0]);
        double needed = 0;
        if (std::ranges::count(counted, keyword) > 0)
            needed = std::max(std::abs(number(1)), std::abs(number(2)));
        else if (keyword == "scalars")
            needed = tuples * number(3);
        else if (keyword == "dimensions")
            needed = number(1) * number(2) * number(3);
        else if (words.size() == 4 && !parseNumber(words[3]) && words[3] != "bit")
            needed = number(1) * number(2);
        tuples = keyword.ends_with("data") ? number(1) : tuples;
        if (std::abs(needed) > size)
            return false;
    }
    return true;
}

/// Its arrays may be compressed.
bool xmlVtkHoldsItsArrays(std::string_view bytes) {
    const double most = holds(bytes.substr(0, 1024), "compressor")
                            ? mostExpandedBytes(static_cast<double>(bytes.size())) / 12
                            : static_cast<double>(bytes.size());
    const std::string_view markup = bytes.substr(0, bytes.find("<AppendedData"));
    int depth = 0;
    double elements = 1;
    for (std::size_t open = 0; (open = markup.find('<', open)) != std::string_view::npos;) {
        std::string_view tag = markup.substr(open, markup.find('>', open) - open);
        open += tag.size();
        depth +=
            tag.starts_with("</")
                ? -1
                : (tag.ends_with('/') || tag.starts_with("<?") || tag.starts_with("<!") ? 0 : 1);
        if (depth > limits::nesting)
            throw Error("elements are nested deeper than the limit of {}", limits::nesting);
        while (holds(tag, "NumberOf")) {
            tag.remove_prefix(tag.find("NumberOf") + 1);
            const double count = leadingNumber(splitAt(tag, '"').second).value_or(0);
            const bool components = tag.starts_with("umberOfComponents");
            if (count < 0 || count * (components ? elements / 4 : 1) > most)
                return false;
            elements = tag.starts_with("umberOfPoints") ? std::max(count, 1.0) : elements;
        }
    }
    return true;
}

} // namespace

void checkAnnouncedCounts(const std::string& format, std::string_view bytes) {
    const bool whole = format == "ply" ? plyHoldsItsElements(bytes)
                       : format == "stl"
                           ? isWholeBinaryStl(bytes, bytes.size()) || holds(bytes, "endsolid")
                       : format == "vtk" ? legacyVtkHoldsItsArrays(bytes)
                                         : xmlVtkHoldsItsArrays(bytes);
    if (!whole)
        throw Error("the mesh is cut off: it holds less than it announces; export it again");
}

bool isWholeBinaryStl(std::string_view start, std::size_t fileBytes) {
    return fileBytes > 84 && start.size() >= 84 &&
           fileBytes == 84 + 50ULL * loadNumber<std::uint32_t>(start.data() + 80);
}

} // namespace atrialab
