#include "cgnskit/mesh/unite.hpp"

#include <algorithm>
#include <list>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "cgnskit/mesh/carry.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/mesh/unite_lists.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/same_contents.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// A node of one of the zones.
struct Member {
  std::size_t zone;
  Node* node;
};
using Members = std::vector<Member>;

/// Groups by key, in the order in which the keys first occur.
class Groups {
 public:
  void add(const std::string& key, Member member) {
    const auto [entry, is_new] = numbers_.try_emplace(key, groups_.size());
    if (is_new) groups_.emplace_back();
    groups_[entry->second].push_back(member);
  }
  auto begin() const { return groups_.begin(); }
  auto end() const { return groups_.end(); }

 private:
  std::unordered_map<std::string, std::size_t> numbers_;
  std::vector<Members> groups_;
};

class Uniter {
 public:
  Uniter(const std::vector<Zone>& zones, std::string name, const Pasting& pasting)
      : zones_(zones), name_(std::move(name)), pasting_(pasting) {}

  void unite(const Members& parents, Node& whole) {
    Groups groups;
    NameScope names(whole);
    std::unordered_set<std::string> reserved_for_first;
    for (const auto& [zone, parent] : parents) {
      for (Node& child : parent->children()) {
        if (child.label == "ZoneType_t") continue;
        groups.add(key_of(child, zone), {zone, &child});
        names.add(child.name);
      }
    }
    // The first node of each name keeps it; the scope hands out others to its namesakes.
    const auto add = [&](Node node, const std::string& wanted) -> Node& {
      if (!reserved_for_first.insert(node.name).second) {
        node.name = names.claim(wanted);
        reserved_for_first.insert(node.name);
        if (node.label != "Descriptor_t" && node.label != "DataArray_t")
          set_names(node, node.name, wanted);
      }
      names.add(node.name);
      return whole.add(std::move(node));
    };
    for (const Members& members : groups) {
      const Node& first = *members[0].node;
      if (first.label == "Elements_t") {
        add(first, group_name(Section(*members[0].node)));
      } else if (has_point_set(first)) {
        const std::optional<std::string> shared_name = family_name_for(members);
        for (Node& node : unite_lists(nodes_of(members), zones_[0].rank())) {
          const std::string name = shared_name.value_or(original_name(node));
          if (name != original_name(node) || node.label == "BC_t")
            set_names(node, NameScope().claim(name), name);
          add(std::move(node), name);
        }
      } else if (covers_zone(first, zones_[members[0].zone])) {
        for (Node& node : unite_fields(members)) add(std::move(node), first.name);
      } else if (is_holder(first)) {
        unite(members, add(first.shell(), first.name));
      } else {
        for (const Node* version : versions_of(members)) add(*version, version->name);
      }
    }
    if (whole.label == "ZoneBC_t") give_families(whole);
  }

  std::vector<std::string> lost;

 private:
  static std::vector<const Node*> nodes_of(const Members& members) {
    std::vector<const Node*> nodes;
    for (const Member& member : members) nodes.push_back(member.node);
    return nodes;
  }

  static bool is_holder(const Node& node) {
    bool has_lists = false;
    walk(node, [&](const Node& below) { has_lists = has_lists || has_point_set(below); });
    return has_lists || node.label == "ZoneBC_t" || node.label == "ZoneGridConnectivity_t" ||
           node.label == "ZoneIterativeData_t";
  }

  std::string key_of(Node& node, std::size_t zone) const {
    const std::string kind = node.label + "\n" + node.text_of("GridLocation", "Vertex") +
                             (has_point_set(node) ? "\nlist\n" : "\n");
    if (node.label == "Elements_t") return kind + node.name + "\n" + std::to_string(zone);
    if (node.label == "BC_t")
      return kind + (Bc(node).family().empty() ? original_name(node) : Bc(node).family());
    return kind + (has_point_set(node) ? original_name(node) : node.name);
  }

  /// Made only when needed, since it takes a pass over the base.
  Patches& patches() {
    if (!patches_) patches_.emplace(zones_[0].base()).reserve(name_);
    return *patches_;
  }

  /// The BCs of a patch that stay apart cannot all keep its name, so a family has to say it.
  void give_families(Node& holder) {
    std::map<std::string, std::vector<Bc>> namesakes;
    for (Node* node : holder.all("BC_t")) {
      if (Bc(*node).family().empty()) namesakes[original_name(*node)].emplace_back(*node);
    }
    for (const auto& [name, bcs] : namesakes) {
      if (bcs.size() < 2) continue;
      const Family family = patches().ensure_family(name, bcs[0].type());
      for (const Bc bc : bcs) bc.set_family(family.name());
    }
  }

  /// BCs of several names take that of their family.
  std::optional<std::string> family_name_for(const Members& members) {
    const std::string name = original_name(*members[0].node);
    const auto agrees = [&](const Member& member) { return original_name(*member.node) == name; };
    if (members[0].node->label != "BC_t" || zones_[0].is_structured() ||
        std::ranges::all_of(members, agrees))
      return std::nullopt;
    const std::optional<Family> family = patches().family_of(View(*members[0].node));
    return family ? original_name(family->node())
                  : split(View(*members[0].node).family(), '/').back();
  }

  /// The different nodes among namesakes. Most structures may occur only once in a zone.
  std::vector<const Node*> versions_of(const Members& members) {
    const std::string& label = members[0].node->label;
    const bool may_repeat = label == "Descriptor_t" || label == "UserDefinedData_t" ||
                            label == "IntegralData_t" || label == "AdditionalFamilyName_t" ||
                            label == "RigidGridMotion_t" || !label.ends_with("_t");
    std::vector<const Node*> versions;
    for (const Member& member : members) {
      const auto recent = std::span(versions).last(std::min<std::size_t>(versions.size(), 8));
      if (std::ranges::any_of(
              recent, [&](const Node* known) { return same_contents(*known, *member.node); }))
        continue;
      if (versions.empty() || may_repeat) {
        versions.push_back(member.node);
      } else if (label == "DimensionalUnits_t" || label == "DataClass_t" ||
                 label == "DataConversion_t") {
        fail(*member.node,
             "differs from {}; make the zones agree with cgns-transform --dimensional --units si",
             versions[0]->path());
      } else if (label == "DataArray_t" && member.node->name.ends_with("Pointers") &&
                 member.node->data.shape() == versions[0]->data.shape()) {
        versions[0] = &filled_pointers(*versions[0], *member.node);
      } else if (label != "Ordinal_t" && label != "FamilyName_t") {
        lost.push_back(member.node->path());
      }
    }
    return versions;
  }

  /// A zone without a step's node points at Null there, and another zone may know better.
  const Node& filled_pointers(const Node& known, const Node& other) {
    std::vector<std::string> names = read_names(known.data);
    const std::vector<std::string> others = read_names(other.data);
    bool conflicts = false;
    for (std::size_t step = 0; step < names.size(); ++step) {
      if (names[step] == "Null") names[step] = others[step];
      conflicts = conflicts || (others[step] != "Null" && others[step] != names[step]);
    }
    if (conflicts) lost.push_back(other.path());
    Node& filled = scratch_.emplace_back(known);
    if (!names.empty())
      filled.data = name_table(names, known.data.shape()[0]).reshaped(known.data.shape());
    return filled;
  }

  /// One node for the arrays that all zones have, and one for each other set of zones.
  std::vector<Node> unite_fields(const Members& members) {
    const Node& first = *members[0].node;
    Groups arrays;
    Node model = first.shell();

    Members others;
    for (const auto& [zone, node] : members) {
      Node& rest = scratch_.emplace_back();
      const Index size = volume_of(
          Rind::of(*node).around(zones_[zone].shape_at(location_of(*node)).value_or(Ijk{})));
      for (Node& child : node->children()) {
        if (values_per_point(*node, child, size) == 1) {
          arrays.add(child.name, {zone, &child});
        } else {
          rest.add(child);
        }
      }
      others.push_back({zone, &rest});
    }
    unite(others, model);

    std::map<std::vector<std::size_t>, Node> by_zones;
    for (const Members& array : arrays) {
      std::vector<std::size_t> zones;
      std::vector<Array> values;
      for (const Member& member : array) {
        zones.push_back(member.zone);
        values.push_back(member.node->data);
      }
      const bool is_whole = zones.size() == zones_.size();
      if (!is_whole && (first.label == "GridCoordinates_t" ||
                        first.label == "ArbitraryGridMotion_t" || !pasting_.points_of)) {
        lost.push_back(array[0].node->path());
        continue;
      }
      const auto [entry, is_new] =
          by_zones.try_emplace(is_whole ? std::vector<std::size_t>() : zones, model);
      Node& united =
          entry->second.add(array[0].node->name, "DataArray_t",
                            is_whole ? pasting_.paste(first, values) : concatenate(values));
      unite(array, united);
      if (!is_new || is_whole) continue;
      std::vector<Index> points;
      for (const std::size_t zone : zones)
        std::ranges::copy(pasting_.points_of(location_of(first), zone), std::back_inserter(points));
      PointSet::compact(std::move(points)).write(entry->second);
      relabel_partial_solution(entry->second, zones_[zones[0]]);
    }
    std::vector<Node> nodes;
    for (auto& [zones, node] : by_zones) nodes.push_back(std::move(node));
    if (arrays.begin() == arrays.end()) nodes.push_back(model);
    return nodes;
  }

  const std::vector<Zone>& zones_;
  std::string name_;  ///< of the whole
  const Pasting& pasting_;
  std::optional<Patches> patches_;
  std::list<Node> scratch_;
};

}  // namespace

void unite_children(const std::vector<Zone>& zones, Node& whole, const Pasting& pasting,
                    Reporter& report) {
  Members members;
  for (const Zone zone : zones) {
    detach_subregions(zone);
    members.push_back({members.size(), &zone.node()});
  }
  Uniter uniter(zones, whole.name, pasting);
  uniter.unite(members, whole);
  const bool share_family =
      std::ranges::all_of(zones, [&](Zone zone) { return zone.family() == zones[0].family(); });
  if (!share_family)
    whole.remove_if([](const Node& child) { return child.label == "FamilyName_t"; });
  if (zones.size() > 1) whole.remove("Ordinal");
  if (!uniter.lost.empty()) {
    report.warn(
        fmt::format("left out {} that one zone cannot hold, since the zones differ in {}: {}",
                    counted(std::ssize(uniter.lost), "node"),
                    uniter.lost.size() == 1 ? "it" : "them", listed(uniter.lost, 3)));
  }
}

void replace_zones(Base base, std::vector<std::pair<std::vector<Zone>, Node>> wholes) {
  std::unordered_set<const Node*> gone;
  for (auto& [zones, whole] : wholes) {
    for (const Zone zone : std::span(zones).subspan(1)) gone.insert(&zone.node());
    zones[0].node() = std::move(whole);
  }
  base.node().remove_if([&](const Node& node) { return gone.erase(&node) > 0; });
}

}  // namespace cgnskit
