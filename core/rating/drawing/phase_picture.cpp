#include "rating/drawing/phase_picture.h"

#include "geometry/measures.h"
#include "study/colours.h"

namespace atrialab::rating {
namespace {

/// [vertex, axis] about the middle, with the thinnest direction first and the longest last.
Eigen::MatrixX3d principalPlaces(const Mesh& mesh, Eigen::Matrix3d& axes) {
    Eigen::MatrixX3d places(mesh.vertexCount(), 3);
    for (Index vertex = 0; vertex < places.rows(); ++vertex)
        places.row(vertex) = mesh.vertices[vertex];
    places.rowwise() -= places.colwise().mean().eval();
    axes =
        Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(places.transpose() * places).eigenvectors();
    axes.col(0) = axes.col(1).cross(axes.col(2)); // A mirror image would reverse the rotors.
    places *= axes;
    places.rowwise() -= ((places.colwise().minCoeff() + places.colwise().maxCoeff()) / 2).eval();
    return places;
}

std::uint32_t pixelOf(const std::array<int, 3>& colour, float light) {
    std::uint32_t pixel = 0xff;
    for (const int part : colour)
        pixel = pixel << 8U | static_cast<std::uint8_t>(static_cast<float>(part) * light);
    return pixel;
}

} // namespace

Frames flattenedWall(const Mesh& mesh) {
    Eigen::Matrix3d axes;
    const Eigen::MatrixX3d places = principalPlaces(mesh, axes);
    const std::vector<Vec3> normals = vertexNormals(mesh);
    const double scale = 0.46 * phaseSheetHeightMm / places.rightCols(2).maxCoeff();
    Frames wall(2 * mesh.triangleCount(), wallColumns);
    Index row = 0;
    for (const double facing : {1, -1}) {
        std::vector<Triangle> faces = mesh.triangles;
        std::ranges::sort(faces, {}, [&](const Triangle& face) {
            return facing * (places(face[0], 0) + places(face[1], 0) + places(face[2], 0));
        });
        for (const Triangle& face : faces) {
            for (int corner = 0; corner < 3; ++corner) {
                const int node = face[corner];
                const Eigen::RowVector4d columns(
                    (0.5 - facing / 4) * phaseSheetWidthMm + facing * scale * places(node, 1),
                    phaseSheetHeightMm / 2 - scale * places(node, 2), node,
                    0.55 + 0.45 * std::abs(normals[node].dot(axes.col(0))));
                wall.row(row).segment<4>(4 * corner) = columns.cast<float>();
            }
            ++row;
        }
    }
    return wall;
}

std::vector<std::array<int, 3>> phasePalette() {
    std::vector<std::array<int, 3>> palette;
    for (int level = 0; level < phaseLevels; ++level) {
        const Eigen::Array3i rgb = (255 * rgbOfPhase(1.0 * level / phaseLevels)).cast<int>();
        palette.push_back({rgb[0], rgb[1], rgb[2]});
    }
    palette.insert(palette.end(), {{0x66, 0x68, 0x6c}, {0xff, 0xff, 0xff}});
    return palette;
}

RowMatrix<std::uint32_t> phasePicture(const Tracing& tracing, Index frame, int pixelsPerMm) {
    static const auto palette = phasePalette();
    constexpr auto turn = static_cast<float>(2 * pi);
    const Eigen::Array2i size =
        Eigen::Array2d(phaseSheetWidthMm, phaseSheetHeightMm).cast<int>() * pixelsPerMm;
    RowMatrix<std::uint32_t> picture(size.y(), size.x());
    picture.fill(pixelOf(palette.back(), 1));
    for (Index face = 0; face < tracing.wall.rows(); ++face) {
        const Eigen::Map<const Eigen::Matrix<float, 4, 3>> corners(&tracing.wall(face, 0));
        Eigen::Matrix3f toPixel = Eigen::Matrix3f::Ones();
        toPixel.topRows<2>() = static_cast<float>(pixelsPerMm) * corners.topRows<2>();
        const Eigen::Matrix3f toWeights = toPixel.inverse();
        const Eigen::Array3f angles = Eigen::Array3f::NullaryExpr([&](Index corner) {
            return turn * tracing.values(frame, static_cast<Index>(corners(2, corner)));
        });
        const Eigen::Vector3f cosines = angles.cos();
        const Eigen::Vector3f sines = angles.sin();
        const auto within = [&](const Eigen::Array2f& pixel) -> Eigen::Array2i {
            return pixel.max(0.0F).min((size - 1).cast<float>()).cast<int>();
        };
        const Eigen::Array2i low = within(toPixel.topRows<2>().rowwise().minCoeff());
        const Eigen::Array2i high = within(toPixel.topRows<2>().rowwise().maxCoeff());
        for (int y = low.y(); y <= high.y(); ++y)
            for (int x = low.x(); x <= high.x(); ++x) {
                const Eigen::Vector3f weights = toWeights * Eigen::Vector3i(x, y, 1).cast<float>();
                if (!(weights.array() >= -1e-3F).all() || !weights.allFinite())
                    continue;
                const float turns = std::atan2(weights.dot(sines), weights.dot(cosines)) / turn;
                const long level = std::isnan(turns)
                                       ? phaseLevels
                                       : std::lround((turns + 1) * phaseLevels) % phaseLevels;
                picture(y, x) =
                    pixelOf(palette[level], std::clamp(corners.row(3).dot(weights), 0.0F, 1.0F));
            }
    }
    return picture;
}

} // namespace atrialab::rating
