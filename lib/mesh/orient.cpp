#include "cgnskit/mesh/orient.hpp"

#include <algorithm>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/measure.hpp"
#include "cgnskit/mesh/recut.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

void write_parents(Zone zone, bool everywhere) {
  const Elements elements(zone);
  const FaceMatch match(elements, FaceMatch::Scope::parents);
  match.require_manifold(elements);
  for (const Elements::Block& block : elements.blocks()) {
    const bool had_parents = !block.section.parents().empty();
    if (block.dimension != elements.cell_dimension() - 1 || block.dimension == 0 ||
        !(everywhere || had_parents))
      continue;
    const Index count = block.range.size();
    const IndexVector parents = IndexVector::filled(2 * count, elements.size(), 0);
    const IndexVector positions = IndexVector::filled(2 * count, 0, 0);
    parallel_for(count, default_grain, [&](Index begin, Index end) {
      std::vector<Index> scratch;
      for (Index i = begin; i < end; ++i) {
        const Index position = elements.faces().position_of(block.range.begin + i);
        if (position < 0) continue;
        std::array<Side, 2> sides = {match.parent(position, 0), match.parent(position, 1)};
        if (sides[1] &&
            !points_outward(elements, elements[block.range.begin + i], sides[0], scratch))
          std::swap(sides[0], sides[1]);
        // A polygon's parents also say which way it points, so one that points in has a second
        // only.
        const bool points_in = sides[0] && !sides[1] && elements[sides[0].cell].is_polyhedron() &&
                               elements[sides[0].cell].is_reversed(sides[0].side);
        for (int which = 0; which < 2 && sides[which]; ++which) {
          parents.set(i + (points_in ? 1 : which) * count, sides[which].cell + 1);
          positions.set(i + (points_in ? 1 : which) * count, sides[which].side + 1);
        }
      }
    });
    const bool wants_positions =
        !had_parents || everywhere || !block.section.parent_positions().empty();
    block.section.set_parents(parents.to_array(), wants_positions ? positions.to_array() : Array());
  }
}

}  // namespace

bool points_outward(const Elements& elements, const Element& face, Side side,
                    std::vector<Index>& scratch) {
  const ElementInfo& type = elements.side_nodes(elements[side.cell], side.side, scratch);
  const std::vector<Index>& outward = scratch;
  const Index corners = face.corner_count();
  if (corners <= 2) return face[0] == outward[0];
  const Index count = type.is_fixed() ? type.corners : std::ssize(outward);
  for (Index i = 0; i < corners; ++i) {
    const Index from = face[i];
    const Index to = face[(i + 1) % corners];
    if (from == to) continue;
    for (Index k = 0; k < count; ++k) {
      if (outward[k] == from && outward[(k + 1) % count] == to) return true;
    }
    return false;
  }
  return true;
}

void turn_elements(const Elements& elements, const std::vector<Index>& numbers) {
  const bool turns_faces =
      elements.is_polyhedral() &&
      std::ranges::any_of(numbers, [&](Index number) { return elements.faces().contains(number); });
  for (const Elements::Block& block : elements.blocks()) {
    const auto first = std::ranges::lower_bound(numbers, block.range.begin);
    const Index count = std::ranges::lower_bound(numbers, block.range.end) - first;
    const bool has_polyhedra = block.info->type == ElementType::NFACE_n;
    if (count == 0 && !(has_polyhedra && turns_faces)) continue;
    const IndexVector values = block.values.clone();
    parallel_each(count, [&](Index at) {
      const Element element = elements.in_block(block, first[at]);
      for (Index i = 0; i < element.size; ++i) {
        values.set(element.start + i, has_polyhedra ? -block.values[element.start + i]
                                                    : element[element.flipped_node(i)] + 1);
      }
    });
    parallel_each(has_polyhedra && turns_faces ? values.size() : 0, [&](Index i) {
      if (std::ranges::binary_search(numbers, std::abs(values[i]) - 1)) values.set(i, -values[i]);
    });
    block.section.set_array("ElementConnectivity", values.to_array());
  }
}

Index orient_cells(Zone zone) {
  const Elements elements(zone);
  const int dimension = elements.cell_dimension();
  if (dimension < 2 || dimension != zone.base().physical_dimension()) return 0;
  const Points points = load_points(zone);
  const std::vector<Index> inverted = elements.select(elements.cells(), [&](const Element& cell) {
    // The vertices of neighbouring cells lie far apart in memory, so those to come are sent for.
    const Index ahead = cell.start + 16 * cell.size;
    if (cell.is_polyhedron()) {
      elements.prefetch_faces_after(cell);
    } else if (ahead + cell.size <= cell.values->size()) {
      for (Index i = 0; i < cell.size; ++i) {
        const auto vertex = static_cast<std::size_t>((*cell.values)[ahead + i] - 1);
        if (vertex >= points.size()) continue;
        __builtin_prefetch(&points[vertex].x);
        __builtin_prefetch(&points[vertex].z);
      }
    }
    return (cell.info->shape == ElementShape::tetra ? tetra_volume(points, cell)
                                                    : measure_of(elements, points, cell, true)) < 0;
  });
  turn_elements(elements, inverted);
  if (!inverted.empty()) refresh_parents(zone);
  return std::ssize(inverted);
}

Index orient_faces(Zone zone) {
  const Elements elements(zone);
  if (elements.cell_dimension() < 2) return 0;
  const FaceMatch match(elements, FaceMatch::Scope::parents);
  const std::vector<Index> inward =
      parallel_collect<Index>(elements.faces().size(), [&](Index begin, Index end, auto& found) {
        std::vector<Index> scratch;
        elements.visit(elements.faces(), begin, end, [&](Index number, const Element& face) {
          const Side side = match.parent(begin, 0);
          if (side && !match.parent(begin, 1) && !points_outward(elements, face, side, scratch))
            found.push_back(number);
          ++begin;
        });
      });
  turn_elements(elements, inward);
  if (!inward.empty()) refresh_parents(zone);
  return std::ssize(inward);
}

void orient(const std::vector<Zone>& zones, Reporter& report) {
  std::vector<Zone> left_handed;
  for (const Zone zone : zones) {
    if (zone.is_structured()) {
      if (is_left_handed(zone)) left_handed.push_back(zone);
      continue;
    }
    const Index cells = orient_cells(zone);
    const Index faces = orient_faces(zone);
    report.note(fmt::format("{}: turned {} and {}", zone.node().path(), counted(cells, "cell"),
                            counted(faces, "face")));
  }
  if (!left_handed.empty())
    report.note(fmt::format("reversed the last axis of {}",
                            counted(std::ssize(left_handed), "left-handed block")));
  reverse_blocks(left_handed, report);
}

void orient_imported(Zone zone, Reporter& report) {
  if (const Index cells = orient_cells(zone); cells > 0) {
    report.warn(fmt::format("turned {} that {} inside out", counted(cells, "cell"),
                            cells == 1 ? "was" : "were"));
  }
  if (const Index faces = orient_faces(zone); faces > 0)
    report.note(fmt::format("turned {} outward", counted(faces, "boundary face")));
}

bool has_parents(Zone zone) {
  return std::ranges::any_of(zone.sections(), [](Section section) {
    return section.node().find("ParentElements") != nullptr;
  });
}

void add_parents(Zone zone) { write_parents(zone, true); }

void refresh_parents(Zone zone) {
  if (has_parents(zone)) write_parents(zone, false);
}

}  // namespace cgnskit
