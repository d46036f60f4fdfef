#include "cgnskit/mesh/join_writer.hpp"

#include <limits>

namespace cgnskit {
namespace {

PointSet points_in(Zone zone, const std::vector<Index>& flat) {
  std::vector<Ijk> points;
  points.reserve(flat.size());
  const Ijk shape =
      zone.is_structured() ? zone.vertex_shape() : Ijk{std::numeric_limits<Index>::max(), 1, 1};
  for (const Index index : flat) points.push_back(point_at(index, shape));
  return {points, zone.rank()};
}

}  // namespace

std::string JoinWriter::claim(Zone zone, Zone donor, const std::string& name, bool is_periodic) {
  const auto [entry, is_new] = scopes_.try_emplace(&zone.node());
  if (is_new) entry->second.add_children(zone.join_parent());
  return entry->second.claim(!name.empty() ? name
                                           : (is_periodic ? "periodic_" : "to_") + donor.name());
}

void JoinWriter::add(Zone a, Zone b, const IndexRange& range, const IndexTransform& transform,
                     const std::optional<Affine>& motion, const std::string& name) {
  const Join there =
      Join::create(a, claim(a, b, name, motion.has_value()), b.name(), range, transform);
  const Join back = Join::create(b, claim(b, a, name, motion.has_value()), a.name(),
                                 transform(range).ascending(), transform.inverse());
  if (!motion) return;
  there.set_periodic(*motion);
  back.set_periodic(motion->inverse());
}

void JoinWriter::add(Zone a, Zone b, Location location,
                     const std::vector<std::pair<Index, Index>>& pairs,
                     const std::optional<Affine>& motion, const std::array<std::string, 2>& names) {
  std::array<std::vector<Index>, 2> sides;
  for (const auto& [first, second] : pairs) {
    sides[0].push_back(first);
    sides[1].push_back(second);
  }
  const std::array<Zone, 2> zones = {a, b};
  for (int own = 0; own < 2; ++own) {
    const Zone donor = zones[1 - own];
    const Join join = Join::create(
        zones[own], claim(zones[own], donor, names[own], motion.has_value()), donor.name(),
        JoinKind::one_to_one, location, points_in(zones[own], sides[own]));
    join.set_donor_points(points_in(donor, sides[1 - own]));
    if (motion) join.set_periodic(own == 0 ? *motion : motion->inverse());
  }
}

}  // namespace cgnskit
