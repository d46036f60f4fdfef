#include "cgnskit/mesh/unite_lists.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/mesh/carry.hpp"
#include "cgnskit/mesh/tiling.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/same_contents.hpp"

namespace cgnskit {
namespace {

/// A node, and the number of points that its arrays are about.
struct Listed {
  const Node* node;
  Index length;
  int rank;

  PointSet points() const { return PointSet::of(*node, rank).value(); }
};

/// The points that a united node has in a block, and where each stands when those of its members
/// are laid end to end.
struct Choice {
  PointSet points;
  IndexVector positions;
};

bool is_own_points(const Node& node) {
  return node.name == "PointList" || node.name == "PointRange";
}
bool is_donor_points(const Node& node) {
  return node.label.starts_with("Index") && node.name.ends_with("Donor");
}
/// Such children may differ, or be missing, without keeping their parents apart.
bool is_remark(const Node& node) {
  return node.label == "Descriptor_t" || node.label == "Ordinal_t" ||
         node.label == "GridLocation_t" || is_own_points(node) || has_point_set(node);
}

Listed child_of(const Listed& parent, const Node& child) {
  if (const std::optional<PointSet> points = PointSet::of(child, parent.rank))
    return {&child, points->size(), parent.rank};
  const bool inherits = child.label == "BCDataSet_t" || child.label == "BCData_t" ||
                        child.label == "UserDefinedData_t";
  return {&child, inherits ? parent.length : -1, parent.rank};
}

/// BCData may hold one value for all its points.
Index row_of(const Listed& parent, const Node& array) {
  const bool is_global = parent.node->label == "BCData_t" && array.data.size() == 1 &&
                         array.data.type() != DataType::C1;
  return is_global ? 1 : values_per_point(*parent.node, array, parent.length);
}

bool can_unite(const Listed& a, const Listed& b) {
  const auto has_all_of = [](const Node& one, const Node& other) {
    return std::ranges::all_of(other.children(), [&](const Node& child) {
      return is_remark(child) || one.find(child.name) != nullptr;
    });
  };
  if (a.node->label != b.node->label || !same_values(a.node->data, b.node->data) ||
      !has_all_of(*a.node, *b.node) || !has_all_of(*b.node, *a.node)) {
    return false;
  }
  return std::ranges::all_of(a.node->children(), [&](const Node& child) {
    if (is_remark(child) || is_donor_points(child)) return true;
    const Node& other = *b.node->find(child.name);
    if (row_of(a, child) == 0 || row_of(a, child) != row_of(b, other))
      return can_unite(child_of(a, child), child_of(b, other));
    return std::ranges::equal(child.children(), other.children(), same_contents);
  });
}

Node united_points(const std::vector<Listed>& members, const std::string& suffix) {
  std::vector<Ijk> points;
  std::string name = "PointList" + suffix;
  int rank = 1;
  for (const Listed& member : members) {
    for (const Node& child : member.node->children()) {
      if (suffix.empty() ? !is_own_points(child) : !is_donor_points(child)) continue;
      if (child.name == "CellListDonor") name = child.name;
      if (!suffix.empty() && child.data.shape().size() == 2)
        rank = static_cast<int>(std::clamp<Index>(child.data.shape()[0], 1, 3));
      const PointSet set = PointSet::read(child, rank);
      for (Index i = 0; i < set.size(); ++i) points.push_back(set.point(i));
    }
  }
  return PointSet(points, rank).to_node(name);
}

Array united_values(const std::vector<Listed>& members, const std::string& name, Index row,
                    const Choice* choice) {
  const Array& first = members[0].node->find(name)->data;
  std::vector<Array> parts;
  bool is_one_value = first.size() == 1;
  bool is_global = false;
  for (const Listed& member : members) {
    const Array& values = member.node->find(name)->data;
    is_one_value = is_one_value && same_values(values, first);
    is_global = is_global || values.size() != row * member.length;
    parts.push_back(values.size() == row * member.length
                        ? values
                        : Gatherer(values)(IndexVector::filled(member.length, 0, 0)));
  }
  if (is_one_value && is_global) return first;
  Array all = concatenate(parts);
  if (choice != nullptr) all = Gatherer(all, row)(choice->positions);
  const bool has_rows = first.shape().size() == 2 && (choice == nullptr || first.shape()[0] == row);
  return has_rows ? all.reshaped({row, all.size() / row}) : all;
}

Node united(const std::vector<Listed>& members, const Choice* choice = nullptr) {
  const Listed& first = members[0];
  if (members.size() == 1) return *first.node;
  Node result = first.node->shell();
  for (const Node& child : first.node->children()) {
    if (is_own_points(child) && choice != nullptr) {
      choice->points.write(result);
    } else if (is_own_points(child) || is_donor_points(child)) {
      result.add(united_points(members, is_own_points(child) ? "" : "Donor"));
    } else if (const Index row = is_remark(child) ? 0 : row_of(first, child);
               row > 0 && std::ranges::all_of(members, [&](const Listed& member) {
                 return row_of(member, *member.node->find(child.name)) == row;
               })) {
      result.add(child).data = united_values(members, child.name, row, choice);
    } else if (!is_remark(child)) {
      std::vector<Listed> children;
      children.reserve(members.size());
      for (const Listed& member : members)
        children.push_back(child_of(member, *member.node->find(child.name)));
      result.add(united(children, choice));
    }
  }
  NameScope names(result);
  std::map<std::string, std::vector<const Node*>> lists;
  for (const Listed& member : members) {
    for (const Node& child : member.node->children()) {
      if (has_point_set(child)) lists[child.name].push_back(&child);
      if (!is_remark(child) || is_own_points(child) || has_point_set(child)) continue;
      const Node* known = result.find(child.name);
      const bool is_marker = child.label != "Descriptor_t" || child.name.ends_with("Name") ||
                             child.name == "GroupNumber";
      if (known == nullptr) names.add(result.add(child).name);
      if (known != nullptr && !is_marker && !same_contents(*known, child))
        result.add(child).name = names.claim(child.name);
    }
  }
  for (const auto& [name, nodes] : lists) {
    for (Node& node : unite_lists(nodes, first.rank))
      result.add(std::move(node)).name = names.claim(name);
  }
  return result;
}

std::optional<Choice> choose_range(const std::vector<Listed>& members) {
  std::vector<IndexRange> tiles;
  Index total = 0;
  for (const Listed& member : members) {
    tiles.push_back(member.points().range().value());
    total += member.length;
  }
  const std::optional<IndexRange> whole = tiled_range(tiles, point_set_location(*members[0].node));
  if (!whole) return std::nullopt;
  const IndexVector positions(whole->size(), total);
  for (Index position = 0; const IndexRange& tile : tiles) {
    for (Index i = 0, count = tile.size(); i < count; ++i)
      positions.set(position_in(*whole, tile.point(i)), position++);
  }
  return Choice{{*whole, members[0].rank}, positions};
}

/// Each point once.
Choice choose_list(const std::vector<Listed>& members) {
  std::set<Ijk> seen;
  std::vector<Ijk> points;
  std::vector<Index> positions;
  for (Index position = 0; const Listed& member : members) {
    const PointSet list = member.points();
    for (Index i = 0; i < list.size(); ++i, ++position) {
      if (!seen.insert(list.point(i)).second) continue;
      points.push_back(list.point(i));
      positions.push_back(position);
    }
  }
  return {{points, members[0].rank}, IndexVector::of(positions)};
}

void unite_in_block(const std::vector<Listed>& members, std::vector<Node>& result) {
  std::map<std::optional<Ijk>, std::vector<Listed>> by_planes;  // lists have none
  for (const Listed& member : members) {
    const std::optional<IndexRange> range = member.points().range();
    by_planes[range ? std::optional(planes_of(*range, point_set_location(*member.node)))
                    : std::nullopt]
        .push_back(member);
  }
  for (const auto& [planes, alike] : by_planes) {
    if (const std::optional<Choice> choice = planes ? choose_range(alike) : choose_list(alike)) {
      result.push_back(united(alike, &*choice));
    } else {
      for (const Listed& member : alike) result.push_back(*member.node);
    }
  }
}

}  // namespace

std::vector<Node> unite_lists(const std::vector<const Node*>& nodes, int rank) {
  constexpr std::size_t most_tried =
      16;  // keeps thousands of nodes that all differ from taking long
  std::vector<std::vector<Listed>> groups;
  for (const Node* node : nodes) {
    const bool may_unite = node->label != "GridConnectivity1to1_t" &&
                           node->first("Rind_t") == nullptr &&
                           (rank == 1 || node->label != "GridConnectivity_t");
    const Listed listed = may_unite ? child_of({nullptr, -1, rank}, *node) : Listed{node, -1, rank};
    const std::span recent =
        std::span(groups).last(may_unite ? std::min(groups.size(), most_tried) : 0);
    const auto group = std::ranges::find_if(recent, [&](const std::vector<Listed>& members) {
      return location_of(*members[0].node) == location_of(*node) && can_unite(members[0], listed);
    });
    (group == recent.end() ? groups.emplace_back() : *group).push_back(listed);
  }
  std::vector<Node> result;
  result.reserve(groups.size());
  for (const std::vector<Listed>& members : groups) {
    if (rank > 1 && members.size() > 1) {
      unite_in_block(members, result);
    } else {
      result.push_back(united(members));
    }
  }
  return result;
}

}  // namespace cgnskit
