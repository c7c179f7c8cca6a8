#include "geometry/half_edge_mesh.h"

#include <numeric>

namespace atrialab {
namespace {

/// For each place that stays, the old number of the item that takes it.
template <typename IsRemoved>
std::vector<int> survivorsOf(int count, const IsRemoved& isRemoved) {
    std::vector<int> kept(count);
    std::iota(kept.begin(), kept.end(), 0);
    for (std::size_t place = 0; place < kept.size(); ++place) {
        while (place < kept.size() && isRemoved(kept[place])) {
            kept[place] = kept.back();
            kept.pop_back();
        }
    }
    return kept;
}

std::vector<int> newNumbersOf(const std::vector<int>& survivors, std::size_t count) {
    std::vector<int> numbers(count, -1);
    for (std::size_t place = 0; place < survivors.size(); ++place)
        numbers[survivors[place]] = static_cast<int>(place);
    return numbers;
}

} // namespace

HalfEdgeMesh::HalfEdgeMesh(const Mesh& mesh)
    : points(mesh.vertices), firstSideFrom_(mesh.vertices.size(), none) {
    std::vector<std::vector<int>> leaving(points.size());
    for (const Triangle& triangle : mesh.triangles) {
        std::array<int, 3> around{};
        bool fits = true;
        for (int corner = 0; corner < 3; ++corner) {
            const std::vector<int>& known = leaving[triangle[corner]];
            const int end = triangle[(corner + 1) % 3];
            const auto side = std::ranges::find(known, end, [this](int one) { return to(one); });
            around[corner] = side == known.end() ? none : *side;
            fits = fits && end != triangle[corner] && (side == known.end() || isRimSide(*side));
        }
        // Back to back, two triangles would be a closed surface without a volume.
        if (!fits || (std::ranges::count(around, none) == 0 &&
                      next(opposite(around[1])) == opposite(around[0])))
            continue;
        for (int corner = 0; corner < 3; ++corner) {
            if (around[corner] != none)
                continue;
            around[corner] = addEdge(triangle[corner], triangle[(corner + 1) % 3]);
            for (const int side : {around[corner], opposite(around[corner])})
                leaving[from(side)].push_back(side);
        }
        stitch(addFace(), around[2], around[0], around[1]);
    }
    joinFans(mesh.vertices);
    compact();
}

/// Finds each fan of triangles around a vertex, and links the rims where fans end.
void HalfEdgeMesh::joinFans(const std::vector<Vec3>& given) {
    std::vector<bool> seen(sides_.size());
    const auto takeFan = [&](int first) {
        int vertex = from(first);
        if (firstSideFrom_[vertex] != none) {
            points.push_back(given[vertex]);
            firstSideFrom_.push_back(none);
            vertex = vertexCount() - 1;
        }
        firstSideFrom_[vertex] = first;
        for (int side = first; !seen[side]; side = next(opposite(side))) {
            seen[side] = true;
            sides_[opposite(side)].to = vertex;
            if (isRimSide(opposite(side)))
                link(opposite(side), first);
        }
    };
    for (int side = 0; side < 2 * edgeCount(); ++side)
        if (isRimSide(side))
            takeFan(side);
    for (const int first : std::vector(firstSideOf_.rbegin(), firstSideOf_.rend()))
        for (const int side : {first, next(first), previous(first)})
            if (!seen[side])
                takeFan(side);
}

Mesh HalfEdgeMesh::toMesh() const {
    Mesh mesh{.vertices = points};
    for (const int side : firstSideOf_)
        mesh.triangles.push_back({from(side), to(side), apex(side)});
    return mesh;
}

std::vector<int> HalfEdgeMesh::sidesFrom(int vertex) const {
    std::vector<int> sides;
    sides.reserve(8);
    for (int side = firstSideFrom_[vertex]; sides.empty() || side != sides.front();
         side = next(opposite(side)))
        sides.push_back(side);
    return sides;
}

int HalfEdgeMesh::addEdge(int start, int end) {
    sides_.push_back({end});
    sides_.push_back({start});
    return 2 * (edgeCount() - 1);
}

int HalfEdgeMesh::addFace() {
    firstSideOf_.push_back(none);
    return static_cast<int>(firstSideOf_.size()) - 1;
}

void HalfEdgeMesh::link(int side, int following) {
    sides_[side].next = following;
    sides_[following].previous = side;
}

void HalfEdgeMesh::stitch(int face, int first, int second, int third) {
    firstSideOf_[face] = first;
    for (const auto& [side, following] :
         {std::pair{first, second}, {second, third}, {third, first}}) {
        sides_[side].face = face;
        link(side, following);
    }
}

void HalfEdgeMesh::preferRimSide(int vertex) {
    for (const int side : sidesFrom(vertex))
        if (isRimSide(side))
            firstSideFrom_[vertex] = side;
}

bool HalfEdgeMesh::areNeighbours(int vertex, int other) const {
    return std::ranges::any_of(sidesFrom(vertex), [&](int side) { return to(side) == other; });
}

void HalfEdgeMesh::split(int edge, const Vec3& point) {
    const int onward = 2 * edge;
    const int inward = opposite(onward);
    const Side left = sides_[onward];
    const Side right = sides_[inward];
    const int middle = vertexCount();
    points.push_back(point);
    firstSideFrom_.push_back(onward);
    const int backward = addEdge(middle, right.to);
    sides_[inward].to = middle;

    if (left.face == none) {
        link(left.previous, opposite(backward));
        link(opposite(backward), onward);
    } else {
        const int spoke = addEdge(middle, to(left.next));
        stitch(left.face, onward, left.next, opposite(spoke));
        stitch(addFace(), left.previous, opposite(backward), spoke);
    }
    if (right.face == none) {
        link(backward, right.next);
        link(inward, backward);
        firstSideFrom_[middle] = backward;
    } else {
        const int spoke = addEdge(middle, to(right.next));
        stitch(right.face, inward, spoke, right.previous);
        stitch(addFace(), right.next, opposite(spoke), backward);
    }
    if (firstSideFrom_[right.to] == onward)
        firstSideFrom_[right.to] = opposite(backward);
}

bool HalfEdgeMesh::canCollapse(int side) const {
    std::array apexes{none, none};
    for (const int half : {side, opposite(side)}) {
        if (isRimSide(half))
            continue;
        if (isRimSide(opposite(next(half))) && isRimSide(opposite(previous(half))))
            return false;
        apexes[half % 2] = apex(half);
    }
    if (apexes[0] == apexes[1] ||
        (isRimVertex(from(side)) && isRimVertex(to(side)) && !isRimEdge(side / 2)))
        return false;
    // A tetrahedron is the least closed surface.
    if (!isRimVertex(from(side)) && !isRimVertex(to(side)) && sidesFrom(from(side)).size() == 3 &&
        sidesFrom(to(side)).size() == 3)
        return false;
    return std::ranges::none_of(sidesFrom(from(side)), [&](int spoke) {
        return std::ranges::count(apexes, to(spoke)) == 0 && areNeighbours(to(side), to(spoke));
    });
}

void HalfEdgeMesh::collapse(int side) {
    const int kept = to(side);
    const int gone = from(side);
    const int after = next(side);
    const int afterOpposite = next(opposite(side));
    for (const int spoke : sidesFrom(gone))
        sides_[opposite(spoke)].to = kept;
    for (const int half : {side, opposite(side)}) {
        link(previous(half), next(half));
        if (!isRimSide(half))
            firstSideOf_[sides_[half].face] = next(half);
    }
    sides_[side].to = sides_[opposite(side)].to = none;
    firstSideFrom_[gone] = none;
    firstSideFrom_[kept] = after;
    preferRimSide(kept);
    if (next(next(after)) == after)
        removeDigon(next(after));
    if (next(next(afterOpposite)) == afterOpposite)
        removeDigon(afterOpposite);
}

/// Of a face with two sides left, the other takes the place of this one's opposite.
void HalfEdgeMesh::removeDigon(int side) {
    const int kept = next(side);
    const Side outer = sides_[opposite(side)];
    if (!isRimSide(side))
        firstSideOf_[sides_[side].face] = none;
    link(kept, outer.next);
    link(outer.previous, kept);
    sides_[kept].face = outer.face;
    if (outer.face != none && firstSideOf_[outer.face] == opposite(side))
        firstSideOf_[outer.face] = kept;
    sides_[side].to = sides_[opposite(side)].to = none;
    for (const int half : {kept, opposite(kept)}) {
        firstSideFrom_[from(half)] = half;
        preferRimSide(from(half));
    }
}

bool HalfEdgeMesh::canFlip(int edge) const {
    const int left = apex(2 * edge);
    const int right = apex(2 * edge + 1);
    return !isRimEdge(edge) && left != right && !areNeighbours(left, right);
}

void HalfEdgeMesh::flip(int edge) {
    const int side = 2 * edge;
    const Side left = sides_[side];
    const Side right = sides_[opposite(side)];
    sides_[side].to = to(left.next);
    sides_[opposite(side)].to = to(right.next);
    stitch(left.face, side, left.previous, right.next);
    stitch(right.face, opposite(side), right.previous, left.next);
    if (firstSideFrom_[left.to] == opposite(side))
        firstSideFrom_[left.to] = left.next;
    if (firstSideFrom_[right.to] == side)
        firstSideFrom_[right.to] = right.next;
}

void HalfEdgeMesh::fillHole(int side) {
    stitch(addFace(), previous(side), side, next(side));
}

void HalfEdgeMesh::compact() {
    const auto vertices =
        survivorsOf(vertexCount(), [&](int one) { return firstSideFrom_[one] == none; });
    const auto edges = survivorsOf(edgeCount(), [&](int one) { return isRemoved(one); });
    const auto faces = survivorsOf(static_cast<int>(firstSideOf_.size()),
                                   [&](int one) { return firstSideOf_[one] == none; });
    const std::vector<int> newVertex = newNumbersOf(vertices, points.size());
    const std::vector<int> newEdge = newNumbersOf(edges, sides_.size() / 2);
    const std::vector<int> newFace = newNumbersOf(faces, firstSideOf_.size());
    const auto newSide = [&](int side) { return 2 * newEdge[side / 2] + side % 2; };

    // A survivor never comes from an earlier place than it takes, so this can work in place.
    for (std::size_t place = 0; place < vertices.size(); ++place) {
        points[place] = points[vertices[place]];
        firstSideFrom_[place] = newSide(firstSideFrom_[vertices[place]]);
    }
    for (std::size_t place = 0; place < 2 * edges.size(); ++place) {
        const Side old = sides_[2 * static_cast<std::size_t>(edges[place / 2]) + place % 2];
        sides_[place] = {newVertex[old.to], newSide(old.next), newSide(old.previous),
                         old.face == none ? none : newFace[old.face]};
    }
    for (std::size_t place = 0; place < faces.size(); ++place)
        firstSideOf_[place] = newSide(firstSideOf_[faces[place]]);
    points.resize(vertices.size());
    firstSideFrom_.resize(vertices.size());
    sides_.resize(2 * edges.size());
    firstSideOf_.resize(faces.size());
}

} // namespace atrialab
