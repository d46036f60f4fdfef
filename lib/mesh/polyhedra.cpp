#include "cgnskit/mesh/polyhedra.hpp"

#include <algorithm>

#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/measure.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

/// Adds NFACE_n to a zone that has only NGON_n with ParentElements.
void add_cells_from_parents(Zone zone) {
  const Elements elements(zone);
  const Index count = zone.cell_count();
  std::vector<IndexVector> parents;
  Index highest = 0;
  for (const Elements::Block& block : elements.blocks()) {
    const bool has_faces = block.info->type == ElementType::NGON_n;
    parents.push_back(IndexVector::load(has_faces ? block.section.parents() : Array()));
    for (Index i = 0; i < parents.back().size(); ++i)
      highest = std::max(highest, parents.back()[i]);
  }
  if (count > elements.size())
    fail(zone.node(), "has {} cells but only {} faces", count, elements.size());
  // The cells are numbered behind the faces, or else from 1 as if the faces had no numbers.
  const Index first = highest > count ? highest - count : 0;
  const Ragged cells = faces_of_cells(elements.size(), count, [&](Index face, int which) -> Index {
    const Index block = elements.block_of(face);
    const Range range = elements.blocks()[block].range;
    const Index parent =
        parents[block].empty() ? 0 : parents[block][face - range.begin + which * range.size()];
    if (parent != 0 && parent <= first)
      elements.fail_at(face, fmt::format("has the parent {}, which is no cell", parent));
    return parent == 0 ? -1 : parent - 1 - first;
  });
  const Index shift = elements.size() - first;
  for (const Elements::Block& block : elements.blocks()) {
    if (block.section.parents().empty() || shift == 0) continue;
    block.section.set_parents(
        map_values<Index>(block.section.parents(),
                          [shift](Index cell) { return cell == 0 ? 0 : cell + shift; })
            .as(index_type_for(elements.size() + count)),
        {});
  }
  walk(zone.node(), [&](Node& node) {
    if (shift == 0 || !has_point_set(node) || location_of(node) != Location::CellCenter) return;
    std::vector<Index> numbers = PointSet::of(node, 1)->flat(first + count, node);
    for (Index& number : numbers) number += shift;
    PointSet::compact(std::move(numbers)).write(node);
  });
  NameScope names(zone.node());
  append_section(zone, names, "NfaceElements", "", ElementType::NFACE_n, cells.values.to_array(),
                 elements.size(), cells.offsets.to_array());
}

/// Signs that make the faces of `cell` agree along every edge and enclose a positive volume.
void find_signs(const Elements& elements, const Points& points, const Element& cell,
                std::vector<int>& signs) {
  std::vector<std::array<Index, 4>> edges;  // the lower vertex, the higher, the side, the direction
  for (Index side = 0; side < cell.size; ++side) {
    const Element face = elements[cell.face(side)];
    for (Index i = 0; i < face.corner_count(); ++i) {
      const Index from = face[i];
      const Index to = face[(i + 1) % face.corner_count()];
      edges.push_back({std::min(from, to), std::max(from, to), side, from < to ? 1 : -1});
    }
  }
  std::ranges::sort(edges);
  signs.assign(cell.size, 0);
  signs[0] = 1;
  for (bool spreads = true; std::exchange(spreads, false);) {
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const auto& [a, b] = std::tie(edges[i - 1], edges[i]);
      if (a[0] != b[0] || a[1] != b[1] || (signs[a[2]] == 0) == (signs[b[2]] == 0)) continue;
      const int known = signs[a[2]] + signs[b[2]];
      signs[signs[a[2]] == 0 ? a[2] : b[2]] = a[3] == b[3] ? -known : known;
      spreads = true;
    }
  }
  const Vec3 centre = centre_of(elements, points, cell);
  std::vector<double> cones(cell.size);
  double volume = 0;
  for (Index side = 0; side < cell.size; ++side) {
    const Element face = elements[cell.face(side)];
    cones[side] = dot(centre_of(elements, points, face) - centre,
                      area_vector(face.corner_count(), [&](Index i) { return points[face[i]]; }));
    volume += signs[side] * cones[side];
  }
  for (Index side = 0; side < cell.size; ++side) {  // a face that shares no edge goes by the centre
    signs[side] = signs[side] == 0 ? (cones[side] < 0 ? -1 : 1)
                  : volume < 0     ? -signs[side]
                                   : signs[side];
  }
}

void give_signs(Zone zone, Reporter& report) {
  const Elements elements(zone);
  const Points points = load_points(zone);
  Index changed = 0;
  for (const Elements::Block& block : elements.blocks()) {
    if (block.info->type != ElementType::NFACE_n) continue;
    const IndexVector values = block.values.clone();
    elements.for_each(RangeList(block.range), [&](Index, const Element& cell) {
      std::vector<int> signs;
      find_signs(elements, points, cell, signs);
      for (Index side = 0; side < cell.size; ++side)
        values.set(cell.start + side, signs[side] * (cell.face(side) + 1));
    });
    changed += same_values(values.to_array(), block.values.to_array()) ? 0 : 1;
    block.section.set_array("ElementConnectivity", values.to_array());
  }
  if (changed > 0)
    report.note(fmt::format("{}: gave the faces of NFACE_n their signs", zone.node().path()));
}

/// Turns NGON_n of two vertices into BAR_2, and NFACE_n that list those into polygons.
void edges_to_polygons(Zone zone) {
  const Elements elements(zone);
  for (const Elements::Block& block : elements.blocks()) {
    if (block.info->type == ElementType::NGON_n) {
      block.section.set_type(ElementType::BAR_2);
      block.section.node().remove("ElementStartOffset");
    }
    if (block.info->type != ElementType::NFACE_n) continue;
    const IndexVector corners(block.values.size(), elements.vertex_count());
    elements.for_each(RangeList(block.range), [&](Index number, const Element& cell) {
      Index previous = 0;
      Index vertex = elements[cell.face(0)][cell.is_reversed(0) ? 1 : 0];
      for (Index i = 0, side = 0; i < cell.size; ++i) {
        const auto touches = [&](Index s) {
          return elements[cell.face(s)][0] == vertex || elements[cell.face(s)][1] == vertex;
        };
        for (side = 0; i > 0 && (side == previous || !touches(side));) {
          if (++side == cell.size) elements.fail_at(number, "has edges that do not close");
        }
        corners.set(cell.start + i, vertex + 1);
        const Element edge = elements[cell.face(previous = side)];
        vertex = edge[0] == vertex ? edge[1] : edge[0];
      }
    });
    block.section.set_type(ElementType::NGON_n);
    block.section.set_array("ElementConnectivity", corners.to_array());
  }
}

bool has_negative_value(const Array& array) {
  // A signed section shows it early, so most of it is never read.
  for (Index first = 0; first < array.size(); first += default_grain) {
    if (value_range(array.slice(first, std::min(default_grain, array.size() - first))).first < 0)
      return true;
  }
  return false;
}

}  // namespace

void complete_polyhedra(Zone zone, Reporter& report) {
  bool has_cells = false;
  bool has_parents = false;
  bool has_signs = false;
  bool has_edges = true;
  for (const Section section : zone.sections()) {
    if (section.range().size() == 0) continue;
    if (section.type() == ElementType::NGON_n) {
      has_parents = has_parents || !section.parents().empty();
      has_edges = has_edges && section.connectivity().size() == 2 * section.range().size();
    } else if (section.type() == ElementType::NFACE_n) {
      has_cells = true;
      has_signs = has_signs || has_negative_value(section.connectivity());
    } else if (reaches_dimension(section, 3)) {
      has_parents = false;
      if (!has_cells) return;
    } else if (reaches_dimension(section, 2)) {
      has_edges = false;
    }
  }
  if (!has_cells && !has_parents) return;
  if (!has_cells) add_cells_from_parents(zone);
  if (has_edges) {
    const Elements elements(zone);
    for (const Index face : elements.select(elements.of_dimension(2),
                                            [](const Element& edge) { return edge.size != 2; })) {
      elements.fail_at(face, "has too few vertices for a face");
    }
    edges_to_polygons(zone);
  } else if (has_cells && !has_signs) {
    give_signs(zone, report);
  }
}

Ragged faces_of_cells(Index face_count, Index cell_count,
                      const std::function<Index(Index, int)>& cell_at) {
  // Counting one entry further on lets the fill leave each offset where it belongs.
  const IndexVector next = IndexVector::filled(cell_count + 1, 2 * face_count, 0);
  const auto for_each_use = [&](const auto& visit) {
    for (Index face = 0; face < face_count; ++face) {
      for (int which = 0; which < 2; ++which) {
        if (const Index cell = cell_at(face, which); cell >= 0)
          visit(cell + 1, which == 0 ? face + 1 : -face - 1);
      }
    }
  };
  for_each_use([&](Index entry, Index) { next.set(entry, next[entry] + 1); });
  const IndexVector values(next.exclusive_scan(), face_count);
  for_each_use([&](Index entry, Index face) {
    values.set(next[entry], face);
    next.set(entry, next[entry] + 1);
  });
  return {next, values};
}

}  // namespace cgnskit
