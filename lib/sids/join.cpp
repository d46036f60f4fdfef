#include "cgnskit/sids/join.hpp"

#include <algorithm>
#include <numbers>

#include "cgnskit/sids/stored_vector.hpp"
#include "cgnskit/sids/units.hpp"
#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

constexpr std::array<std::string_view, 3> kind_names = {"Abutting1to1", "Abutting", "Overset"};

Node* periodic_node(Node& join) {
  Node* property = join.first("GridConnectivityProperty_t");
  return property == nullptr ? nullptr : property->first("Periodic_t");
}

/// The angles about x, then y, then z that make up a rotation.
Vec3 euler_angles(const Affine& motion) {
  const auto& [top, middle, bottom] = motion.rows;
  if (std::abs(middle.y - 1) < 1e-12) return {0, std::atan2(top.z, top.x), 0};
  const double level = std::hypot(top.x, middle.x);
  const double about_y = std::atan2(-bottom.x, level) + 0.0;
  if (level < 1e-9) return {std::atan2(-middle.z, middle.y), about_y, 0};
  return {std::atan2(bottom.y, bottom.z), about_y, std::atan2(middle.x, top.x)};
}

}  // namespace

Ijk IndexTransform::operator()(const Ijk& point) const {
  Ijk result = to;
  for (int axis = 0; axis < 3; ++axis) {
    const Index steps = point[axis] - from[axis];
    result[std::abs(axes[axis]) - 1] += axes[axis] > 0 ? steps : -steps;
  }
  return result;
}

IndexTransform IndexTransform::inverse() const {
  IndexTransform result{{}, to, from};
  for (int axis = 0; axis < 3; ++axis) {
    result.axes[std::abs(axes[axis]) - 1] = axes[axis] > 0 ? axis + 1 : -axis - 1;
  }
  return result;
}

IndexTransform IndexTransform::then(const IndexTransform& next) const {
  IndexTransform result{{}, from, next(to)};
  for (int axis = 0; axis < 3; ++axis) {
    result.axes[axis] = next.axes[std::abs(axes[axis]) - 1] * (axes[axis] > 0 ? 1 : -1);
  }
  return result;
}

Join Join::create(Zone zone, std::string name, std::string_view donor, const IndexRange& range,
                  const IndexTransform& transform) {
  const Join join(
      zone.join_parent().add(std::move(name), "GridConnectivity1to1_t", Array::of_text(donor)));
  join.set_transform(range, transform);
  return join;
}

Join Join::create(Zone zone, std::string name, std::string_view donor, JoinKind kind,
                  Location location, const PointSet& points) {
  Node& node = zone.join_parent().add(std::move(name), "GridConnectivity_t", Array::of_text(donor));
  node.add("GridConnectivityType", "GridConnectivityType_t",
           Array::of_text(kind_names[static_cast<int>(kind)]));
  set_location(node, location);
  points.write(node);
  return Join(node);
}

Zone Join::zone() const { return Zone(*node().parent()->parent()); }

JoinKind Join::kind() const {
  if (has_transform()) return JoinKind::one_to_one;
  const Node* type = node().first("GridConnectivityType_t");
  const std::string name = type == nullptr ? "Overset" : type->data.text();
  return name == kind_names[0]   ? JoinKind::one_to_one
         : name == kind_names[2] ? JoinKind::overset
                                 : JoinKind::mismatched;
}

PointSet Join::points() const {
  std::optional<PointSet> points = PointSet::of(node(), zone().rank());
  if (!points) fail(node(), "has neither a PointRange nor a PointList");
  return std::move(*points);
}

IndexTransform Join::transform() const {
  const int rank = zone().rank();
  const auto range_in = [&](const Node& child) {
    const PointSet points = PointSet::read(child, rank);
    if (!points.range()) fail(child, "must be an IndexRange_t");
    return points.range().value();
  };
  const IndexRange own = range_in(node().at("PointRange"));
  const IndexRange other = range_in(node().at("PointRangeDonor"));
  IndexTransform transform{{1, 2, 3}, own.first, other.first};
  if (const Node* stored = node().find("Transform")) {
    if (!is_integer(stored->data.type()) || stored->data.size() < rank) {
      fail(*stored, "needs {} integers", rank);
    }
    stored->data.read(0, std::span(transform.axes).first(rank));
  }
  auto& axes = transform.axes;
  const auto uses = [&](int target) {
    return std::ranges::count(axes, target) + std::ranges::count(axes, -target);
  };
  for (int axis = 0; axis < rank; ++axis) {
    for (int target = 1; axes[axis] == 0 && target <= rank; ++target) {
      // Across the face, leaving one block means entering the other.
      const bool both_low_or_high = (own.first[axis] == 0) == (other.first[target - 1] == 0);
      if (uses(target) == 0) axes[axis] = both_low_or_high ? -target : target;
    }
  }
  if (uses(1) != 1 || uses(2) != 1 || uses(3) != 1)
    fail(node(), "its Transform does not name each axis once");
  for (int axis = 0; axis < rank; ++axis) {
    const int target = std::abs(axes[axis]) - 1;
    if (own.shape()[axis] != other.shape()[target]) {
      fail(node(), "its PointRange and PointRangeDonor differ in size under its Transform");
    }
    // Some writers list both ranges ascending and leave the direction to Transform.
    if (transform(own.last)[target] != other.last[target])
      transform.to[target] = other.last[target];
  }
  return transform;
}

void Join::set_transform(const IndexRange& range, const IndexTransform& transform) const {
  const int rank = zone().rank();
  node().set({"Transform", "\"int[IndexDimension]\"",
              Array::of(std::vector<std::int32_t>(transform.axes.begin(),
                                                  transform.axes.begin() + rank))});
  PointSet(range, rank).write(node());
  PointSet(transform(range), rank).write(node(), "Donor");
}

std::optional<PointSet> Join::donor_points(int donor_rank) const {
  if (has_transform()) {
    const IndexTransform to_donor = transform();
    const PointSet own = points();
    own.require_within(zone().vertex_shape(), node());
    std::vector<Ijk> mapped(own.size());
    for (Index i = 0; i < own.size(); ++i) mapped[i] = to_donor(own.point(i));
    return PointSet(mapped, donor_rank);
  }
  for (const std::string_view name : {"PointListDonor", "PointRangeDonor"}) {
    if (const Node* list = node().find(name)) return PointSet::read(*list, donor_rank);
  }
  return std::nullopt;
}

void Join::set_donor_points(const PointSet& points) const { points.write(node(), "Donor"); }

std::optional<PointSet> Join::donor_cells(int donor_rank) const {
  const Node* list = node().find("CellListDonor");
  if (list == nullptr) return std::nullopt;
  return PointSet::read(*list, donor_rank);
}

Array Join::interpolants() const {
  const Node* child = node().find("InterpolantsDonor");
  return child == nullptr ? Array() : child->data;
}

void Join::set_donor_cells(const PointSet& cells, const Array& interpolants) const {
  node().set(cells.to_node("CellListDonor"));
  if (interpolants.empty() || cells.size() == 0) return;
  set_array("InterpolantsDonor",
            interpolants.reshaped({interpolants.size() / cells.size(), cells.size()}));
}

std::optional<Affine> Join::periodic() const {
  const Node* periodic = periodic_node(node());
  if (periodic == nullptr) return std::nullopt;
  const Vec3 centre = read_vector(*periodic, "RotationCenter");
  Vec3 angles = read_vector(*periodic, "RotationAngle");
  if (angles != Vec3{}) {
    const Node& stored = periodic->at("RotationAngle");
    if (stored.data.size() < 3) angles = {0, 0, angles.x + angles.y};  // a plane turns about z
    // Without a unit, only an angle beyond a full turn of radians is taken for degrees.
    const double unstated = norm(angles) > 2 * std::numbers::pi + 1e-3 ? std::numbers::pi / 180 : 1;
    angles = angles * angle_unit_of(stored).value_or(unstated);
  }
  return Affine::translation(-centre)
      .then(Affine::rotation({1, 0, 0}, angles.x))
      .then(Affine::rotation({0, 1, 0}, angles.y))
      .then(Affine::rotation({0, 0, 1}, angles.z))
      .then(Affine::translation(centre + read_vector(*periodic, "Translation")));
}

void Join::set_periodic(const Affine& motion) const {
  Node* periodic = periodic_node(node());
  if (periodic == nullptr) {
    periodic = &node()
                    .ensure("GridConnectivityProperty", "GridConnectivityProperty_t")
                    .add("Periodic", "Periodic_t");
  }
  const int dimension = zone().base().physical_dimension();
  Vec3 angles = euler_angles(motion);
  if (dimension < 3) angles = {0, angles.z, 0};
  const Vec3 centre = read_vector(*periodic, "RotationCenter");
  write_vector(*periodic, "RotationCenter", centre, dimension);
  Node& angle_node = write_vector(*periodic, "RotationAngle", angles, dimension);
  write_vector(*periodic, "Translation", motion(centre) - centre, dimension);
  if (angles == Vec3{}) return;
  if (const std::optional<double> unit = angle_unit_of(angle_node)) {
    write_vector(*periodic, "RotationAngle", angles / *unit, dimension);
  } else {  // programs disagree on the default
    Units units;
    units.angle = "Radian";
    set_data_class(angle_node, "Dimensional");
    set_units(angle_node, units);
  }
}

OversetHoles OversetHoles::create(Zone zone, std::string name, Location location,
                                  const PointSet& points) {
  Node& node = zone.join_parent().add(std::move(name), "OversetHoles_t");
  set_location(node, location);
  points.write(node);
  return OversetHoles(node);
}

PointSet OversetHoles::points() const {
  const Zone zone(*node().parent()->parent());
  if (const Node* list = node().find("PointList")) return PointSet::read(*list, zone.rank());
  std::vector<Ijk> points;
  for (const Node* child : node().all("IndexRange_t")) {
    const PointSet range = PointSet::read(*child, zone.rank());
    if (range.size() > 8 * zone.vertex_count() + zone.cell_count())
      fail(*child, "is larger than the zone");
    for (Index i = 0; i < range.size(); ++i) points.push_back(range.point(i));
  }
  return {points, zone.rank()};
}

}  // namespace cgnskit
