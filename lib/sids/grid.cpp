#include <algorithm>
#include <numbers>

#include "cgnskit/sids/units.hpp"
#include "cgnskit/sids/window.hpp"
#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

const std::array<std::string, 3> cartesian_names = {"CoordinateX", "CoordinateY", "CoordinateZ"};

bool has(const Grid& grid, std::string_view name) { return grid.node().find(name) != nullptr; }

/// The standard's table says CoordinateR, and its example CoordinateRadius.
Node* radius_of(const Grid& grid) {
  Node* radius = grid.node().find("CoordinateR");
  return radius != nullptr ? radius : grid.node().find("CoordinateRadius");
}

Array checked(const Grid& grid, const Node& array) {
  if (!is_real(array.data.type()) && !is_integer(array.data.type()))
    fail(array, "holds no numbers");
  if (grid.location() != Location::Vertex || grid.points())
    fail(grid.node(), "must have a value for each vertex, and so no other location or point set");
  grid.core_of(array);
  return array.data;
}

/// `length` times the sine or cosine of `angle`.
Array projected(const Array& length, const Node& angle, bool sine) {
  const double to_radians = angle_unit_of(angle).value_or(1);
  const Array angles = angle.data;
  return Array::generate<double>(length.shape(), [=](Index first, std::span<double> out) {
    Buffer<double> radians(out.size());
    angles.read(first, std::span<double>(radians));
    length.read(first, out);
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] *= sine ? std::sin(radians[i] * to_radians) : std::cos(radians[i] * to_radians);
    }
  });
}

std::vector<Array> from_polar(const Grid& grid) {
  const Array radius = checked(grid, *radius_of(grid));
  const Node& theta = grid.node().at("CoordinateTheta");
  checked(grid, theta);
  std::vector<Array> axes(3);
  if (grid.system() == CoordinateSystem::spherical) {
    const Node& phi = grid.node().at("CoordinatePhi");
    checked(grid, phi);
    const Array off_axis = projected(radius, theta, true);
    axes = {projected(off_axis, phi, false), projected(off_axis, phi, true),
            projected(radius, theta, false)};
  } else {
    const int axis = grid.cylinder_axis();
    axes[(axis + 1) % 3] = projected(radius, theta, false);
    axes[(axis + 2) % 3] = projected(radius, theta, true);
    if (const Node* along = grid.node().find(cartesian_names[axis]))
      axes[axis] = checked(grid, *along);
  }
  for (Array& values : axes) {
    if (!values.empty() && radius.type() == DataType::R4) values = values.as(DataType::R4);
  }
  return axes;
}

/// The arrays for x, y and z, any of which may be null. Some writers just say X, Y and Z.
std::array<Node*, 3> cartesian_nodes(const Grid& grid) {
  std::array<Node*, 3> nodes{};
  for (int axis = 0; axis < 3; ++axis) {
    if (has(grid, cartesian_names[axis])) nodes[axis] = &grid.node().at(cartesian_names[axis]);
    for (Node* array : grid.arrays()) {
      const bool is_letter = to_lower(array->name) == std::string(1, "xyz"[axis]);
      if (nodes[axis] == nullptr && is_letter) nodes[axis] = array;
    }
  }
  return nodes;
}

}  // namespace

Grid Grid::create(Zone zone, std::string name) {
  return Grid(zone.node().add(std::move(name), "GridCoordinates_t"));
}

CoordinateSystem Grid::system() const {
  const bool has_plane = has(*this, "CoordinateX") && has(*this, "CoordinateY");
  if (has_plane || radius_of(*this) == nullptr || !has(*this, "CoordinateTheta")) {
    return CoordinateSystem::cartesian;
  }
  return has(*this, "CoordinatePhi") ? CoordinateSystem::spherical : CoordinateSystem::cylindrical;
}

int Grid::cylinder_axis() const {
  return has(*this, "CoordinateX") ? 0 : has(*this, "CoordinateY") ? 1 : 2;
}

std::vector<Array> Grid::cartesian() const {
  std::vector<Array> axes;
  if (system() != CoordinateSystem::cartesian) {
    axes = from_polar(*this);
  } else {
    std::array<Node*, 3> nodes = cartesian_nodes(*this);
    if (Node* radius = radius_of(*this); radius != nullptr && nodes[1] == nullptr) {
      nodes[nodes[0] == nullptr ? 0 : 1] = radius;  // a meridian plane
    }
    for (const Node* array : nodes)
      axes.push_back(array == nullptr ? Array() : checked(*this, *array));
  }
  const auto is_stored = [](const Array& values) { return values.type() != DataType::MT; };
  const auto stored = std::ranges::find_if(axes, is_stored);
  if (stored == axes.end())
    fail(node(), "holds no Cartesian, cylindrical or spherical coordinates");
  const Array zeros = constant_array(stored->type(), stored->size(), 0).reshaped(stored->shape());
  while (std::ssize(axes) > zone().base().physical_dimension() && !is_stored(axes.back())) {
    axes.pop_back();
  }
  std::ranges::replace_if(axes, std::not_fn(is_stored), zeros);
  return axes;
}

void Grid::set_cartesian(const std::vector<Array>& axes) const {
  const std::array<Node*, 3> old = cartesian_nodes(*this);
  const Node* radius = radius_of(*this);
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    const bool is_new = old[axis] == nullptr;
    Node& array = set_field(is_new ? cartesian_names[axis] : old[axis]->name, axes[axis]);
    if (const Node* model = radius != nullptr ? radius : old[0]; is_new && model != nullptr) {
      for (const Node& child : model->children()) array.add(child);  // its units and class
    }
  }
  for (const char* name : {"CoordinateR", "CoordinateRadius", "CoordinateTheta", "CoordinatePhi"}) {
    node().remove(name);
  }
}

std::optional<Bounds> Grid::bounding_box() const {
  const Array& box = node().data;
  if (!is_real(box.type()) || box.empty() || box.size() > 6 || box.size() % 2 != 0) return {};
  const Index axes = box.size() / 2;
  Bounds bounds{{}, {}};
  for (int axis = 0; axis < axes; ++axis) {
    bounds.low[axis] = box.at<double>(axis);
    bounds.high[axis] = box.at<double>(axes + axis);
  }
  return bounds;
}

void Grid::set_bounding_box(const Bounds& bounds) const {
  const int axes = zone().base().physical_dimension();
  std::vector<double> values;
  for (const Vec3& corner : {bounds.low, bounds.high}) {
    for (int axis = 0; axis < axes; ++axis) values.push_back(corner[axis]);
  }
  node().data = Array::of(std::move(values), {axes, 2})
                    .as(node().data.type() == DataType::R4 ? DataType::R4 : DataType::R8);
}

void refresh_bounding_boxes(Zone zone) {
  for (const Grid grid : zone.grids()) {
    if (!grid.bounding_box()) continue;
    if (grid.system() == CoordinateSystem::cartesian) {
      grid.set_bounding_box(grid.measure_bounds());
      continue;
    }
    Bounds bounds{{}, {}};  // of the stored coordinates, in the standard's order
    const Node* third = grid.node().find(grid.system() == CoordinateSystem::spherical
                                             ? "CoordinatePhi"
                                             : cartesian_names[grid.cylinder_axis()]);
    int axis = 0;
    for (const Node* array :
         std::array<const Node*, 3>{radius_of(grid), grid.node().find("CoordinateTheta"), third}) {
      if (array != nullptr)
        std::tie(bounds.low[axis], bounds.high[axis]) = value_range(grid.core_of(*array));
      ++axis;
    }
    grid.set_bounding_box(bounds);
  }
}

Bounds Grid::measure_bounds() const {
  const Ijk core = zone().vertex_shape();
  if (volume_of(core) == 0) return {};
  Bounds bounds{{}, {}};
  int axis = 0;
  for (const Array& values : cartesian()) {
    std::tie(bounds.low[axis], bounds.high[axis]) =
        value_range(window_of(values, rind().around(core), rind().before, core));
    ++axis;
  }
  return bounds;
}

}  // namespace cgnskit
