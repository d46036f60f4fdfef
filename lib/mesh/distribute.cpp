#include "cgnskit/mesh/distribute.hpp"

#include <algorithm>
#include <numeric>

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/index_map.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/section_plans.hpp"

namespace cgnskit {
namespace {

/// For each element, up to two parts; -1 for none.
struct Homes {
  IndexVector first;
  std::vector<std::pair<Index, Index>> second;  ///< the element and the part, ascending
};

void add_sections(Renumbering& plan, const Homes& homes) {
  const Elements& elements = *plan.elements;
  for (NewZone& part : plan.parts) part.sections.clear();
  const std::vector<IndexVector> by_part = group_by(
      elements.size(), std::ssize(plan.parts), elements.size(),
      [&](Index number) { return homes.first[number]; }, std::identity());
  std::vector<std::vector<Index>> repeats(plan.parts.size());
  for (const auto& [number, part] : homes.second) repeats[part].push_back(number);
  std::vector<NewSection> models;
  models.reserve(elements.blocks().size());
  for (Index block = 0; block < std::ssize(elements.blocks()); ++block)
    models.push_back(like_section(elements, block, {}));
  parallel_each(
      std::ssize(plan.parts),
      [&](Index part) {
        IndexVector numbers = by_part[part];
        if (!repeats[part].empty()) {
          const std::vector<Index> own = numbers.to_array().values<Index>();
          std::vector<Index> both;
          std::ranges::merge(own, repeats[part], std::back_inserter(both));
          numbers = IndexVector::of(both);
        }
        for (Index begin = 0; begin < numbers.size();) {
          const Index block = elements.block_of(numbers[begin]);
          const Index end = numbers.find_interval(elements.blocks()[block].range.end - 1) + 1;
          plan.parts[part].sections.emplace_back(models[block]).elements =
              numbers.slice(begin, end - begin);
          begin = end;
        }
      },
      1);
}

/// An edge or a point goes to the first part that has all its vertices.
Index home_by_vertices(const Element& element, const IndexMap& vertices, Loose loose) {
  Index home = -1;
  Index touched = -1;
  vertices.visit(element[0], [&](Index part, Index) {
    bool has_all = home < 0;
    for (Index i = 1; has_all && i < element.size; ++i)
      has_all = vertices.find(element[i], part) >= 0;
    if (has_all) home = part;
    if (touched < 0) touched = part;
  });
  return home >= 0 || loose == Loose::drop ? home : std::max<Index>(touched, 0);
}

IndexMap vertex_map(const Renumbering& plan) {
  std::vector<std::vector<IndexVector>> origins;
  origins.reserve(plan.parts.size());
  for (const NewZone& part : plan.parts) origins.push_back({part.vertices.value()});
  return {plan.elements->vertex_count(), origins};
}

}  // namespace

void collect_vertices(Renumbering& plan, const std::vector<Index>& also) {
  const Elements& elements = *plan.elements;
  const Index count = elements.vertex_count();
  const Index parts = std::ssize(plan.parts);
  parallel_for(parts, piece_count(parts, 16), [&](Index begin, Index end) {
    std::vector<char> is_seen(count);
    for (Index part = begin; part < end; ++part) {
      std::vector<Index> found;
      const auto add = [&](Index vertex) {
        if (std::exchange(is_seen[vertex], 1) == 0) found.push_back(vertex);
      };
      for (const NewSection& section : plan.parts[part].sections) {
        for (Index i = 0; section.type != ElementType::NFACE_n && i < section.elements.size();
             ++i) {
          const Element element = elements[section.elements[i]];
          for (Index node = 0; node < element.size; ++node) add(element[node]);
        }
      }
      if (part == 0) std::ranges::for_each(also, add);
      std::ranges::sort(found);
      for (const Index vertex : found) is_seen[vertex] = 0;
      plan.parts[part].vertices = IndexVector::of(found);
    }
  });
}

Renumbering distribute(const std::shared_ptr<Elements>& shared, const FaceMatch& match,
                       const Partition& partition, Loose loose) {
  const Elements& elements = *shared;
  Renumbering plan{shared, std::vector<NewZone>(partition.parts), {}, {}};
  Homes homes{IndexVector::filled(elements.size(), partition.parts, -1), {}};
  parallel_each(elements.cells().size(),
                [&](Index i) { homes.first.set(elements.cells()[i], partition.part_of[i]); });
  std::vector<Index> homeless;
  std::vector<Index> scratch;
  for (Index position = 0; position < elements.faces().size(); ++position) {
    const Index number = elements.faces()[position];
    const std::array<Side, 2> sides = {match.parent(position, 0), match.parent(position, 1)};
    if (!sides[0]) {
      homeless.push_back(number);
      continue;
    }
    const std::array<Index, 2> parts = {homes.first[sides[0].cell],
                                        homes.first[sides[sides[1] ? 1 : 0].cell]};
    homes.first.set(number, parts[0]);
    if (parts[0] == parts[1]) continue;
    if (parts[1] >= 0) homes.second.emplace_back(number, parts[1]);
    const Index entered =
        parts[points_outward(elements, elements[number], sides[0], scratch) ? 1 : 0];
    if (entered >= 0) plan.parts[entered].turned.push_back(number);
  }
  for (int dimension = 0; dimension + 1 < elements.cell_dimension(); ++dimension) {
    for (Index i = 0; i < elements.of_dimension(dimension).size(); ++i)
      homeless.push_back(elements.of_dimension(dimension)[i]);
  }
  add_sections(plan, homes);
  collect_vertices(plan);

  const IndexMap vertices = vertex_map(plan);
  const std::vector<Index> unused =
      loose == Loose::drop ? std::vector<Index>()
                           : parallel_select(elements.vertex_count(), [&](Index vertex) {
                               bool is_used = false;
                               vertices.visit(vertex, [&](Index, Index) { is_used = true; });
                               return !is_used;
                             });
  for (const Index number : homeless)
    homes.first.set(number, home_by_vertices(elements[number], vertices, loose));
  if (!homeless.empty()) add_sections(plan, homes);
  if (!homeless.empty() || !unused.empty()) collect_vertices(plan, unused);
  return plan;
}

}  // namespace cgnskit
