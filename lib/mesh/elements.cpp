#include "cgnskit/mesh/elements.hpp"

#include <algorithm>

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

IndexVector load_integers(const Node& section, const Array& array) {
  if (!array.empty() && !is_integer(array.type())) fail(section, "its arrays must hold integers");
  return IndexVector::load(array);
}

/// True if values [begin, end) all lie in [1, most].
bool all_within(const IndexVector& values, Index begin, Index end, Index most) {
  return values.visit([&]<class T>(const T* stored) {
    using Unsigned = std::make_unsigned_t<T>;
    const auto bound = static_cast<Unsigned>(std::min<Index>(most, std::numeric_limits<T>::max()));
    Unsigned outside = 0;
    for (Index i = begin; i < end; ++i)
      outside |= static_cast<Unsigned>(stored[i]) - 1 >= bound ? 1 : 0;
    return outside == 0;
  });
}

}  // namespace

Index stored_vertex_count(Zone zone) {
  const Node* grid =
      zone.node().first("GridCoordinates_t") == nullptr ? nullptr : &zone.grid().node();
  const Rind rind = grid == nullptr ? Rind() : Rind::of(*grid);
  if (rind.before[0] > 0)
    fail(*grid, "has rind before its first vertex, which no element can name");
  const Index count = zone.vertex_count() + rind.after[0];
  // Algorithms allocate by this count, so data in the file must bear it out.
  if (const Node* axis = grid == nullptr ? nullptr : grid->first("DataArray_t")) {
    if (axis->data.size() >= count) return count;
    fail(*axis, "has {} but needs {}", counted(axis->data.size(), "value"), with_commas(count));
  }
  Index named = 0;
  for (const Section section : zone.sections()) named += section.connectivity().size();
  if (count > named + default_grain)
    fail(zone.node(), "has no coordinates for its {}", counted(count, "vertex", "vertices"));
  return count;
}

Elements::Elements(Zone zone, Load mode) : zone_(zone), vertex_count_(stored_vertex_count(zone)) {
  for (const Section section : zone.sections()) {
    const ElementInfo& info = info_of(section.type());
    if (section.range().size() == 0) continue;
    blocks_.push_back(
        {section, &info, section.range(), info.dimension, section.boundary_size(), {}, {}});
  }
  std::ranges::stable_sort(blocks_, {}, [](const Block& block) { return block.range.begin; });
  for (const Block& block : blocks_) {
    const Index expected = block_ends_.empty() ? 0 : block_ends_.back();
    if (block.range.begin != expected) {
      fail(block.section.node(), "starts at element {} where {} is due", block.range.begin + 1,
           expected + 1);
    }
    const Index values = block.section.connectivity().size();
    if (block.info->is_fixed() && values != count_of({block.range.size(), block.info->nodes})) {
      fail(block.section.node(), "has {} of connectivity, but its {} of type {} need {}",
           counted(values, "value"), counted(block.range.size(), "element"), block.info->name,
           with_commas(block.range.size() * block.info->nodes));
    }
    block_ends_.push_back(block.range.end);
  }
  for (Index number = 0; number < std::ssize(blocks_); ++number) {
    if (mode == Load::all || !blocks_[number].info->is_fixed()) load(number);
    classify(blocks_[number]);
    cell_dimension_ = std::max(cell_dimension_, blocks_[number].dimension);
  }
  for (const Range run : cells().runs()) {
    Index next = run.begin;
    for (const Range ghosts : rind_.runs()) {
      if (ghosts.end <= next || ghosts.begin >= run.end) continue;
      core_cells_.add({next, ghosts.begin});
      rind_cells_.add({std::max(next, ghosts.begin), std::min(run.end, ghosts.end)});
      next = ghosts.end;
    }
    core_cells_.add({next, run.end});
  }
}

void Elements::load(Index block_number) {
  Block& block = blocks_[block_number];
  if (!block.values.empty()) return;
  block.values = load_integers(block.section.node(), block.section.connectivity());
  value_count_ += block.values.size();
  if (!block.info->is_fixed()) load_offsets(block);
  check_values(block);
}

void Elements::load_offsets(Block& block) const {
  const Node& node = block.section.node();
  block.offsets = load_integers(node, block.section.offsets());
  const IndexVector& offsets = block.offsets;
  if (offsets.size() != block.range.size() + 1 || offsets[0] != 0 ||
      offsets.back() != block.values.size()) {
    fail(node, "its ElementStartOffset must have {} values, from 0 to {}",
         with_commas(block.range.size() + 1), with_commas(block.values.size()));
  }
  const bool is_mixed = block.info->type == ElementType::MIXED;
  parallel_each(block.range.size(), [&](Index i) {
    const Index start = offsets[i];
    const Index end = offsets[i + 1];
    if (start < 0 || end <= start || end > block.values.size()) {
      fail_at(block.range.begin + i, "has no room between its offsets");
    }
    if (!is_mixed) return;
    const Index code = block.values[start];
    const int nodes =
        is_element_code(code) ? types_[code - static_cast<int>(ElementType::NODE)].nodes : 0;
    if (nodes == 0 || end - start != 1 + nodes) {
      fail_at(block.range.begin + i,
              fmt::format("has the type code {}, which does not fit its {} nodes", code,
                          end - start - 1));
    }
  });
}

void Elements::check_values(const Block& block) const {
  const RangeList numbers(block.range);
  const auto start_of = [&](Index i) {
    return block.offsets.empty() ? i * block.info->nodes : block.offsets[i];
  };
  const auto check_vertices = [&](Index number, const Element& element) {
    for (Index i = 0; i < element.size; ++i) {
      const Index vertex = block.values[element.start + i];
      if (vertex >= 1 && vertex <= vertex_count_) continue;
      fail_at(number, fmt::format("names vertex {}, but the zone has {}", vertex,
                                  with_commas(vertex_count_)));
    }
  };
  const auto check_faces = [&](Index number, const Element& element) {
    for (Index i = 0; i < element.size; ++i) {
      const Index face = block.values[element.start + i];
      if (face == 0 || face < -size() || face > size() ||
          blocks_[block_of(element.face(i))].info->dimension != 2) {
        fail_at(number, fmt::format("names element {} as a face, which is no polygon", face));
      }
    }
  };
  if (block.info->type == ElementType::NFACE_n) return for_each(numbers, check_faces);
  parallel_for(numbers.size(), default_grain, [&](Index begin, Index end) {
    if (all_within(block.values, start_of(begin), start_of(end), vertex_count_)) return;
    visit(numbers, begin, end, check_vertices);
  });
}

void Elements::classify(Block& block) {
  has_type_[static_cast<int>(block.info->type)] = true;
  const Rind rind = block.section.rind();
  if (rind.before[0] + rind.after[0] > block.range.size()) {
    fail(block.section.node(), "has more rind than elements");
  }
  rind_.add({block.range.begin, block.range.begin + rind.before[0]});
  rind_.add({block.range.end - rind.after[0], block.range.end});
  if (block.info->type != ElementType::MIXED)
    return by_dimension_[block.dimension + 1].add(block.range);

  const auto code_at = [&](Index i) { return block.values[block.offsets[i]]; };
  std::vector<Index> changes = parallel_select(
      block.range.size(), [&](Index i) { return i == 0 || code_at(i) != code_at(i - 1); });
  if (changes.size() == 1) block.only_type = in_block(block, block.range.begin).info;
  changes.push_back(block.range.size());
  for (std::size_t run = 0; run + 1 < changes.size(); ++run) {
    const Index first = block.range.begin + changes[run];
    const ElementInfo& info = *in_block(block, first).info;
    has_type_[static_cast<int>(info.type)] = true;
    mixes_dimensions_ = mixes_dimensions_ || (run > 0 && block.dimension != info.dimension);
    block.dimension = std::max(block.dimension, info.dimension);
    by_dimension_[info.dimension + 1].add({first, block.range.begin + changes[run + 1]});
  }
}

const ElementInfo& Elements::side_nodes(const Element& cell, Index side,
                                        std::vector<Index>& vertices) const {
  vertices.clear();
  if (cell.info->is_fixed()) {
    for (const int node : cell.info->sides[side].nodes) vertices.push_back(cell[node]);
    return info_of(cell.info->sides[side].type);
  }
  if (!cell.is_polyhedron()) {
    vertices = {cell[side], cell[(side + 1) % cell.size]};
    return info_of(ElementType::BAR_2);
  }
  const Element face = (*this)[cell.face(side)];
  for (Index i = 0; i < face.corner_count(); ++i) vertices.push_back(face[i]);
  if (cell.is_reversed(side)) std::reverse(vertices.begin() + 1, vertices.end());
  return info_of(ElementType::NGON_n);
}

void Elements::prefetch_faces_after(const Element& cell) const {
  constexpr Index lead = 16;
  const Block& block = blocks_[block_of(cell.face(0))];
  if (block.offsets.empty() || cell.start + cell.size + 2 * lead > cell.values->size()) return;
  for (Index side = 0; side < cell.size; ++side) {
    if (const Index face = cell.face(side + 2 * lead); block.range.contains(face))
      block.offsets.prefetch(face - block.range.begin);
    if (const Index face = cell.face(side + lead); block.range.contains(face))
      block.values.prefetch(block.offsets[face - block.range.begin]);
  }
}

void Elements::vertices_of(const Element& element, std::vector<Index>& vertices) const {
  vertices.clear();
  if (!element.is_polyhedron()) {
    for (Index i = 0; i < element.size; ++i) vertices.push_back(element[i]);
    return;
  }
  for (Index side = 0; side < element.size; ++side) {
    const Element face = (*this)[element.face(side)];
    for (Index i = 0; i < face.size; ++i) vertices.push_back(face[i]);
  }
  make_set(vertices);
}

std::vector<Index> Elements::points_of(Fields fields) const {
  const bool at_vertices = fields.location() == Location::Vertex;
  if (const std::optional<PointSet> points = fields.points())
    return points->flat(at_vertices ? vertex_count_ : size(), fields.node());
  return at_vertices ? RangeList({0, vertex_count_}).numbers() : cells().numbers();
}

void Elements::fail_at(Index number, const std::string& cause) const {
  fail(blocks_[block_of(number)].section.node(), "element {} {}", number + 1, cause);
}

}  // namespace cgnskit
