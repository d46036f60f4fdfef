#include "cgnskit/mesh/flat_blocks.hpp"

#include <algorithm>

#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/window.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

bool is_flat(Zone zone) {
  if (!zone.is_structured() || zone.rank() != 3) return false;
  const Ijk shape = zone.vertex_shape();
  return shape[0] > 1 && shape[1] > 1 && shape[2] == 1 &&
         std::ranges::all_of(zone.node().children(), [](const Node& child) {
           return Rind::of(child).before[2] == 0 && Rind::of(child).after[2] == 0;
         });
}

/// True for a BC or join on a k-side, which has no counterpart in a plane.
bool lies_on_plane(const Node& node) {
  const Node* range = node.find("PointRange");
  if (range == nullptr || (node.label != "BC_t" && node.label != "GridConnectivity1to1_t"))
    return false;
  const Ijk shape = IndexRange::read(*range).shape();
  return shape[0] > 1 && shape[1] > 1;
}

void drop_third_column(Node& node) {
  const Shape shape = node.data.shape();
  if (shape.size() != 2 || shape[0] != 3) return;
  node.data = window_of(node.data, {3, shape[1], 1}, {}, {2, shape[1], 1}).reshaped({2, shape[1]});
}

/// Whichever base a join is in, its donor points count as the donor does.
void flatten_donor_points(Base base) {
  Node& root = root_of(base.node());
  const Donors donors(root);
  for (const Zone zone : zones_of(root)) {
    for (const Join join : zone.joins()) {
      if (donors.find(join).value_or(zone).base() != base) continue;
      for (Node& child : join.node().children()) {
        if (child.name.ends_with("Donor")) drop_third_column(child);
      }
    }
  }
}

void drop_third_index(Node& node) {
  const Shape shape = node.data.shape();
  if (is_integer(node.data.type()) && node.label.starts_with("Index")) {
    if (!node.name.ends_with("Donor")) drop_third_column(node);
  } else if ((node.name == "Transform" || node.name == "InwardNormalIndex") && shape == Shape{3}) {
    node.data = node.data.slice(0, 2);
  } else if (node.label == "Rind_t" && node.data.size() == 6) {
    node.data = node.data.slice(0, 4);
  } else if (node.label == "DataArray_t" && shape.size() == 3 && shape[2] == 1) {
    node.data = node.data.reshaped({shape[0], shape[1]});
  } else if (node.label == "GridLocation_t" && node.data.text() == "KFaceCenter") {
    set_location(*node.parent(), Location::CellCenter);
  }
}

}  // namespace

void flatten_blocks(Base base, Reporter& report) {
  const std::vector<Zone> zones = base.zones();
  if (!std::ranges::all_of(zones, is_flat)) return;
  std::vector<std::string> lost;
  for (const Zone zone : zones) {
    detach_subregions(zone);
    for (Node& holder : zone.node().children()) {
      holder.remove_if([&](const Node& node) {
        if (!lies_on_plane(node)) return false;
        lost.push_back(node.path());
        return true;
      });
    }
    const Ijk shape = zone.vertex_shape();
    zone.set_structured_size({shape[0], shape[1]});
    walk(zone.node(), drop_third_index);
    reattach_subregions(zone);
  }
  flatten_donor_points(base);
  if (!lost.empty()) {
    report.warn(fmt::format("left out {} on the plane of a 2-D grid: {}",
                            counted(std::ssize(lost), "BC or join", "BCs or joins"),
                            listed(lost, 3)));
  }
}

}  // namespace cgnskit
