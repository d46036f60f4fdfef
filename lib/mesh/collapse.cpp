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

}  // namespace

void collapse_cells(Zone zone, Reporter& report) {
  const Elements before(zone);
  std::vector<char> is_retyped;
  for (const Elements::Block& block : before.blocks()) {
    is_retyped.push_back(before.select(RangeList(block.range), repeats_a_vertex).empty() ? 0 : 1);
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
