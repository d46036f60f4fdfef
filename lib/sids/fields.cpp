#include "cgnskit/sids/fields.hpp"

#include "cgnskit/sids/window.hpp"
#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// The node that holds the location and the point set of `fields`.
const Node& extent_owner(const Fields& fields) {
  if (fields.node().label != "ZoneSubRegion_t" || has_point_set(fields.node()))
    return fields.node();
  const Node* referenced = Subregion(fields.node()).referenced();
  return referenced != nullptr ? *referenced : fields.node();
}

Ijk core_shape(const Fields& fields) {
  if (const std::optional<PointSet> points = fields.points()) {
    const bool is_padded_range = points->range() && !fields.rind().empty();
    return is_padded_range ? points->range()->shape() : Ijk{points->size(), 1, 1};
  }
  const std::optional<Ijk> shape = fields.zone().shape_at(fields.location());
  if (!shape) fail(fields.node(), "needs a point set for data at {}", name_of(fields.location()));
  return *shape;
}

Subregion new_subregion(Zone zone, std::string name, int dimension) {
  return Subregion(zone.node().add(std::move(name), "ZoneSubRegion_t", Array::of({dimension})));
}

}  // namespace

Zone Fields::zone() const { return Zone(*node().parent()); }

void Fields::set_rind(const Rind& rind) const { rind.write(node(), zone().rank()); }

Location Fields::location() const { return location_of(node(), location_of(extent_owner(*this))); }

std::optional<PointSet> Fields::points() const {
  return PointSet::of(extent_owner(*this), zone().rank());
}

Shape Fields::data_shape() const {
  const Ijk shape = rind().around(core_shape(*this));
  if (has_point_set(extent_owner(*this))) return {volume_of(shape)};
  return {shape.begin(), shape.begin() + zone().rank()};
}

Node& Fields::set_field(std::string field_name, const Array& values) const {
  const Shape shape = data_shape();
  if (values.size() != count_of(shape)) {
    fail(node(), "{} has {} but needs {}", field_name, counted(values.size(), "value"),
         with_commas(count_of(shape)));
  }
  return set_array(std::move(field_name), values.reshaped(shape));
}

Array Fields::core_of(const Node& array) const {
  const Ijk core = core_shape(*this);
  const Ijk whole = rind().around(core);
  if (array.data.size() != volume_of(whole)) {
    fail(array, "has {} but needs {}", counted(array.data.size(), "value"),
         with_commas(volume_of(whole)));
  }
  return window_of(array.data, whole, rind().before, core);
}

Solution Solution::create(Zone zone, std::string name, Location location,
                          const std::optional<PointSet>& points) {
  const Solution solution(zone.node().add(std::move(name), "FlowSolution_t"));
  set_location(solution.node(), location);
  if (points) points->write(solution.node());
  return solution;
}

Subregion Subregion::create(Zone zone, std::string name, int dimension, Location location,
                            const PointSet& points) {
  const Subregion subregion = new_subregion(zone, std::move(name), dimension);
  set_location(subregion.node(), location);
  points.write(subregion.node());
  return subregion;
}

Subregion Subregion::create_on_bc(Zone zone, std::string name, int dimension, std::string_view bc) {
  const Subregion subregion = new_subregion(zone, std::move(name), dimension);
  subregion.set_descriptor("BCRegionName", bc);
  return subregion;
}

Subregion Subregion::create_on_join(Zone zone, std::string name, int dimension,
                                    std::string_view join) {
  const Subregion subregion = new_subregion(zone, std::move(name), dimension);
  subregion.set_descriptor("GridConnectivityRegionName", join);
  return subregion;
}

int Subregion::dimension() const {
  if (!is_integer(node().data.type()) || node().data.empty()) return zone().base().cell_dimension();
  return node().data.at<std::int32_t>(0);
}

Node* Subregion::referenced() const {
  for (const auto& [reference, parent_label] :
       {std::pair("BCRegionName", "ZoneBC_t"),
        std::pair("GridConnectivityRegionName", "ZoneGridConnectivity_t")}) {
    const std::optional<std::string> target = descriptor(reference);
    if (!target) continue;
    for (Node* parent : zone().node().all(parent_label)) {
      if (Node* found = parent->find(*target)) return found;
    }
    fail(node(), "its {} '{}' names no node", reference, *target);
  }
  return nullptr;
}

}  // namespace cgnskit
