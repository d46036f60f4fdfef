#include "cgnskit/mesh/subregion_links.hpp"

#include "cgnskit/sids/time_steps.hpp"

namespace cgnskit {
namespace {

bool same_points(const PointSet& a, const PointSet& b) {
  if (a.size() != b.size() || (a.range() && a.range() == b.range())) return a.size() == b.size();
  for (Index i = 0; i < a.size(); ++i) {
    if (a.point(i) != b.point(i)) return false;
  }
  return true;
}

}  // namespace

void detach_subregions(Zone zone) {
  for (const Subregion subregion : zone.subregions()) {
    if (has_point_set(subregion.node()) || subregion.referenced() == nullptr) continue;
    const Location location = subregion.location();
    if (const std::optional<PointSet> points = subregion.points()) points->write(subregion.node());
    set_location(subregion.node(), location);
  }
}

void reattach_subregions(Zone zone) {
  for (const Subregion subregion : zone.subregions()) {
    Node& node = subregion.node();
    for (const auto& [reference, parent] :
         {std::pair("BCRegionName", "ZoneBC_t"),
          std::pair("GridConnectivityRegionName", "ZoneGridConnectivity_t")}) {
      const std::optional<std::string> name = subregion.descriptor(reference);
      const std::optional<PointSet> own = name ? PointSet::of(node, zone.rank()) : std::nullopt;
      if (!own) continue;
      const Node* holder = zone.node().first(parent);
      const Node* target = holder == nullptr ? nullptr : holder->find(*name);
      const std::optional<PointSet> theirs =
          target == nullptr ? std::nullopt : PointSet::of(*target, zone.rank());
      if (theirs && location_of(*target) == location_of(node) && same_points(*own, *theirs)) {
        for (const char* child : {"PointList", "PointRange", "GridLocation"}) node.remove(child);
      } else {
        node.remove(reference);
      }
    }
  }
}

void relabel_partial_solution(Node& solution, Zone zone) {
  if (steps_by_name(zone).contains(solution.name)) return;
  solution.label = "ZoneSubRegion_t";
  solution.data = Array::of({zone.base().cell_dimension()});
}

}  // namespace cgnskit
