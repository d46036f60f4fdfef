#include <algorithm>

#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/distribute.hpp"
#include "cgnskit/mesh/extract.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/mesh/unstructure.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

bool is_chosen(Bc bc, const Patches& patches, const std::vector<std::string>& patterns) {
  return matches_any(patterns, patches.name_of(bc)) || matches_any(patterns, bc.name());
}

/// Turns each field on all cells into a list for `faces`, which then follows them.
void move_cell_fields_to(const Elements& elements, const std::vector<Index>& faces) {
  const FaceMatch match(elements, FaceMatch::Scope::parents);
  std::vector<Index> cells;
  for (const Index face : faces) {
    const Side side = match.parent(elements.faces().position_of(face), 0);
    cells.push_back(side ? elements.cells().position_of(side.cell) : -1);
  }
  const IndexVector rows = IndexVector::of(cells);
  for (Node& holder : elements.zone().node().children()) {
    if (!covers_zone(holder, elements.zone()) || location_of(holder) != Location::CellCenter)
      continue;
    for (Node* array : holder.all("DataArray_t")) {
      if (values_per_point(holder, *array, elements.cells().size()) == 1)
        array->data = Gatherer(array->data)(rows);
    }
    PointSet(faces).write(holder);
  }
}

/// The data sets of a BC become solutions on its faces, which are about to be cells.
void keep_bc_data(Bc bc, NameScope& names) {
  for (const BcDataSet data_set : bc.data_sets()) {
    const PointSet points = PointSet::of(data_set.node(), 1).value_or(bc.points());
    for (const Node* values : data_set.node().all("BCData_t")) {
      const Solution solution =
          Solution::create(bc.zone(), names.claim(bc.name() + "_" + values->name),
                           location_of(data_set.node(), bc.location()), points);
      for (const Node& child : values->children()) {
        Node& copy = solution.node().add(child);
        if (copy.label == "DataArray_t" && copy.data.size() == 1)
          copy.data = Gatherer(copy.data)(IndexVector::filled(points.size(), 0, 0));
      }
    }
  }
}

/// Nothing if the zone has no face of the patches, as where it only touches a vertex BC.
std::optional<Renumbering> surface_plan(Zone zone, const Patches& patches,
                                        const std::vector<std::string>& patterns) {
  Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
  const Elements& elements = *plan.elements;
  detach_subregions(zone);
  NameScope names(zone.node());
  std::vector<char> is_taken(elements.size());
  std::vector<NewSection> sections;
  for (const Bc bc : zone.bcs()) {
    if (!is_chosen(bc, patches, patterns) || bc.location() == Location::Vertex) continue;
    std::vector<Index> faces = bc.points().flat(elements.size(), bc.node());
    std::erase_if(faces, [&](Index face) {
      return !elements.faces().contains(face) || std::exchange(is_taken[face], 1) != 0;
    });
    if (faces.empty()) continue;
    const bool has_polygons =
        std::ranges::any_of(faces, [&](Index face) { return !elements[face].info->is_fixed(); });
    const NewSection section{.name = patches.name_of(bc),
                             .type = has_polygons ? ElementType::NGON_n : ElementType::MIXED,
                             .dimension = elements.cell_dimension() - 1,
                             .elements = IndexVector::of(faces),
                             .boundary_size = 0};
    std::ranges::move(by_type(elements, section), std::back_inserter(sections));
    keep_bc_data(bc, names);
  }
  plan.parts[0].sections = unite_namesakes(elements, sections);
  std::vector<Index> faces;
  for (const NewSection& section : plan.parts[0].sections)
    std::ranges::copy(section.elements.to_array().values<Index>(), std::back_inserter(faces));
  if (faces.empty()) return std::nullopt;
  move_cell_fields_to(elements, faces);
  for (const Section section : zone.sections()) section.set_parents({}, {});
  zone.node().remove_if([](const Node& node) { return node.label == "ZoneBC_t"; });
  for (Node* holder : zone.node().all("ZoneGridConnectivity_t")) {
    holder->remove_if([](const Node& join) {
      return join.label.starts_with("GridConnectivity") && location_of(join) != Location::Vertex;
    });
  }
  reattach_subregions(zone);
  collect_vertices(plan);
  return plan;
}

/// What lay on faces now lies on cells, and a list of all the cells in order is no longer needed.
void relocate_to_cells(Zone zone, int dimension) {
  walk(zone.node(), [&](Node& node) {
    if (node.label == "ZoneSubRegion_t" && Subregion(node).dimension() > dimension)
      node.data = Array::of({dimension});
    if (!has_point_set(node) || location_of(node) == Location::Vertex) return;
    set_location(node, Location::CellCenter);
    const std::optional<IndexRange> range =
        PointSet::compact(PointSet::of(node, 1).value().flat(zone.cell_count(), node)).range();
    if (node.label == "ZoneSubRegion_t" || !range || range->size() != zone.cell_count()) return;
    node.remove("PointList");
    node.remove("PointRange");
  });
  for (const Solution solution : zone.solutions()) {
    if (has_point_set(solution.node())) relabel_partial_solution(solution.node(), zone);
  }
}

}  // namespace

void extract_patches(const std::vector<Zone>& zones, const std::vector<std::string>& patterns,
                     Reporter& report) {
  if (zones.empty()) fail("has no zones, and so no patches");
  std::vector<std::string> names;
  std::vector<Zone> kept;
  for (const std::vector<Zone>& group : by_base(zones)) {
    const Patches patches(group[0].base());
    for (const Zone zone : group) {
      for (const Bc bc : zone.bcs()) names.insert(names.end(), {patches.name_of(bc), bc.name()});
      if (std::ranges::any_of(zone.bcs(), [&](Bc bc) { return is_chosen(bc, patches, patterns); }))
        kept.push_back(zone);
    }
  }
  make_set(names);
  require_matches(patterns, names, "patch");
  Reporter expected_losses;  // leaving things out is what was asked for
  make_unstructured(kept, expected_losses);
  strip_rind(kept, expected_losses);
  add_boundary(kept, {{}, {}, false}, report);
  std::vector<Renumbering> plans;
  for (const std::vector<Zone>& group : by_base(std::exchange(kept, {}))) {
    if (group[0].base().cell_dimension() < 2)
      fail(group[0].base().node(), "its patches are points, which make no mesh");
    const Patches patches(group[0].base());
    for (const Zone zone : group) {
      std::optional<Renumbering> plan = surface_plan(zone, patches, patterns);
      if (!plan) continue;
      plans.push_back(std::move(*plan));
      kept.push_back(zone);
    }
  }
  if (kept.empty()) fail("the chosen patches have no faces, and so make no mesh");
  renumber(std::move(plans), expected_losses);
  keep_zones(root_of(kept[0].node()), kept, expected_losses);
  for (const std::vector<Zone>& group : by_base(kept)) {
    const Base base = group[0].base();
    base.set_dimensions(base.cell_dimension() - 1, base.physical_dimension());
    for (const Zone zone : group) relocate_to_cells(zone, base.cell_dimension());
  }
}

}  // namespace cgnskit
