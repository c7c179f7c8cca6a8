#pragma once

#include "study/mesh.h"

namespace atrialab {

/// A surface whose edges can be split, collapsed and flipped. Edge `e` has the two sides `2e` and
/// `2e + 1`, which run opposite ways; each has its triangle on the left, or none along a rim.
/// Seeded patients depend on the order in which its parts are numbered.
class HalfEdgeMesh {
public:
    /// Leaves out unused vertices, and any triangle that would be the second on a side of an edge.
    /// Parts that touch at a vertex each get one of their own.
    explicit HalfEdgeMesh(const Mesh& mesh);

    Mesh toMesh() const;

    // These count what was removed too, until `compact`.
    int vertexCount() const { return static_cast<int>(points.size()); }
    int edgeCount() const { return static_cast<int>(sides_.size() / 2); }

    static int opposite(int side) { return side ^ 1; }
    int to(int side) const { return sides_[side].to; }
    int from(int side) const { return to(opposite(side)); }
    int next(int side) const { return sides_[side].next; }
    int previous(int side) const { return sides_[side].previous; }
    Vec3 vectorOf(int side) const { return points[to(side)] - points[from(side)]; }
    /// The corner that the side faces.
    int apex(int side) const { return to(next(side)); }

    bool isRemoved(int edge) const { return to(2 * edge) == none; }
    bool isRimSide(int side) const { return sides_[side].face == none; }
    bool isRimEdge(int edge) const { return isRimSide(2 * edge) || isRimSide(2 * edge + 1); }
    bool isRimVertex(int vertex) const { return isRimSide(firstSideFrom_[vertex]); }

    /// Of a vertex on a rim, the first runs along that.
    std::vector<int> sidesFrom(int vertex) const;

    void split(int edge, const Vec3& point);

    /// Whether the surface would keep its openings and handles.
    bool canCollapse(int side) const;
    /// Merges the side's start into its end.
    void collapse(int side);

    bool canFlip(int edge) const;
    void flip(int edge);

    /// Fills the hole of three sides that this one borders.
    void fillHole(int side);

    /// Gives the numbers of what was removed to the last of its kind.
    void compact();

    std::vector<Vec3> points;

private:
    static constexpr int none = -1;

    struct Side {
        int to = none;
        int next = none;
        int previous = none;
        int face = none;
    };

    int addEdge(int start, int end);
    int addFace();
    void link(int side, int following);
    /// Makes the three sides that face's, the first its first.
    void stitch(int face, int first, int second, int third);
    void joinFans(const std::vector<Vec3>& given);
    void preferRimSide(int vertex);
    void removeDigon(int side);
    bool areNeighbours(int vertex, int other) const;

    std::vector<Side> sides_;
    std::vector<int> firstSideFrom_; ///< For each vertex; `none` once it is removed.
    std::vector<int> firstSideOf_;   ///< For each face, likewise.
};

} // namespace atrialab
