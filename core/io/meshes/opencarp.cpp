#include "io/meshes/opencarp.h"

#include "io/limits.h"
#include "io/meshes/mesh_file.h"
#include "io/origin_note.h"
#include "io/read_options.h"
#include "io/tables/headings.h"

#include <numeric>

namespace atrialab {
namespace {

/// The count on a file's first line.
int announcedCount(Lines& lines) {
    if (!lines.next())
        throw lines.error("the file is empty");
    return lines.count(lines.numbers(wordsOf(lines.text())[0])[0], "a count");
}

void nextOfAnnounced(Lines& lines, int found, int announced) {
    if (!lines.next())
        throw lines.error(fmt::format(
            "the file is cut off: it holds {} of {} entries; copy it again", found, announced));
}

using Face = std::vector<int>;

/// A pyramid or tetrahedron has a base and a tip; a prism or hexahedron has two opposite bases,
/// whose corners are paired by distance, as tools differ in their order.
std::vector<Face> facesOfSolid(const Face& corners, const std::vector<Vec3>& points) {
    const std::size_t sides = corners.size() <= 5 ? corners.size() - 1 : corners.size() / 2;
    const Face base(corners.begin(), corners.begin() + static_cast<std::ptrdiff_t>(sides));
    const Face rest(corners.begin() + static_cast<std::ptrdiff_t>(sides), corners.end());
    const auto centre = [&](const Face& face) -> Vec3 {
        return std::accumulate(
                   face.begin(), face.end(), Vec3(Vec3::Zero()),
                   [&](const Vec3& sum, int corner) -> Vec3 { return sum + points[corner]; }) /
               static_cast<double>(face.size());
    };
    Face opposite;
    for (const int corner : base) {
        const Vec3 expected = points[corner] + centre(rest) - centre(base);
        opposite.push_back(std::ranges::min(
            rest, {}, [&](int other) { return (points[other] - expected).norm(); }));
    }
    std::vector<Face> faces{base};
    if (rest.size() > 1)
        faces.push_back(opposite);
    for (std::size_t side = 0; side < sides; ++side) {
        const std::size_t next = (side + 1) % sides;
        faces.push_back({base[side], base[next], opposite[next], opposite[side]});
        faces.back().resize(rest.size() > 1 ? 4 : 3);
    }
    return faces;
}

std::vector<Triangle> readOpenCarpElements(const Path& path, const std::vector<Vec3>& points) {
    const std::map<std::string_view, std::size_t> cornerCounts{
        {"Ln", 2}, {"cH", 2}, {"Tr", 3}, {"Qd", 4}, {"Tt", 4}, {"Py", 5}, {"Pr", 6}, {"Hx", 8}};
    std::vector<Triangle> triangles;
    const auto addFace = [&](const Face& face) {
        for (std::size_t corner = 2; corner < face.size(); ++corner)
            triangles.push_back({face[0], face[corner - 1], face[corner]});
    };
    std::map<Face, Face>
        outside; // The faces of solids that no second solid shares, by their sorted corners.
    Lines lines(path);
    for (int element = 0, count = announcedCount(lines); element < count; ++element) {
        nextOfAnnounced(lines, element, count);
        const std::string_view kind = lines.text().substr(0, 2);
        const auto values = lines.numbers(lines.text().substr(kind.size()));
        if (!cornerCounts.contains(kind) || values.size() < cornerCounts.at(kind))
            throw lines.error(
                "this is not an element with all its corners; the file may be cut off");
        Face corners;
        for (const double corner : values.first(cornerCounts.at(kind)))
            if (corners.emplace_back(lines.count(corner, "a point's number")) >= std::ssize(points))
                throw lines.error(
                    fmt::format("point {} is not among the mesh's {}", corner, points.size()));
        if (corners.size() < 4 || kind == "Qd") {
            addFace(corners);
            continue;
        }
        for (const Face& face : facesOfSolid(corners, points)) {
            Face sorted = face;
            std::ranges::sort(sorted);
            if (outside.erase(sorted) == 0)
                outside.emplace(sorted, face);
        }
    }
    for (const auto& [sorted, face] : outside)
        addFace(face);
    return triangles;
}

/// Words "KEY:VALUE" in blocks of 1,024 bytes, the last of which ends with a form feed.
class IgbHeader {
public:
    explicit IgbHeader(BinaryFile& file) {
        constexpr std::size_t blockBytes = 1024;
        const std::string_view start = file.read(0, std::min(file.size(), 16 * blockBytes));
        const std::size_t end = start.find_first_of(std::string_view("\f\0", 2));
        bytes_ = end < start.size() && start[end] == '\f' ? (end / blockBytes + 1) * blockBytes
                                                          : blockBytes;
        for (const std::string_view word : wordsOf(start.substr(0, std::min(end, bytes_))))
            fields_.emplace(splitAt(word, ':'));
    }

    std::size_t bytes() const { return bytes_; }
    std::string text(const std::string& key, const std::string& fallback = "") const {
        return fields_.contains(key) ? fields_.at(key) : fallback;
    }
    double number(const std::string& key, double fallback) const {
        return parseNumber(text(key)).value_or(fallback);
    }
    double count(const std::string& key) const { return std::max(std::floor(number(key, 1)), 0.0); }

    NumberType type() const {
        const std::map<std::string, NumberType> types{
            {"byte", {'u', 1}},   {"char", {'i', 1}},  {"short", {'i', 2}},
            {"ushort", {'u', 2}}, {"int", {'i', 4}},   {"uint", {'u', 4}},
            {"long", {'i', 4}},   {"float", {'f', 4}}, {"double", {'f', 8}}};
        if (!types.contains(text("type")))
            throw Error("values of the type '{}' are not one number for each node", text("type"));
        return {types.at(text("type")).kind, types.at(text("type")).bytes,
                text("systeme") == "big_endian"};
    }

    Timeline timeline() const {
        const double unitS = secondsInUnit(text("unites_t")).value_or(1e-3);
        const double stepS = unitS * number("inc_t", number("dim_t", 0) / (count("t") - 1));
        return {stepS > 1e-12 && stepS < 1e9 ? 1 / stepS : unknownRate, unitS * number("org_t", 0)};
    }

private:
    std::size_t bytes_ = 0;
    std::map<std::string, std::string> fields_;
};

std::optional<Path> meshBeside(const Path& igb, Index nodeCount) {
    const Path folder = std::filesystem::absolute(igb).parent_path();
    for (const Path& place : {folder, folder.parent_path()}) {
        std::error_code unreadable;
        std::set<Path> found;
        for (const auto& entry : std::filesystem::directory_iterator(place, unreadable))
            if (entry.path().extension() == ".pts" && entry.is_regular_file() &&
                openCarpPointsOf(entry.path()) &&
                leadingNumber(trimmed(readText(entry.path(), 64))) ==
                    static_cast<double>(nodeCount))
                found.insert(entry.path());
        // The voltage belongs to the intracellular mesh, "NAME_i".
        if (found.size() > 1)
            std::erase_if(
                found, [](const Path& points) { return !points.stem().string().ends_with("_i"); });
        if (found.size() == 1)
            return *found.begin();
    }
    return std::nullopt;
}

} // namespace

std::optional<Path> openCarpPointsOf(const Path& path) {
    const Path extension = path.extension();
    const bool named = extension == ".pts" || extension == ".elem" || extension == ".lon";
    const Path points = named ? Path(path).replace_extension("pts") : Path(path.string() + ".pts");
    const bool whole = std::filesystem::exists(points) &&
                       std::filesystem::exists(Path(points).replace_extension("elem"));
    return whole && (named || !std::filesystem::exists(path)) ? std::optional(points)
                                                              : std::nullopt;
}

Mesh readOpenCarpMesh(const Path& points) {
    Mesh mesh{defaultMeshName};
    Lines lines(points);
    for (int point = 0, count = announcedCount(lines); point < count; ++point) {
        nextOfAnnounced(lines, point, count);
        const auto values = lines.numbers(lines.text());
        if (values.size() < 3)
            throw lines.error("a point needs x, y and z; the file may be cut off");
        mesh.vertices.emplace_back(values.data());
    }
    mesh.triangles = readOpenCarpElements(Path(points).replace_extension("elem"), mesh.vertices);
    withFileContext(points, [&] { checkMesh(mesh); });
    return mesh;
}

bool looksLikeIgb(std::string_view start) {
    return start.starts_with("x:") && holds(start.substr(0, 1024), "type:");
}

Study readIgb(const Path& path) {
    BinaryFile file(path);
    const IgbHeader header(file);
    NumberType type = header.type();
    const double nodes = header.count("x") * header.count("y") * header.count("z");
    const double frames = header.count("t");
    // C's long has 4 bytes on Windows and 8 on Linux, and only the file's size tells which.
    if (header.text("type") == "long" &&
        static_cast<double>(file.size()) >=
            static_cast<double>(header.bytes()) + 8 * nodes * frames)
        type.bytes = 8;
    file.require(static_cast<double>(header.bytes()) +
                 nodes * frames * static_cast<double>(type.bytes));
    if (nodes * frames == 0)
        throw Error("the file holds no values");
    checkRecordingSize(nodes, frames, nodes * frames);

    Study study;
    Recording& recording = study.recordings.emplace_back(
        Recording{"Simulation", Origin::Synthetic, header.timeline()});
    if (const auto origin = originNotedIn("origin " + header.text("#origin"))) { // We wrote it.
        recording.name = defaultRecordingName;
        recording.origin = *origin;
    }
    std::vector<double> values(static_cast<std::size_t>(nodes));
    for (std::size_t node = 0; node < values.size(); ++node)
        recording.channels.push_back({fmt::format("node {}", node),
                                      header.text("unites", unknownUnit), SignalType::Potential,
                                      Signal(static_cast<Index>(frames))});
    const double scale = header.number("facteur", 1);
    const double zero = header.number("zero", 0);
    const std::size_t frameBytes = values.size() * type.bytes;
    for (Index frame = 0; frame < recording.sampleCount(); ++frame) {
        loadNumbers(type, file.read(header.bytes() + frame * frameBytes, frameBytes).data(),
                    values);
        for (std::size_t node = 0; node < values.size(); ++node)
            recording.channels[node].samples[frame] =
                static_cast<float>(values[node] * scale + zero);
    }
    if (const std::size_t extra =
            file.size() - header.bytes() - recording.sampleCount() * frameBytes;
        extra > 0)
        study.warnings.push_back(
            fmt::format("{} bytes after the {} frames that the header announces were not read.",
                        extra, frames));
    addMeshBeside(study, path);
    // Meshes in mm often come with a header that says µm, so neither can overrule the other.
    if (!study.meshes.empty() && header.text("unites_x") == "um") {
        Eigen::AlignedBox3d box;
        for (const Vec3& vertex : study.meshes[0].vertices)
            box.extend(vertex);
        if (const double width = box.sizes().maxCoeff(); width <= 2000)
            study.warnings.push_back(fmt::format(
                "The file says that lengths are in µm, which would make the mesh {:.3g} mm "
                "wide. If that is right, it needs --mesh-unit um.",
                width / 1000));
    }
    return study;
}

void addMeshBeside(Study& study, const Path& igb) {
    if (const auto points = meshBeside(igb, std::ssize(study.recordings.at(0).channels)))
        study.meshes = {readOpenCarpMesh(*points)};
}

} // namespace atrialab
