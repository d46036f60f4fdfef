#include <algorithm>
#include <map>
#include <unordered_set>

#include "cgnskit/mesh/carrier.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/sids/window.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

bool is_field_holder(const Node& node) {
  return node.label == "GridCoordinates_t" || node.label == "FlowSolution_t" ||
         node.label == "DiscreteData_t" || node.label == "ArbitraryGridMotion_t";
}

bool holds_own_points(const Node& node) {
  return has_point_set(node) ||
         (node.label == "OversetHoles_t" && node.first("IndexRange_t") != nullptr);
}

Share without_repeats(const Share& share) {
  std::unordered_set<Index> seen;
  std::vector<Index> kept;
  for (Index i = 0; i < share.points.size(); ++i) {
    if (seen.insert(share.points.point(i)[0]).second) kept.push_back(i);
  }
  return std::ssize(kept) == share.points.size() ? share : subset_of(share, kept);
}

/// Turns InwardNormalIndex with its block, and removes it from an unstructured zone.
void turn_normal_index(Node& bc, const Move& move, Index part) {
  Node* stored = bc.find("InwardNormalIndex");
  if (stored == nullptr) return;
  if (!Zone(const_cast<Node&>(move.parts[part])).is_structured() && move.zone.is_structured()) {
    return bc.remove("InwardNormalIndex");
  }
  if (move.pieces().empty() || !is_integer(stored->data.type()) || stored->data.size() > 3) return;
  Ijk step{};
  stored->data.as(DataType::I4)
      .as(DataType::I8)
      .read(0, std::span(step).first(stored->data.size()));
  step = IndexTransform{move.pieces()[part].transform.axes, {}, {}}(step);
  stored->data = Array::of_indices({step.begin(), step.begin() + stored->data.size()});
}

/// Points the zone's time steps at Null where they name a child of `old` that it lacks.
void forget_missing_children(const Node& old, Node& part) {
  if (part.first("ZoneIterativeData_t") == nullptr) return;
  const NameScope present(part);
  std::map<std::string, std::vector<std::string>> missing;
  for (const Node& child : old.children()) {
    if (!present.has(child.name)) missing[child.name] = {};
  }
  rename_pointers(part, missing);
}

}  // namespace

std::optional<IndexRange> BlockPiece::clip(const IndexRange& range) const {
  IndexRange part = range;
  const IndexRange ascending = range.ascending();
  for (int axis = 0; axis < 3; ++axis) {
    const Index low = std::max(ascending.first[axis], box.first[axis]);
    const Index high = std::min(ascending.last[axis], box.last[axis]);
    if (low > high || (low == high && range.first[axis] != range.last[axis])) return std::nullopt;
    part.first[axis] = std::clamp(range.first[axis], low, high);
    part.last[axis] = std::clamp(range.last[axis], low, high);
  }
  return part;
}

std::vector<Share> Move::share(const Node& /*owner*/, Location location,
                               const PointSet& points) const {
  return {{0, location, points, {}}};
}

Coverage Move::cover(const Node& owner, Location location, Index /*part*/) const {
  const Node* array = owner.first("DataArray_t");
  if (array == nullptr) return {location, 0, {}, Rind::of(owner), {}, {}};
  return {location, array->data.size(), array->data.shape(), Rind::of(owner), {}, {}};
}

Share subset_of(const Share& share, std::span<const Index> kept) {
  std::vector<Ijk> points;
  points.reserve(kept.size());
  for (const Index i : kept) points.push_back(share.points.point(i));
  const IndexVector rows = IndexVector::of(kept);
  return {share.part, share.location, PointSet(points, share.points.rank()),
          share.positions ? Gatherer(*share.positions)(rows) : rows.to_array()};
}

bool covers_zone(const Node& node, Zone zone) {
  if (has_point_set(node)) return false;
  if (is_field_holder(node)) return node.parent() == &zone.node();
  // User data does if it says where it lies, and has an array of the size for that.
  const std::string location = node.text_of("GridLocation");
  if (node.label != "UserDefinedData_t" || (location != "Vertex" && location != "CellCenter"))
    return false;
  const Index size = volume_of(zone.shape_at(location_of(node)).value_or(Ijk{}));
  return std::ranges::any_of(node.all("DataArray_t"),
                             [&](const Node* array) { return array->data.size() == size; });
}

Index values_per_point(const Node& owner, const Node& array, Index length) {
  const Index size = array.data.size();
  if (length <= 0 || size == 0) return 0;
  if (array.name == "InwardNormalList" || array.name == "InterpolantsDonor") {
    return size % length == 0 ? size / length : 0;
  }
  const bool is_motion_setting = owner.label == "ArbitraryGridMotion_t" && size == 1;
  if (array.label != "DataArray_t" || is_motion_setting) return 0;
  if (size == length && (array.data.type() != DataType::C1 || is_field_holder(owner))) return 1;
  const bool is_per_point = is_field_holder(owner) || (owner.label == "BCData_t" && size > 1);
  if (is_per_point && array.data.type() != DataType::C1) {
    fail(array, "has {} but needs {}", counted(size, "value"), with_commas(length));
  }
  const Shape& shape = array.data.shape();
  return shape.size() == 2 && shape[1] == length && length > 1 ? shape[0] : 0;
}

Carrier::Carrier(const std::vector<std::unique_ptr<Move>>& moves, Reporter& report)
    : moves_(moves), report_(report), root_(root_of(moves.front()->zone.node())), donors_(root_) {
  for (const auto& move : moves) by_zone_[&move->zone.node()] = move.get();
}

const Carrier::Target* Carrier::target_of(const Targets& targets, Index part) {
  const auto found = std::ranges::lower_bound(targets, part, {}, &Target::part);
  return found == targets.end() || found->part != part ? nullptr : &*found;
}

void Carrier::carry_children(const Node& old, const Move& move, const Targets& targets,
                             Extent extent) {
  for (const Node& child : old.children()) carry_node(child, move, targets, extent);
}

void Carrier::carry_array(const Node& old, const Move& move, const Targets& targets,
                          Extent extent) {
  const Index row = values_per_point(*old.parent(), old, extent.length);
  const Gatherer gather(old.data, std::max<Index>(row, 1));
  Targets copies;
  for (const Target& target : targets) {
    Node& copy = target.node->add(old.shell());
    copies.push_back({target.part, &copy, {}, {}});
    if (row == 0) continue;
    if (target.positions) copy.data = gather(*target.positions);
    if (row > 1 || old.label != "DataArray_t") {
      copy.data = copy.data.reshaped({row, copy.data.size() / row});
    } else if (!target.shape.empty()) {
      copy.data = copy.data.reshaped(target.shape);
    }
  }
  carry_children(old, move, copies, {});
}

void Carrier::carry_point_set(const Node& old, const Move& move, const Targets& targets,
                              Extent extent) {
  const bool is_holes = old.label == "OversetHoles_t";
  const Location location =
      location_of(old, old.label == "BCDataSet_t" ? extent.location : Location::Vertex);
  const PointSet points = is_holes ? OversetHoles(const_cast<Node&>(old)).points()
                                   : *PointSet::of(old, move.zone.rank());
  const Rind rind = Rind::of(old);
  std::vector<Share> shares = move.share(old, location, points);
  if (shares.empty() && points.size() > 0) vanished_.push_back(old.path());

  // Rind around a point set has no place of its own to move to, so only the core goes along.
  const Ijk core = points.range() ? points.range()->shape() : Ijk{points.size(), 1, 1};
  std::optional<Gatherer> core_positions;
  Targets copies;
  std::erase_if(shares,
                [&](const Share& share) { return target_of(targets, share.part) == nullptr; });
  for (Share& share : shares) {
    if (move.merges) share = without_repeats(share);
    if (!rind.empty() && share.positions) {
      const Array all = IndexVector::iota(volume_of(rind.around(core))).to_array();
      if (!core_positions)
        core_positions.emplace(window_of(all, rind.around(core), rind.before, core));
      share.positions = (*core_positions)(*share.positions);
    }
    Node& copy = target_of(targets, share.part)->node->add(old.shell());
    copies.push_back({share.part, &copy, share.positions, {}});
  }
  if (core_positions)
    report_.warn(fmt::format("{}: left out the rind around its point set", old.path()));
  carry_children(old, move, copies, {volume_of(rind.around(core)), location});
  for (std::size_t i = 0; i < shares.size(); ++i) {
    Node& copy = *copies[i].node;
    if (is_holes) copy.remove_if([](const Node& child) { return child.label == "IndexRange_t"; });
    if (core_positions) copy.remove("Rind");
    shares[i].points.write(copy);
    set_location(copy, shares[i].location);
    turn_normal_index(copy, move, shares[i].part);
  }
}

void Carrier::carry_whole(const Node& old, const Move& move, const Targets& targets) {
  const Location location = location_of(old);
  std::vector<Coverage> coverages;
  Targets copies;
  for (const Target& target : targets) {
    Coverage coverage = move.cover(old, location, target.part);
    if (coverage.positions && coverage.positions->empty()) continue;
    copies.push_back(
        {target.part, &target.node->add(old.shell()), coverage.positions, coverage.shape});
    coverages.push_back(std::move(coverage));
  }
  if (copies.empty()) return vanished_.push_back(old.path());
  carry_children(old, move, copies, {coverages[0].old_size, location});
  for (std::size_t i = 0; i < copies.size(); ++i) {
    Node& copy = *copies[i].node;
    const Coverage& coverage = coverages[i];
    if (coverage.rind != Rind::of(old))
      coverage.rind.write(copy, static_cast<int>(coverage.shape.size()));
    set_location(copy, coverage.location);
    if (coverage.points) coverage.points->write(copy);
  }
}

void Carrier::carry_node(const Node& old, const Move& move, const Targets& targets, Extent extent) {
  const bool is_join = old.label == "GridConnectivity_t" || old.label == "GridConnectivity1to1_t";
  if (is_join && old.parent()->parent() == &move.zone.node()) {
    return carry_join(Join(const_cast<Node&>(old)), move, targets);
  }
  if (old.label == "DataArray_t" || old.name == "InwardNormalList")
    return carry_array(old, move, targets, extent);
  if (holds_own_points(old)) return carry_point_set(old, move, targets, extent);
  if (covers_zone(old, move.zone)) return carry_whole(old, move, targets);

  const bool inherits =
      old.label == "BCDataSet_t" || old.label == "BCData_t" ||
      (old.label == "UserDefinedData_t" && extent.length > 1 && !is_field_holder(*old.parent()));
  Targets copies = targets;
  for (Target& copy : copies) copy.node = &copy.node->add(old.shell());
  carry_children(old, move, copies, inherits ? extent : Extent{});
  const bool is_holder = old.label == "ZoneBC_t" || old.label == "ZoneGridConnectivity_t";
  for (const Target& copy : copies) {
    Node& parent = *copy.node->parent();
    if (old.label == "BCDataSet_t" && old.first("GridLocation_t") != nullptr &&
        location_of(old) == extent.location) {
      copy.node->remove("GridLocation");  // its BC's, which may be about to change
    }
    if (is_holder && copy.node->children().empty() && !old.children().empty())
      parent.remove(old.name);
  }
}

void Carrier::carry_zone(Move& move) {
  detach_subregions(move.zone);
  std::vector<Node> sections;  // for each part, what its move has built
  Targets targets;
  for (Node& part : move.parts) {
    sections.push_back(part);
    part.remove_if([](const Node& child) { return child.label == "Elements_t"; });
    targets.push_back({std::ssize(targets), &part, {}, {}});
  }
  const auto place_sections = [&] {
    for (std::size_t part = 0; part < sections.size(); ++part) {
      for (const Node* section : sections[part].all("Elements_t")) {
        const Targets copy = {
            {static_cast<Index>(part), &move.parts[part].add(section->shell()), {}, {}}};
        for (const Node& child : section->children()) {
          if (child.label == "UserDefinedData_t") {
            carry_node(child, move, copy, {});
          } else {
            copy[0].node->add(child);
          }
        }
      }
    }
    sections.clear();
  };
  const Node& old = move.zone.node();
  const bool had_sections = old.first("Elements_t") != nullptr;
  for (const Node& child : old.children()) {
    if (child.label == "Elements_t") {
      place_sections();
    } else if (child.label != "ZoneType_t") {
      carry_node(child, move, targets, {});
      if (!had_sections && child.label == "GridCoordinates_t") place_sections();
    }
  }
  place_sections();
  for (Node& part : move.parts) {
    reattach_subregions(Zone(part));
    forget_missing_children(old, part);
  }
}

void Carrier::run() {
  // The old tree stays whole until every new node exists, since joins look into their donors.
  std::vector<std::pair<Node*, Node>> replacements;
  for (const Zone zone : zones_of(root_)) {
    const bool is_affected =
        !by_zone_.contains(&zone.node()) && std::ranges::any_of(zone.joins(), [&](Join join) {
          return move_of_donor(join) != nullptr;
        });
    if (!is_affected) continue;
    detach_subregions(zone);
    Move still(zone);
    still.parts.push_back(zone.node().shell());
    still.parts[0].add("ZoneType", "ZoneType_t",
                       Array::of_text(zone.is_structured() ? "Structured" : "Unstructured"));
    for (Node* holder : zone.node().all("ZoneGridConnectivity_t")) {
      Node& copy = still.parts[0].add(holder->shell());
      carry_children(*holder, still, {{0, &copy, {}, {}}}, {});
      replacements.emplace_back(holder, copy);
    }
  }
  for (const auto& move : moves_) carry_zone(*move);

  for (auto& [holder, copy] : replacements) *holder = std::move(copy);
  for (auto& [holder, copy] : replacements) reattach_subregions(Zone(*holder->parent()));
  for (const Base base : bases_of(root_)) {
    std::map<std::string, std::vector<std::string>> renamed;
    base.node().replace_children([&](Node& child) -> std::optional<std::vector<Node>> {
      const auto found = by_zone_.find(&child);
      if (found == by_zone_.end()) return std::nullopt;
      std::vector<Node>& parts = const_cast<Move*>(found->second)->parts;
      for (const Node& part : parts) {
        if (parts.size() > 1 || part.name != child.name) renamed[child.name].push_back(part.name);
      }
      if (parts.size() != 1) return std::move(parts);
      child = std::move(parts[0]);
      return std::nullopt;
    });
    rename_pointers(base.node(), renamed);
  }
  if (!vanished_.empty()) {
    report_.warn(fmt::format("left out {} whose points are all gone: {}",
                             counted(std::ssize(vanished_), "node"), listed(vanished_, 3)));
  }
  if (!unaimed_.empty()) {
    report_.warn(fmt::format("{} no donor points, and now {} only the first part of the donor: {}",
                             counted(std::ssize(unaimed_), "join lists", "joins list"),
                             unaimed_.size() == 1 ? "names" : "name", listed(unaimed_, 3)));
  }
}

void carry(const std::vector<std::unique_ptr<Move>>& moves, Reporter& report) {
  if (!moves.empty()) Carrier(moves, report).run();
}

}  // namespace cgnskit
