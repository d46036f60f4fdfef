#include "cgnskit/mesh/measure.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cgnskit/sids/window.hpp"

namespace cgnskit {
namespace {

/// Copies values of each axis into `points`: `place(i)` is that of point i among those read.
template <class Place>
void fill_points(const std::vector<Array>& axes, Range stretch, std::span<Vec3> points,
                 const Place& place) {
  Buffer<double> values(3 * stretch.size());
  for (Index axis = 0; axis < 3; ++axis) {
    const std::span part(values.data() + axis * stretch.size(), stretch.size());
    if (axis < std::ssize(axes)) {
      axes[axis].read(stretch.begin, part);
    } else {
      std::ranges::fill(part, 0);
    }
  }
  for (Index i = 0; i < std::ssize(points); ++i) {
    const double* x = &values[place(i)];
    points[i] = {x[0], x[stretch.size()], x[2 * stretch.size()]};
  }
}

/// The volume of the cone from `apex` over a polygon.
template <class Corner>
double cone_volume(const Vec3& apex, Index corners, const Corner& corner) {
  return dot(mean_point(corners, corner) - apex, area_vector(corners, corner)) / 3;
}

}  // namespace

Points load_points(Zone zone) {
  const std::vector<Array> axes = zone.grid().cartesian();
  Points points(axes[0].size());
  parallel_for(std::ssize(points), default_grain, [&](Index begin, Index end) {
    fill_points(axes, {begin, end}, std::span(points).subspan(begin, end - begin),
                [](Index i) { return i; });
  });
  return points;
}

std::vector<Array> core_coordinates(Zone zone) {
  const Grid grid = zone.grid();
  std::vector<Array> axes = grid.cartesian();
  const Ijk core = zone.vertex_shape();
  for (Array& values : axes)
    values = window_of(values, grid.rind().around(core), grid.rind().before, core);
  return axes;
}

Points read_points(const std::vector<Array>& axes, std::span<const Index> vertices) {
  constexpr Index longest_gap = 2048;  // a read of its own is cheaper than copying more
  Points points(vertices.size());
  parallel_for(std::ssize(vertices), default_grain, [&](Index begin, Index end) {
    for (Index stop = begin; begin < end; begin = stop) {
      for (++stop; stop < end && vertices[stop] - vertices[begin] < default_grain &&
                   vertices[stop] - vertices[stop - 1] < longest_gap;) {
        ++stop;
      }
      fill_points(axes, {vertices[begin], vertices[stop - 1] + 1},
                  std::span(points).subspan(begin, stop - begin),
                  [&](Index i) { return vertices[begin + i] - vertices[begin]; });
    }
  });
  return points;
}

std::string to_string(const Vec3& point) {
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", point.x, point.y, point.z);
}

double rounding_of(const std::vector<Array>& axes) {
  return axes[0].type() == DataType::R4 ? std::numeric_limits<float>::epsilon()
                                        : std::numeric_limits<double>::epsilon();
}

Vec3 centre_of(const Elements& elements, const Points& points, const Element& element) {
  if (!element.is_polyhedron()) {
    return mean_point(element.corner_count(), [&](Index i) { return points[element[i]]; });
  }
  return mean_point(element.size, [&](Index i) {
    return centre_of(elements, points, elements[element.face(i)]);
  });
}

double corner_measure(const ElementInfo& info, const std::array<Vec3, 8>& corners) {
  if (info.dimension < 3) return area_vector(info.corners, [&](Index i) { return corners[i]; }).z;
  double volume = 0;
  for (const ElementSide& side : info.sides) {
    volume +=
        cone_volume(corners[0], side.corners, [&](Index i) { return corners[side.nodes[i]]; });
  }
  return volume;
}

double measure_of(const Elements& elements, const Points& points, const Element& cell, bool flat) {
  const auto corner = [&](Index i) { return points[cell[i]]; };
  if (cell.info->shape == ElementShape::tetra) return tetra_volume(points, cell);
  if (cell.info->dimension < 2) return norm(corner(cell.corner_count() - 1) - corner(0));
  if (cell.info->dimension == 2) {
    const Vec3 area = cell.corner_count() < 3 ? Vec3{} : area_vector(cell.corner_count(), corner);
    return flat ? area.z : norm(area);
  }
  if (!cell.is_polyhedron()) {
    std::array<Vec3, 8> corners{};
    for (int i = 0; i < cell.info->corners; ++i) corners[i] = corner(i);
    return corner_measure(*cell.info, corners);
  }
  const Vec3 apex = points[elements[cell.face(0)][0]];
  double volume = 0;
  for (Index side = 0; side < cell.size; ++side) {
    const Element face = elements[cell.face(side)];
    const double cone =
        cone_volume(apex, face.corner_count(), [&](Index i) { return points[face[i]]; });
    volume += cell.is_reversed(side) ? -cone : cone;
  }
  return volume;
}

}  // namespace cgnskit
