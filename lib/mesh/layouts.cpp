#include "cgnskit/mesh/layouts.hpp"

#include <algorithm>

#include "cgnskit/mesh/cell_recogniser.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/section_families.hpp"
#include "cgnskit/mesh/unstructure.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// The standard type that a polygon or polyhedron is, with its nodes.
std::optional<ElementType> standard_form(const Elements& elements, const Element& element,
                                         std::vector<Index>& nodes) {
  if (!element.is_polyhedron()) {
    elements.vertices_of(element, nodes);
    if (element.info->is_fixed()) return element.type();
    if (element.size != 3 && element.size != 4) return std::nullopt;
    return element.size == 3 ? ElementType::TRI_3 : ElementType::QUAD_4;
  }
  elements.prefetch_faces_after(element);
  CellRecogniser recogniser;
  for (Index side = 0; side < element.size; ++side) {
    elements.side_nodes(element, side, nodes);
    recogniser.add_face(nodes);
  }
  return recogniser.recognise(nodes);
}

std::vector<Index> true_polytopes(const Elements& elements, const RangeList& among) {
  return parallel_collect<Index>(among.size(), [&](Index begin, Index end, auto& found) {
    std::vector<Index> nodes;
    elements.visit(among, begin, end, [&](Index number, const Element& element) {
      if (!element.info->is_fixed() && !standard_form(elements, element, nodes))
        found.push_back(number);
    });
  });
}

bool has_polytopes(Zone zone) {
  return std::ranges::any_of(zone.sections(), [](Section section) {
    return section.type() == ElementType::NGON_n || section.type() == ElementType::NFACE_n;
  });
}

/// Retypes polygons and polyhedra in place. Returns the faces that only served to define those; a
/// section of nothing else is left as it is.
std::vector<char> make_standard(Zone zone) {
  const Elements elements(zone);
  std::vector<char> is_spare(elements.size());
  if (elements.is_polyhedral()) {
    std::vector<char> uses(elements.size());
    elements.visit(elements.cells(), 0, elements.cells().size(), [&](Index, const Element& cell) {
      for (Index side = 0; cell.is_polyhedron() && side < cell.size; ++side)
        uses[cell.face(side)] = uses[cell.face(side)] == 0 ? 1 : 2;
    });
    const std::vector<char> is_listed = listed_elements(elements);
    for (const Elements::Block& block : elements.blocks()) {
      const bool has_inner_faces =
          std::count(&uses[block.range.begin], &uses[block.range.end - 1] + 1, 2) > 0;
      if (!has_inner_faces || block.section.descriptor("Sections")) continue;
      for (Index face = block.range.begin; face < block.range.end; ++face)
        is_spare[face] = is_listed[face] == 0 ? 1 : 0;
    }
  }
  try {
    for (const Elements::Block& block : elements.blocks()) {
      if (block.info->type != ElementType::NGON_n && block.info->type != ElementType::NFACE_n)
        continue;
      if (std::count(&is_spare[block.range.begin], &is_spare[block.range.end - 1] + 1, 0) == 0)
        continue;
      rewrite_section(
          elements, block, [&](Index number, const Element& element, std::vector<Index>& nodes) {
            const std::optional<ElementType> type = standard_form(elements, element, nodes);
            if (!type)
              elements.fail_at(
                  number, fmt::format("has {} vertices and is no standard element", element.size));
            return *type;
          });
    }
  } catch (const Error&) {  // only now is it worth counting them
    const std::vector<Index> others = true_polytopes(elements, elements.cells());
    if (others.empty()) throw;
    const Element first = elements[others[0]];
    const bool is_solid = first.is_polyhedron();
    elements.fail_at(others[0], fmt::format("has {} {} and is no standard element; the zone has {}",
                                            first.size, is_solid ? "faces" : "corners",
                                            counted(std::ssize(others),
                                                    is_solid ? "such polyhedron" : "such polygon",
                                                    is_solid ? "such polyhedra" : "")));
  }
  return is_spare;
}

Renumbering separate_plan(Zone zone, const Patches& patches) {
  const std::vector<char> is_spare =
      has_polytopes(zone) ? make_standard(zone) : std::vector<char>();
  Renumbering plan =
      Renumbering::in_place(std::make_shared<Elements>(zone, Elements::Load::on_demand));
  const Elements& elements = *plan.elements;
  const FaceClaims claims(elements, patches);
  std::vector<NewSection>& sections = plan.parts[0].sections;
  for (Index block = 0; block < std::ssize(elements.blocks()); ++block) {
    NewSection section = whole_section(elements, block);
    const Range range = elements.blocks()[block].range;
    const std::vector<Index> kept =
        is_spare.empty()
            ? std::vector<Index>()
            : parallel_collect<Index>(range.size(), [&](Index begin, Index end, auto& found) {
                for (Index number = range.begin + begin; number < range.begin + end; ++number) {
                  if (is_spare[number] == 0) found.push_back(number);
                }
              });
    if (!is_spare.empty() && std::ssize(kept) < range.size()) {
      for (const NewSection& part :
           claims.split(like_section(elements, block, IndexVector::of(kept)))) {
        std::ranges::move(by_type(elements, part), std::back_inserter(sections));
      }
    } else if (section.type == ElementType::MIXED || !is_spare.empty()) {
      std::ranges::move(scatter_section(elements, claims, std::move(section)),
                        std::back_inserter(sections));
    } else {
      sections.push_back(std::move(section));
    }
  }
  put_cells_first(sections);
  return plan;
}

template <class Plan>
void rewrite(const std::vector<Zone>& zones, Reporter& report, const Plan& plan_for) {
  std::vector<Renumbering> plans;
  for (const std::vector<Zone>& group : by_base(zones)) {
    const Patches patches(group.front().base());
    for (const Zone zone : group) plans.push_back(plan_for(zone, patches));
  }
  renumber(std::move(plans), report);
}

bool has_high_order(const Elements& elements) {
  return std::ranges::any_of(element_types(), [&](const ElementInfo& info) {
    return info.order > 1 && elements.has_type(info.type);
  });
}

std::vector<Zone> high_order_zones(std::vector<Zone> zones) {
  std::erase_if(zones, [](Zone zone) {
    return zone.is_structured() || !has_high_order(Elements(zone, Elements::Load::on_demand));
  });
  return zones;
}

Renumbering linear_plan(Zone zone, const Patches& /*patches*/) {
  const Elements before(zone);
  enum Use : char { none, other_node, corner };
  std::vector<Use> uses(before.vertex_count(), none);
  before.visit(RangeList({0, before.size()}), 0, before.size(), [&](Index, const Element& element) {
    for (Index i = 0; !element.is_polyhedron() && i < element.size; ++i) {
      uses[element[i]] =
          std::max(uses[element[i]], i < element.corner_count() ? corner : other_node);
    }
  });
  for (const Elements::Block& block : before.blocks()) {
    if (block.info->type != ElementType::MIXED) continue;
    rewrite_section(before, block, [&](Index, const Element& element, std::vector<Index>& nodes) {
      for (Index i = 0; i < element.corner_count(); ++i) nodes.push_back(element[i]);
      return linear_type(element.type());
    });
  }
  Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
  plan.parts[0].vertices = IndexVector::of(
      parallel_select(std::ssize(uses), [&](Index vertex) { return uses[vertex] != other_node; }));
  for (Index block = 0; block < std::ssize(before.blocks()); ++block) {
    NewSection section = whole_section(*plan.elements, block);
    section.block = -1;
    section.type = before.blocks()[block].info->is_fixed() ? linear_type(section.type)
                                                           : before.blocks()[block].info->type;
    if (!section.suffix.empty()) section.suffix = "_" + info_of(section.type).name;
    plan.parts[0].sections.push_back(std::move(section));
  }
  return plan;
}

}  // namespace

bool has_only_standard_cells(Zone zone) {
  if (!has_polytopes(zone)) return true;
  const Elements elements(zone);
  return true_polytopes(elements, elements.cells()).empty();
}

void to_separate(const std::vector<Zone>& zones, Reporter& report) {
  make_unstructured(zones, report);
  std::vector<Zone> retyped;
  std::ranges::copy_if(zones, std::back_inserter(retyped), has_polytopes);
  rewrite(zones, report, separate_plan);
  for (const Zone zone : retyped) refresh_parents(zone);
}

void to_mixed(const std::vector<Zone>& zones, Reporter& report) {
  make_unstructured(zones, report);
  std::vector<Zone> polyhedral;
  std::ranges::copy_if(zones, std::back_inserter(polyhedral), has_polytopes);
  to_separate(polyhedral, report);
  rewrite(zones, report, [](Zone zone, const Patches& patches) {
    Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
    plan.parts[0].sections = gather_sections(*plan.elements, FaceClaims(*plan.elements, patches),
                                             ElementType::MIXED, -1);
    put_cells_first(plan.parts[0].sections);
    return plan;
  });
}

void to_linear(const std::vector<Zone>& zones, Reporter& report) {
  rewrite(high_order_zones(zones), report, linear_plan);
}

void to_linear_loudly(const std::vector<Zone>& zones, std::string_view reason, Reporter& report) {
  const std::vector<Zone> curved = high_order_zones(zones);
  if (curved.empty()) return;
  report.warn(fmt::format("kept only the corners of the high-order elements of {}: {}",
                          counted(std::ssize(curved), "zone"), reason));
  rewrite(curved, report, linear_plan);
}

}  // namespace cgnskit
