#include "io/obj.h"

#include "io/text.h"

#include <sstream>

namespace atrialab {

Mesh readObj(const Path& path) {
    Mesh mesh;
    std::istringstream text(readText(path));
    int lineNumber = 0;
    for (std::string line; std::getline(text, line);) {
        ++lineNumber;
        const auto words = wordsOf(std::string_view(line).substr(0, line.find('#')));
        if (words.empty() || (words[0] != "v" && words[0] != "f"))
            continue;
        if (words.size() < 4)
            throw Error("line {}: '{}' needs three numbers; the file may be cut off", lineNumber,
                        words[0]);
        const auto number = [&](std::size_t word) {
            if (const auto value = parseNumber(words[word].substr(0, words[word].find('/'))))
                return *value;
            throw Error("line {}: '{}' is not a number", lineNumber, words[word]);
        };
        // Corners count from one, or back from the latest vertex.
        const auto corner = [&](std::size_t word) {
            const auto given = static_cast<int>(std::clamp(number(word), -1e9, 1e9));
            return given < 0 ? static_cast<int>(mesh.vertexCount()) + given : given - 1;
        };
        if (words[0] == "v")
            mesh.vertices.emplace_back(number(1), number(2), number(3));
        for (std::size_t word = 3; words[0] == "f" && word < words.size(); ++word)
            mesh.triangles.push_back({corner(1), corner(word - 1), corner(word)});
    }
    return mesh;
}

} // namespace atrialab
