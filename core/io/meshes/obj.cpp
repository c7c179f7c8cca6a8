#include "io/meshes/obj.h"

#include "io/origin_note.h"
#include "io/read_options.h"
#include "io/text/text_stream.h"

namespace atrialab {

Mesh readObj(const Path& path) {
    Mesh mesh;
    Origin origin = Origin::Measured;
    for (Lines lines(path); lines.next();) {
        const auto [statement, comment] = splitAt(lines.text(), '#');
        if (mesh.vertices.empty())
            origin = originNotedIn(comment).value_or(origin);
        const auto words = wordsOf(statement);
        if (words.empty() || (words[0] != "v" && words[0] != "f"))
            continue;
        if (words.size() < 4)
            throw lines.error(
                fmt::format("'{}' needs three numbers; the file may be cut off", words[0]));
        if (words[0] == "v") {
            mesh.vertices.emplace_back(lines.numbers({words[1].begin(), words[3].end()}).data());
            continue;
        }
        // Corners count from one, or back from the latest vertex.
        const auto corner = [&](std::size_t word) {
            const auto given = parseNumber(splitAt(words[word], '/').first);
            if (!given || std::abs(*given) > 1e9)
                throw lines.error(fmt::format("'{}' is not a vertex's number", words[word]));
            return static_cast<int>(*given) +
                   (*given < 0 ? static_cast<int>(mesh.vertexCount()) : -1);
        };
        for (std::size_t word = 3; word < words.size(); ++word)
            mesh.triangles.push_back({corner(1), corner(word - 1), corner(word)});
    }
    mesh.name = taggedWithOrigin(defaultMeshName, origin);
    return mesh;
}

void writeObj(const Path& path, const Mesh& mesh, Origin origin) {
    writePieces(path, [&](const ByteSink& write) {
        write(fmt::format("# AtriaLab, in mm\n# {}\n", originNote(origin)));
        for (const Vec3& vertex : mesh.vertices)
            write(fmt::format("v {}\n", fmt::join(vertex, " ")));
        for (const auto& [a, b, c] : mesh.triangles)
            write(fmt::format("f {} {} {}\n", a + 1, b + 1, c + 1));
    });
}

} // namespace atrialab
