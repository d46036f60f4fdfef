#include "cgnskit/mesh/block.hpp"

#include <algorithm>

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/measure.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {

bool is_centred(Location location, int axis) {
  return location != Location::Vertex && location != face_location(axis);
}

Location face_location(int axis) {
  return static_cast<Location>(static_cast<int>(Location::IFaceCenter) + axis);
}

std::string side_name(int side) {
  return "ijk"[side / 2] + std::string(side % 2 == 0 ? "min" : "max");
}

Block::Block(Zone zone)
    : rank_(zone.rank()),
      vertices_(zone.vertex_shape()),
      cells_(zone.cell_shape()),
      side_starts_{0} {
  volume_of(vertices_);
  for (int side = 0; side < 2 * rank_; ++side) {
    if (vertices_[side / 2] < 2) {
      fail(zone.node(), "has no cells, since it is only one vertex thick along {}",
           "ijk"[side / 2]);
    }
    side_starts_.push_back(side_starts_.back() + volume_of(side_shape(side / 2)));
  }
}

Ijk Block::shape_at(Location location) const {
  Ijk shape = vertices_;
  for (int axis = 0; axis < rank_; ++axis) shape[axis] -= is_centred(location, axis) ? 1 : 0;
  return shape;
}

const ElementInfo& Block::cell_type() const {
  return info_of(rank_ == 3   ? ElementType::HEXA_8
                 : rank_ == 2 ? ElementType::QUAD_4
                              : ElementType::BAR_2);
}

const ElementInfo& Block::face_type() const { return info_of(cell_type().sides[0].type); }

Ijk Block::side_shape(int axis) const {
  Ijk shape = cells_;
  shape[axis] = 1;
  return shape;
}

BlockFace Block::boundary_face(Index number) const {
  int side = 0;
  while (number >= side_starts_[side + 1]) ++side;
  BlockFace face{side / 2, point_at(number - side_starts_[side], side_shape(side / 2))};
  face.point[face.axis] = side % 2 == 0 ? 0 : cells_[face.axis];
  return face;
}

int Block::side_of(const BlockFace& face) const {
  const Index layer = face.point[face.axis];
  return layer == 0 ? 2 * face.axis : layer == cells_[face.axis] ? 2 * face.axis + 1 : -1;
}

Index Block::boundary_number(const BlockFace& face) const {
  const int side = side_of(face);
  Ijk point = face.point;
  point[face.axis] = 0;
  return side < 0 ? -1 : side_starts_[side] + flat_index(point, side_shape(face.axis));
}

std::array<Ijk, 4> Block::corners(const BlockFace& face, bool flipped) const {
  std::array<Ijk, 4> points = {face.point, face.point, face.point, face.point};
  const bool reversed = flipped != (face.point[face.axis] == 0);
  if (rank_ == 2) ++points[reversed == (face.axis == 0) ? 0 : 1][1 - face.axis];
  if (rank_ == 3) {
    const int first = (face.axis + (reversed ? 2 : 1)) % 3;
    const int second = 3 - face.axis - first;
    ++points[1][first];
    ++points[2][first];
    ++points[2][second];
    ++points[3][second];
  }
  return points;
}

IndexRange Block::vertex_range(const BlockFace& first, const BlockFace& last) const {
  IndexRange range{first.point, last.point};
  for (int axis = 0; axis < rank_; ++axis) range.last[axis] += axis == first.axis ? 0 : 1;
  return range;
}

std::vector<BlockFace> Block::faces_within(const std::vector<Index>& sorted_vertices) const {
  std::vector<BlockFace> faces;
  for (int axis = 0; axis < rank_; ++axis) {
    for (const Index vertex : sorted_vertices) {
      const BlockFace face{axis, point_at(vertex, vertices_)};
      const IndexRange window = vertex_range(face, face);
      bool is_within = side_of(face) >= 0 && PointSet(window, rank_).fits(vertices_);
      for (Index i = 1; is_within && i < window.size(); ++i) {
        is_within =
            std::ranges::binary_search(sorted_vertices, flat_index(window.point(i), vertices_));
      }
      if (is_within) faces.push_back(face);
    }
  }
  return faces;
}

std::vector<BlockFace> Block::faces_of(const Node& owner, Location location,
                                       const PointSet& points) const {
  if (location == Location::FaceCenter || location == Location::EdgeCenter) {
    fail(owner, "{} does not say which way its faces lie in a structured zone", name_of(location));
  }
  const Ijk shape = shape_at(location);
  points.require_within(shape, owner);
  std::vector<BlockFace> faces;
  std::vector<int> thin_axes;  // those along which the set is one layer
  for (int axis = 0; axis < rank_; ++axis) {
    if (location == face_location(axis)) {
      for (Index i = 0; i < points.size(); ++i) faces.push_back({axis, points.point(i)});
      return faces;
    }
    if (points.range() && points.range()->shape()[axis] == 1) thin_axes.push_back(axis);
  }
  if (location == Location::Vertex && thin_axes.size() != 1) {
    std::vector<Index> vertices = points.flat(shape, owner);
    make_set(vertices);
    return faces_within(vertices);
  }
  if (location == Location::CellCenter) {  // a layer of cells along a side
    std::erase_if(thin_axes, [&](int axis) {
      const Index layer = points.range()->first[axis];
      return cells_[axis] == 1 || (layer != 0 && layer != cells_[axis] - 1);
    });
  }
  if (thin_axes.size() != 1) return faces;
  IndexRange window = points.range()->ascending();
  for (int axis = 0; axis < rank_; ++axis) {
    if (location == Location::Vertex && axis != thin_axes[0]) --window.last[axis];
    if (location == Location::CellCenter && axis == thin_axes[0] && window.first[axis] > 0) {
      window.first[axis] = ++window.last[axis];
    }
  }
  for (Index i = 0, count = window.size(); i < count; ++i)
    faces.push_back({thin_axes[0], window.point(i)});
  return faces;
}

std::vector<IndexRange> Block::windows(std::span<const Index> numbers) const {
  std::vector<IndexRange> result;
  std::vector<char> taken(numbers.size());
  for (Index start = 0; start < std::ssize(numbers); ++start) {
    if (taken[start] != 0) continue;
    const BlockFace first = boundary_face(numbers[start]);
    const Range side = faces_on(side_of(first));
    const Index row_length = rank_ == 1 ? 1 : cells_[first.axis == 0 ? 1 : 0];
    const Index row_end = numbers[start] + row_length - (numbers[start] - side.begin) % row_length;
    const auto free_run = [&](Index at, Index number, Index most) {
      Index length = 0;
      while (length < most && at + length < std::ssize(numbers) &&
             numbers[at + length] == number + length && taken[at + length] == 0) {
        ++length;
      }
      return length;
    };
    const Index width = free_run(start, numbers[start], row_end - numbers[start]);
    Index row = numbers[start];
    for (; row < side.end; row += row_length) {
      const Index at = std::ranges::lower_bound(numbers, row) - numbers.begin();
      if (free_run(at, row, width) < width) break;
      std::fill_n(&taken[at], width, 1);
    }
    result.push_back(vertex_range(first, boundary_face(row - row_length + width - 1)));
  }
  return result;
}

bool is_left_handed(Zone zone) {
  const Block block(zone);
  const std::vector<Array> axes = core_coordinates(zone);
  if (block.rank() == 1 || std::ssize(axes) != block.rank()) return false;
  const ElementInfo& type = block.cell_type();
  std::vector<Index> corners;
  for (Index sample = 0; sample < 8; ++sample) {
    Ijk cell = point_at(sample, {2, 2, 2});
    for (int axis = 0; axis < 3; ++axis)
      cell[axis] = (1 + 2 * cell[axis]) * block.cells()[axis] / 4;
    for (const auto& [i, j, k] : type.lattice) {
      corners.push_back(flat_index({cell[0] + i, cell[1] + j, cell[2] + k}, block.vertices()));
    }
  }
  std::vector<Index> vertices = corners;
  make_set(vertices);
  const Points points = read_points(axes, vertices);
  int votes = 0;
  for (std::size_t first = 0; first < corners.size(); first += type.nodes) {
    std::array<Vec3, 8> cell{};
    for (int i = 0; i < type.nodes; ++i) {
      cell[i] = points[std::ranges::lower_bound(vertices, corners[first + i]) - vertices.begin()];
    }
    const double measure = corner_measure(type, cell);
    votes += measure < 0 ? 1 : measure > 0 ? -1 : 0;
  }
  return votes > 0;
}

}  // namespace cgnskit
