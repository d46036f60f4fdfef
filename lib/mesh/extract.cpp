#include "cgnskit/mesh/extract.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/distribute.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/mesh/recut.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/mesh/unstructure.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// Removes the children of a base or zone that `unwanted` picks, and the pointers to them.
void remove_with_pointers(Node& owner, const std::function<bool(const Node&)>& unwanted) {
  std::map<std::string, std::vector<std::string>> gone;
  owner.remove_if(
      [&](const Node& child) { return unwanted(child) && gone.try_emplace(child.name).second; });
  rename_pointers(owner, gone);
}

bool is_cell_subregion(Subregion subregion) {
  return has_point_set(subregion.node()) && subregion.location() == Location::CellCenter;
}

std::vector<std::string> region_names(Zone zone) {
  std::vector<std::string> names;
  if (zone.is_structured()) names.push_back(zone.name());
  for (const Section section : cell_sections(zone))
    names.insert(names.end(), {group_name(section), section.name()});
  for (const Subregion subregion : zone.subregions()) {
    if (is_cell_subregion(subregion)) names.push_back(original_name(subregion.node()));
  }
  return names;
}

Renumbering region_plan(Zone zone, const std::vector<std::string>& patterns) {
  const auto elements = std::make_shared<Elements>(zone);
  const RangeList& cells = elements->cells();
  const Partition partition{1, IndexVector::filled(cells.size(), 0, -1)};
  const auto keep = [&](Index number) {
    if (cells.contains(number)) partition.part_of.set(cells.position_of(number), 0);
  };
  for (const Elements::Block& block : elements->blocks()) {
    if (!matches_any(patterns, group_name(block.section)) &&
        !matches_any(patterns, block.section.name()))
      continue;
    for (Index number = block.range.begin; number < block.range.end; ++number) keep(number);
  }
  for (const Subregion subregion : zone.subregions()) {
    if (!is_cell_subregion(subregion) || !matches_any(patterns, original_name(subregion.node())))
      continue;
    std::ranges::for_each(subregion.points().value().flat(elements->size(), subregion.node()),
                          keep);
  }
  Renumbering plan =
      distribute(elements, FaceMatch(*elements, FaceMatch::Scope::parents), partition, Loose::drop);
  plan.parts[0].name = zone.name();
  return plan;
}

void extract_regions(Node& root, const std::vector<std::string>& patterns, Reporter& report) {
  std::vector<std::string> all;
  std::vector<Zone> kept;
  std::vector<Zone> cut;
  for (const Zone zone : zones_of(root)) {
    const std::vector<std::string> names = region_names(zone);
    all.insert(all.end(), names.begin(), names.end());
    if (std::ranges::none_of(names,
                             [&](const std::string& name) { return matches_any(patterns, name); }))
      continue;
    kept.push_back(zone);
    if (!zone.is_structured() || !matches_any(patterns, zone.name())) cut.push_back(zone);
  }
  make_set(all);
  require_matches(patterns, all, "region");
  keep_zones(root, kept, report);
  make_unstructured(cut, report);
  strip_rind_loudly(cut, "a region has no place for it", report);
  std::vector<Renumbering> plans;
  plans.reserve(cut.size());
  for (const Zone zone : cut) plans.push_back(region_plan(zone, patterns));
  Reporter expected_losses;  // leaving things out is what was asked for
  renumber(std::move(plans), expected_losses);
}

void coarsen(Node& root, Index stride, Reporter& report) {
  std::vector<Zone> blocks = zones_of(root);
  std::erase_if(blocks, [](Zone zone) { return !zone.is_structured(); });
  if (blocks.empty()) fail("has no structured zone, which --stride needs");
  strip_rind_loudly(blocks, "it does not lie on the coarser grid", report);
  std::vector<Recut> plans;
  Index sampled = 0;
  for (const Zone zone : blocks) {
    const Block block(zone);
    Ijk steps = {1, 1, 1};
    for (int axis = 0; axis < block.rank(); ++axis) {
      if (block.cells()[axis] == 1) continue;  // the one layer of a plane grid stays
      if (block.cells()[axis] % stride != 0) {
        fail(zone.node(), "has {} lines along {}, and a stride of {} misses the last",
             block.vertices()[axis], "ijk"[axis], stride);
      }
      steps[axis] = stride;
    }
    sampled += std::ranges::count_if(zone.solutions(), [](Solution solution) {
      return solution.location() != Location::Vertex;
    });
    plans.push_back({zone, {{zone.name(), piece_of(all_vertices(zone), {1, 2, 3}, steps), {}}}});
  }
  recut(plans, report);
  if (sampled > 0)
    report.note(fmt::format("each coarse cell of {} takes the value of its first fine cell",
                            counted(sampled, "solution")));
}

void drop_labels(Node& root, const std::vector<std::string>& patterns) {
  const auto is_dropped = [&](const Node& node) {
    return matches_any(patterns, node.label) ||
           matches_any(patterns, node.label.substr(0, node.label.rfind("_t")));
  };
  std::vector<std::string> labels;
  walk(root, [&](const Node& node) {
    if (node.parent() != nullptr && std::ranges::count(labels, node.label) == 0)
      labels.push_back(node.label);
  });
  std::ranges::sort(labels);
  for (const std::string& pattern : patterns)
    require_matches({std::ranges::count(labels, pattern + "_t") > 0 ? pattern + "_t" : pattern},
                    labels, "label");
  for (const char* label : {"CGNSBase_t", "Zone_t", "ZoneType_t", "Elements_t", "IndexRange_t",
                            "IndexArray_t", "DataArray_t", "GridLocation_t", "Rind_t"}) {
    if (is_dropped(Node("", label)))
      fail_usage("--drop {} would leave other nodes without their meaning", label);
  }
  for (const Base base : bases_of(root)) {
    const Patches patches(base);
    const bool loses_families = is_dropped(Node("", "Family_t")) ||
                                is_dropped(Node("", "FamilyName_t")) ||
                                is_dropped(Node("", "FamilyBC_t"));
    for (const Zone zone : base.zones()) {
      detach_subregions(zone);
      for (const Bc bc : loses_families ? zone.bcs() : std::vector<Bc>())
        bc.set_type(patches.type_of(bc));
    }
  }
  const bool drops_families = is_dropped(Node("", "Family_t"));
  const bool drops_steps = is_dropped(Node("", "BaseIterativeData_t"));
  walk(root, [&](Node& node) {
    remove_with_pointers(node, [&](const Node& child) {
      return is_dropped(child) || (drops_families && child.label.ends_with("FamilyName_t")) ||
             (drops_steps && child.label == "ZoneIterativeData_t");
    });
  });
  for (const Zone zone : zones_of(root)) {
    reattach_subregions(zone);
    for (Node* array : pointer_arrays(zone.node())) {
      const std::vector<std::string> names = read_names(array->data);
      if (std::ranges::count(names, "Null") == std::ssize(names))
        array->parent()->remove(std::string(array->name));
    }
  }
}

}  // namespace

void keep_zones(Node& root, const std::vector<Zone>& kept, Reporter& report) {
  std::unordered_set<const Node*> stays;
  for (const Zone zone : kept) stays.insert({&zone.node(), &zone.base().node()});
  const Donors donors(root);
  Index opened = 0;
  for (const std::vector<Zone>& group : by_base(kept)) {
    Patches patches(group[0].base());
    for (const Zone zone : group) {
      detach_subregions(zone);
      const int dimension = cell_dimension_of(zone);
      for (const Join join : zone.joins()) {
        const std::optional<Zone> donor = donors.find(join);
        if (donor && stays.contains(&donor->node())) continue;
        const PointSet points = join.points();
        if (join.kind() != JoinKind::overset && join.location() != Location::CellCenter &&
            points.size() >= (join.location() == Location::Vertex ? dimension : 1)) {
          NameScope names(zone.bc_parent());
          const PointSet face =
              points.range() ? PointSet(points.range()->ascending(), points.rank()) : points;
          patches.add(zone, names, "to_" + split(join.donor_name(), '/').back(),
                      bc_location_for(join), face);
        }
        join.node().parent()->remove(std::string(join.name()));
        ++opened;
      }
      remove_with_pointers(zone.node(), [](const Node& node) {
        return node.label == "ZoneGridConnectivity_t" && node.children().empty();
      });
      reattach_subregions(zone);
    }
  }
  for (const Base base : bases_of(root))
    remove_with_pointers(base.node(), [&](const Node& node) {
      return node.label == "Zone_t" && !stays.contains(&node);
    });
  root.remove_if([&](const Node& node) {
    return node.label == "CGNSBase_t" && !stays.contains(&node) && !kept.empty();
  });
  if (opened > 0)
    report.note(
        fmt::format("{} to zones that are left out became patches", counted(opened, "join")));
}

void extract(Node& root, const ExtractOptions& options, Reporter& report) {
  if (!options.selection.is_everything()) {
    const std::vector<Zone> kept = options.selection.zones(root);
    const std::vector<Base> bases = options.selection.bases(root);
    if (!kept.empty()) keep_zones(root, kept, report);
    if (kept.empty())
      root.remove_if([&](const Node& node) {
        return node.label == "CGNSBase_t" && std::ranges::count(bases, node.name, &Base::name) == 0;
      });
  }
  if (!options.dropped_labels.empty()) drop_labels(root, options.dropped_labels);
  if (options.stride == 1 && options.regions.empty() && options.patches.empty()) return;
  prepare(zones_of(root), report);
  if (options.stride > 1) coarsen(root, options.stride, report);
  if (!options.regions.empty()) extract_regions(root, options.regions, report);
  if (!options.patches.empty()) extract_patches(zones_of(root), options.patches, report);
  for (const Zone zone : zones_of(root)) refresh_bounding_boxes(zone);
}

}  // namespace cgnskit
