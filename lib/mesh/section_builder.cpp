#include "cgnskit/mesh/section_builder.hpp"

#include <algorithm>

#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/row_array.hpp"

namespace cgnskit {
namespace {

using MappingPtr = std::shared_ptr<const Mapping>;

/// Calls `visit(number, element)` for entries [begin, end) of `numbers`.
template <class Visit>
void visit_listed(const Elements& elements, const IndexVector& numbers, Index begin, Index end,
                  const Visit& visit) {
  const Elements::Block* block = elements.blocks().data();
  for (Index i = begin; i < end; ++i) {
    const Index number = numbers[i];
    if (!block->range.contains(number)) block = &elements.blocks()[elements.block_of(number)];
    visit(number, elements.in_block(*block, number));
  }
}

/// The connectivity of a whole old section of a fixed type, streamed through the vertex map.
Array mapped_connectivity(const MappingPtr& mapping, Index part, const Elements::Block& block) {
  const Array stored =
      block.values.empty() ? block.section.connectivity() : block.values.to_array();
  if (mapping->vertices.is_identity()) return stored;
  const Index count = mapping->plan.elements->vertex_count();
  const auto fill = [=, path = block.section.node().path()]<class T>(Index first,
                                                                     std::span<T> out) {
    stored.read(first, out);
    const IndexMap& vertices = mapping->vertices;
    for (T& vertex : out) {
      if (vertex < 1 || vertex > count)
        fail("{}: names vertex {}, but the zone has {}", path, vertex, count);
      vertex = static_cast<T>(vertices.find(vertex - 1, part) + 1);
    }
  };
  return index_type_for(count) == DataType::I4
             ? Array::generate<std::int32_t>({stored.size()}, fill)
             : Array::generate<std::int64_t>({stored.size()}, fill);
}

/// True for a whole old section of polygons in which nothing changes.
bool keeps_polygons(const Mapping& mapping, Index part, const NewSection& section) {
  return section.block >= 0 && section.type == ElementType::NGON_n &&
         mapping.plan.elements->blocks()[section.block].info->type == section.type &&
         section.connectivity.empty() && mapping.vertices.is_identity() &&
         mapping.plan.parts[part].turned.empty();
}

IndexVector offsets_of(const Elements& elements, const NewSection& section) {
  const Index count = section.elements.size();
  IndexVector offsets(count + 1, count + elements.value_count());
  const Index extra = section.type == ElementType::MIXED ? 1 : 0;
  parallel_for(count, default_grain, [&](Index begin, Index end) {
    visit_listed(elements, section.elements, begin, end, [&](Index, const Element& element) {
      offsets.set(begin++, element.size + extra);
    });
  });
  offsets.set(count, 0);
  offsets.exclusive_scan();
  return offsets;
}

Array polyhedron_connectivity(const MappingPtr& mapping, Index part, const IndexVector& numbers,
                              const Rows& rows) {
  return generate_rows(
      rows, mapping->plan.elements->size(), [=](Index begin, Index end, auto& out) {
        const std::vector<Index>& turned = mapping->plan.parts[part].turned;
        visit_listed(*mapping->plan.elements, numbers, begin, end, [&](Index, const Element& cell) {
          for (Index side = 0; side < cell.size; ++side) {
            const Index face = cell.face(side);
            const bool flips = std::ranges::binary_search(turned, face) ||
                               std::ranges::binary_search(mapping->reversed, face);
            const Index number = mapping->elements.find(face, part) + 1;
            out(cell.is_reversed(side) != flips ? -number : number);
          }
        });
      });
}

Array vertex_connectivity(const MappingPtr& mapping, Index part, const NewSection& section,
                          const Rows& rows) {
  const bool is_mixed = section.type == ElementType::MIXED;
  const Index fixed_size = rows.length;
  const auto write = [=, numbers = section.elements](Index begin, Index end, auto& out) {
    const std::vector<Index>& turned = mapping->plan.parts[part].turned;
    const IndexMap& vertices = mapping->vertices;
    if (turned.empty() && vertices.is_identity()) {
      return visit_listed(
          *mapping->plan.elements, numbers, begin, end, [&](Index, const Element& element) {
            if (is_mixed) out(static_cast<Index>(element.type()));
            for (Index i = 0, size = fixed_size > 0 ? fixed_size : element.size; i < size; ++i)
              out(element[i] + 1);
          });
    }
    visit_listed(*mapping->plan.elements, numbers, begin, end,
                 [&](Index number, const Element& element) {
                   if (is_mixed) out(static_cast<Index>(element.type()));
                   const Index size = fixed_size > 0 ? fixed_size : element.size;
                   if (turned.empty() || !std::ranges::binary_search(turned, number)) {
                     for (Index i = 0; i < size; ++i) out(vertices.find(element[i], part) + 1);
                     return;
                   }
                   for (Index i = 0; i < size; ++i)
                     out(vertices.find(element[element.flipped_node(i)], part) + 1);
                 });
  };
  return generate_rows(rows, mapping->plan.elements->vertex_count(), write);
}

/// ParentElements and their positions, if every element of the section had parents.
void carry_parents(const Mapping& mapping, Index part, const NewSection& plan, Section section) {
  const Elements& elements = *mapping.plan.elements;
  const Index count = plan.elements.size();
  if (plan.elements[0] < 0 ||
      elements.blocks()[elements.block_of(plan.elements[0])].section.parents().empty())
    return;
  const IndexVector parents(2 * count, elements.size());
  const IndexVector positions(2 * count, 0);
  bool has_positions = true;
  for (Index i = 0; i < count; ++i) {
    if (plan.elements[i] < 0) return;
    const Index block = elements.block_of(plan.elements[i]);
    const auto& [old_parents, old_positions] = mapping.parents[block];
    if (old_parents.empty()) return;
    has_positions = has_positions && !old_positions.empty();
    const Range range = elements.blocks()[block].range;
    std::array<std::pair<Index, Index>, 2> cells{};
    for (int which = 0; which < 2; ++which) {
      const Index at = plan.elements[i] - range.begin + which * range.size();
      if (old_parents[at] < 0 || old_parents[at] > elements.size()) {
        elements.fail_at(plan.elements[i],
                         fmt::format("has the parent {}, which is no element", old_parents[at]));
      }
      const Index cell =
          old_parents[at] == 0 ? 0 : mapping.elements.find(old_parents[at] - 1, part) + 1;
      cells[which] = {cell, has_positions && cell > 0 ? old_positions[at] : 0};
    }
    if (cells[0].first == 0 && old_parents[plan.elements[i] - range.begin] != 0)
      std::swap(cells[0], cells[1]);
    for (int which = 0; which < 2; ++which) {
      parents.set(i + which * count, cells[which].first);
      positions.set(i + which * count, cells[which].second);
    }
  }
  section.set_parents(parents.to_array(), has_positions ? positions.to_array() : Array());
}

/// The number of elements at the front that were marked as boundary, if no later one was.
Index sorted_boundary_size(const Elements& elements, const IndexVector& numbers) {
  Index size = 0;
  for (Index i = 0; i < numbers.size() && numbers[i] >= 0; ++i) {
    const Elements::Block& block = elements.blocks()[elements.block_of(numbers[i])];
    if (block.boundary_size <= 0) return 0;
    if (numbers[i] - block.range.begin < block.boundary_size && size++ != i) return 0;
  }
  return size;
}

Rind rind_of(const Elements& elements, const IndexVector& numbers) {
  Rind rind;
  const auto is_rind = [&](Index i) { return elements.rind().contains(numbers[i]); };
  while (rind.after[0] < numbers.size() && is_rind(numbers.size() - 1 - rind.after[0]))
    ++rind.after[0];
  while (rind.before[0] + rind.after[0] < numbers.size() && is_rind(rind.before[0]))
    ++rind.before[0];
  return rind;
}

}  // namespace

Node build_section(const MappingPtr& mapping, Index part, const NewSection& plan, Index first,
                   NameScope& names) {
  const Elements& elements = *mapping->plan.elements;
  const ElementInfo& info = info_of(plan.type);
  const Index count = plan.elements.size();
  Array connectivity = plan.connectivity;
  Array offsets = plan.offsets;
  if (is_streamed(mapping->plan, part, plan)) {
    connectivity = mapped_connectivity(mapping, part, elements.blocks()[plan.block]);
  } else if (keeps_polygons(*mapping, part, plan)) {
    connectivity = elements.blocks()[plan.block].values.to_array();
    offsets = elements.blocks()[plan.block].offsets.to_array();
  } else if (connectivity.empty()) {
    const Rows rows =
        info.is_fixed() ? Rows::fixed(count, info.nodes) : Rows::ragged(offsets_of(elements, plan));
    connectivity = plan.type == ElementType::NFACE_n
                       ? polyhedron_connectivity(mapping, part, plan.elements, rows)
                       : vertex_connectivity(mapping, part, plan, rows);
    if (!info.is_fixed()) offsets = rows.offsets.to_array();
  }
  Node node = Section::make("", plan.type, {first, first + count}, connectivity, offsets);
  const Section section(node);
  section.set_type(plan.type, plan.boundary_size ? *plan.boundary_size
                                                 : sorted_boundary_size(elements, plan.elements));
  rind_of(elements, plan.elements).write(node, 1);
  carry_parents(*mapping, part, plan, section);
  for (const Node& child : plan.extras.children()) node.add(child);
  name_section(section, names, plan.name, plan.suffix);
  return node;
}

bool is_streamed(const Renumbering& plan, Index part, const NewSection& section) {
  return section.block >= 0 && info_of(section.type).is_fixed() && section.connectivity.empty() &&
         plan.parts[part].turned.empty();
}

}  // namespace cgnskit
