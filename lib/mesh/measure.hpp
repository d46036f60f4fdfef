#pragma once

#include <algorithm>
#include <bit>
#include <numbers>

#include "cgnskit/mesh/elements.hpp"

/// Positions and sizes.
namespace cgnskit {

using Points = Buffer<Vec3>;

/// Every stored vertex of a zone, rind included, in Cartesian coordinates.
Points load_points(Zone zone);

/// The Cartesian coordinates of a zone without its rind, flat.
std::vector<Array> core_coordinates(Zone zone);

/// The points `vertices`, which ascend, read without loading the others.
Points read_points(const std::vector<Array>& axes, std::span<const Index> vertices);

/// The relative rounding error of coordinates stored as `axes` are.
double rounding_of(const std::vector<Array>& axes);

/// Nearly always the same for points that agree to seven digits.
inline std::uint64_t hash_of_place(const Vec3& point) {
  std::uint64_t hash = 0;
  for (int axis = 0; axis < 3; ++axis) {
    // Single precision drops the digits that differ; the offset keeps zero from being special.
    const auto rounded = static_cast<float>(std::clamp(point[axis], -1e30, 1e30) + 0.007812345);
    hash = (hash ^ std::bit_cast<std::uint32_t>(rounded)) * 0x9E3779B97F4A7C15;
    hash ^= hash >> 29;
  }
  return hash;
}

/// "(1, 0.5, 0)"
std::string to_string(const Vec3& point);

/// The area vector of the polygon whose corner `i` is `corner(i)`. For an edge, its normal in the
/// x-y plane, to its right; for a point, zero.
template <class Corner>
Vec3 area_vector(Index corners, const Corner& corner) {
  const Vec3 first = corner(0);
  if (corners == 2) return {corner(1).y - first.y, first.x - corner(1).x, 0};
  Vec3 sum{};
  for (Index i = 2; i < corners; ++i) sum += cross(corner(i - 1) - first, corner(i) - first);
  return sum / 2;
}

template <class Corner>
Vec3 mean_point(Index corners, const Corner& corner) {
  Vec3 sum{};
  for (Index i = 0; i < corners; ++i) sum += corner(i);
  return sum / static_cast<double>(corners);
}

/// The mean of an element's corners; for a polyhedron, of its faces' centres.
Vec3 centre_of(const Elements& elements, const Points& points, const Element& element);

/// The volume, area or length of a cell, from its corners. It is negative for a cell that is inside
/// out, which needs an inside: a volume, or an area in a base of two physical dimensions (`flat`).
double measure_of(const Elements& elements, const Points& points, const Element& cell, bool flat);

inline double tetra_volume(const Points& points, const Element& cell) {
  const Vec3 first = points[cell[0]];
  return dot(cross(points[cell[1]] - first, points[cell[2]] - first), points[cell[3]] - first) / 6;
}

/// The signed volume or area of a linear cell of type `info` with these corners.
double corner_measure(const ElementInfo& info, const std::array<Vec3, 8>& corners);

inline double cosine_of(double degrees) { return std::cos(degrees * std::numbers::pi / 180); }

}  // namespace cgnskit
