#include "cgnskit/mesh/unite_joins.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/mesh/tiling.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/tree/same_contents.hpp"

namespace cgnskit {
namespace {

IndexRange range_of(Join join) { return IndexRange::read(join.node().at("PointRange")); }

/// The holder, the donor, the transform, the plane, and for a block that folds onto itself, the
/// side of the fold.
using Interface = std::tuple<const Node*, const Node*, std::array<int, 3>, Ijk, Ijk, bool>;

Interface interface_of(Join join, Zone donor) {
  const IndexRange range = range_of(join).ascending();
  const IndexTransform transform = join.transform();
  return {join.node().parent(),
          &donor.node(),
          transform.axes,
          transform(Ijk{}),
          planes_of(range, Location::Vertex),
          &donor.node() == &join.zone().node() && range.first < transform(range).ascending().first};
}

/// What a join says beside its name and place, such as a periodic motion.
Node properties_of(Join join) {
  Node rest = join.node();
  for (const char* name : {"PointRange", "PointRangeDonor", "Transform", "OriginalName"})
    rest.remove(name);
  return rest;
}

/// Adds to `gone` those that the first has taken in.
void unite(const std::vector<Join>& joins, std::unordered_set<const Node*>& gone) {
  if (joins.size() < 2) return;
  const Node properties = properties_of(joins[0]);
  std::vector<IndexRange> tiles;
  for (const Join join : joins) {
    if (!same_contents(properties, properties_of(join))) return;
    tiles.push_back(range_of(join));
  }
  const std::optional<IndexRange> whole = tiled_range(tiles, Location::Vertex);
  if (!whole) return;
  joins[0].set_transform(*whole, joins[0].transform());
  for (const Join join : std::span(joins).subspan(1)) gone.insert(&join.node());
}

}  // namespace

void unite_joins(Node& root, const std::unordered_set<const Node*>& merged) {
  const Donors donors(root);
  for (const Zone zone : zones_of(root)) {
    std::map<Interface, std::vector<Join>> interfaces;
    for (const Join join : zone.joins()) {
      const std::optional<Zone> donor = join.has_transform() ? donors.find(join) : std::nullopt;
      if (donor && (merged.contains(&zone.node()) || merged.contains(&donor->node())))
        interfaces[interface_of(join, *donor)].push_back(join);
    }
    if (interfaces.empty()) continue;
    detach_subregions(zone);
    std::unordered_set<const Node*> gone;
    for (const auto& [interface, joins] : interfaces) unite(joins, gone);
    for (Node* holder : zone.node().all("ZoneGridConnectivity_t"))
      holder->remove_if([&](const Node& node) { return gone.erase(&node) > 0; });
    reattach_subregions(zone);
  }
}

}  // namespace cgnskit
