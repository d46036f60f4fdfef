#include "cgnskit/mesh/collapse.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "cgnskit/mesh/cell_recogniser.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

bool repeats_a_vertex(const Element& element) {
  if (element.type() == ElementType::NGON_n) {  // one with a hole may come back to a vertex later
    for (Index i = 0; i < element.size; ++i) {
      if (element[i] == element[(i + 1) % element.size]) return true;
    }
  }
  if (!element.info->is_fixed() || element.info->order > 1) return false;
  for (Index i = 1; i < element.size; ++i) {
    for (Index k = 0; k < i; ++k) {
      if (element[i] == element[k]) return true;
    }
  }
  return false;
}

std::optional<ElementType> true_form(const Elements& elements, const Element& element,
                                     std::vector<Index>& nodes) {
  if (element.info->dimension < 3) {
    elements.vertices_of(element, nodes);
    drop_repeated_corners(nodes);
    return nodes.size() == 3 ? std::optional(ElementType::TRI_3) : std::nullopt;
  }
  CellRecogniser recogniser;
  for (Index side = 0; side < element.side_count(); ++side) {
    elements.side_nodes(element, side, nodes);
    recogniser.add_face(nodes);
  }
  return recogniser.recognise(nodes);
}

/// The entries of a polygon or polyhedron without those that have collapsed. A polygon that has no
/// area left stays as it is.
void true_entries(const Elements& elements, const Element& element, std::vector<Index>& entries) {
  std::vector<Index> corners;
  const auto has_area = [&](const Element& face) {
    elements.vertices_of(face, corners);
    drop_repeated_corners(corners);
    return corners.size() > 2;
  };
  if (!element.is_polyhedron()) {
    if (!has_area(element)) elements.vertices_of(element, corners);
    for (const Index corner : corners) entries.push_back(corner + 1);
    return;
  }
  for (Index side = 0; side < element.size; ++side) {
    if (has_area(elements[element.face(side)]))
      entries.push_back((*element.values)[element.start + side]);
  }
}

void rewrite_polyhedral_section(const Elements& elements, const Elements::Block& block) {
  std::vector<Index> entries;
  std::vector<Index> offsets = {0};
  elements.visit(RangeList(block.range), 0, block.range.size(),
                 [&](Index number, const Element& element) {
                   true_entries(elements, element, entries);
                   if (std::ssize(entries) == offsets.back())
                     elements.fail_at(number, "has no face with an area");
                   offsets.push_back(std::ssize(entries));
                 });
  block.section.set_array("ElementConnectivity", Array::of_indices(std::move(entries)));
  block.section.set_array("ElementStartOffset", Array::of_indices(std::move(offsets)));
}

}  // namespace

void collapse_cells(Zone zone, Reporter& report) {
  const Elements before(zone);
  std::vector<char> is_retyped;
  for (const Elements::Block& block : before.blocks()) {
    is_retyped.push_back(before.select(RangeList(block.range), repeats_a_vertex).empty() ? 0 : 1);
    if (block.info->type == ElementType::NFACE_n ||
        (block.info->type == ElementType::NGON_n && is_retyped.back() != 0)) {
      rewrite_polyhedral_section(before, block);
      continue;
    }
    if (is_retyped.back() == 0) continue;
    rewrite_section(before, block, [&](Index, const Element& element, std::vector<Index>& nodes) {
      const std::optional<ElementType> type =
          repeats_a_vertex(element) ? true_form(before, element, nodes) : std::nullopt;
      if (!type) before.vertices_of(element, nodes);
      return type.value_or(element.type());
    });
  }
  Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
  const Elements& elements = *plan.elements;
  for (Index block = 0; block < std::ssize(is_retyped); ++block) {
    NewSection section = whole_section(elements, block);
    if (is_retyped[block] != 0) {
      section = like_section(
          elements, block, group_values(section.elements, 1, elements.size(), [&](Index number) {
            return !elements.cells().contains(number) && repeats_a_vertex(elements[number]) ? -1
                                                                                            : 0;
          })[0]);
    }
    const bool was_fixed = before.blocks()[block].info->is_fixed();
    std::ranges::move(
        was_fixed && !section.elements.empty() ? by_type(elements, section) : std::vector{section},
        std::back_inserter(plan.parts[0].sections));
  }
  if (const auto left = std::ssize(elements.select(elements.cells(), repeats_a_vertex)); left > 0) {
    report.warn(fmt::format("{} collapsed into no standard shape, and {} a vertex twice",
                            counted(left, "cell has", "cells have"), left == 1 ? "names" : "name"));
  }
  renumber(std::move(plan), report);
}

}  // namespace cgnskit
