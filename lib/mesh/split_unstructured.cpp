#include <algorithm>
#include <atomic>
#include <map>

#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/connect.hpp"
#include "cgnskit/mesh/distribute.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/index_map.hpp"
#include "cgnskit/mesh/join_writer.hpp"
#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/mesh/split_parts.hpp"

namespace cgnskit {
namespace {

/// For each pair of parts, the lower first, the new indices of what they share.
using Shared = std::map<std::pair<Index, Index>, std::vector<std::pair<Index, Index>>>;

Shared shared_by_parts(const Renumbering& plan, bool faces) {
  std::vector<std::vector<IndexVector>> origins(plan.parts.size());
  for (std::size_t part = 0; part < origins.size(); ++part) {
    if (!faces) origins[part].push_back(plan.parts[part].vertices.value());
    for (const NewSection& section : faces ? plan.parts[part].sections : std::vector<NewSection>())
      origins[part].push_back(section.elements);
  }
  const Index count = faces ? plan.elements->size() : plan.elements->vertex_count();
  const IndexMap map(count, origins);
  Shared shared;
  std::vector<std::pair<Index, Index>> places;
  for (Index old = 0; old < count; ++old) {
    places.clear();
    map.visit(old, [&](Index part, Index index) {
      for (const auto& [earlier, there] : places)
        shared[{earlier, part}].emplace_back(there, index);
      places.emplace_back(part, index);
    });
  }
  return shared;
}

/// A match that is limited to the face elements and the vertices that several parts have.
FaceMatch match_at_cuts(const Elements& elements, const Partition& partition) {
  std::vector<std::uint8_t> is_shared(elements.vertex_count());
  std::vector<Index> user(elements.vertex_count(), -1);
  parallel_for(elements.cells().size(), default_grain, [&](Index begin, Index end) {
    std::vector<Index> vertices;
    elements.visit(elements.cells(), begin, end, [&](Index, const Element& cell) {
      const Index part = partition.part_of[begin++];
      const auto use = [&](Index vertex) {
        const std::atomic_ref first(user[vertex]);
        Index known = first.load(std::memory_order_relaxed);
        if (known == part || (known < 0 && first.compare_exchange_strong(known, part))) return;
        if (known != part) std::atomic_ref(is_shared[vertex]).store(1, std::memory_order_relaxed);
      };
      if (cell.is_polyhedron()) {
        elements.vertices_of(cell, vertices);
        std::ranges::for_each(vertices, use);
      } else {
        for (Index i = 0; i < cell.corner_count(); ++i) use(cell[i]);
      }
    });
  });
  FaceMatch match(elements, std::move(is_shared));
  match.require_manifold(elements);
  return match;
}

/// Every face between two parts, seen from the cell with the lower number.
std::vector<Side> cut_sides(const Elements& elements, const FaceMatch& at_cuts,
                            const Partition& partition) {
  const auto part_of = [&](Side side) {
    return partition.part_of[elements.cells().position_of(side.cell)];
  };
  std::vector<Side> cut;
  for (const auto& [low, high] : at_cuts.pairs()) {
    if (part_of(low) != part_of(high)) cut.push_back(low);
  }
  return cut;
}

void add_interface_elements(const Elements& elements, const FaceMatch& match,
                            const std::vector<Side>& cut) {
  std::vector<Side> present;
  for (Index position = 0; position < elements.faces().size(); ++position)
    present.push_back(match.parent(position, 0));
  make_set(present);
  std::map<ElementType, std::vector<Index>> by_type;
  std::vector<Index> nodes;
  for (const Side side : cut) {
    if (std::ranges::binary_search(present, side)) continue;
    std::vector<Index>& connectivity =
        by_type[elements.side_nodes(elements[side.cell], side.side, nodes).type];
    for (const Index vertex : nodes) connectivity.push_back(vertex + 1);
  }
  NameScope names(elements.zone().node());
  Index next = elements.size();
  for (auto& [type, connectivity] : by_type) {
    next = append_section(elements.zone(), names, std::string(interface_section),
                          by_type.size() > 1 ? "_" + info_of(type).name : "", type,
                          Array::of_indices(std::move(connectivity)), next)
               .end;
  }
}

/// True if a BC's vertices would take in a face of a cut, which would then pass for boundary.
bool blurs_vertex_bc(const Elements& elements, const std::vector<Side>& cut) {
  std::vector<Index> nodes;
  return std::ranges::any_of(elements.zone().bcs(), [&](Bc bc) {
    if (bc.location() != Location::Vertex) return false;
    std::vector<char> has(elements.vertex_count());
    for (const Index vertex : bc.points().flat(elements.vertex_count(), bc.node())) has[vertex] = 1;
    return std::ranges::any_of(cut, [&](Side side) {
      const ElementInfo& type = elements.side_nodes(elements[side.cell], side.side, nodes);
      if (type.is_fixed()) nodes.resize(type.corners);
      return std::ranges::all_of(nodes, [&](Index vertex) { return has[vertex] != 0; });
    });
  });
}

/// `count` is the number of parts if the options go by size; regions put their names in `names`.
Partition partition_zone(const Elements& elements, Index count, const SplitOptions& options,
                         std::vector<std::string>& names) {
  if (options.by == SplitOptions::By::region) return partition_by_region(elements, names);
  if (options.by == SplitOptions::By::component) return partition_by_component(elements);
  if (options.along_curve) return partition_by_curve(elements, count);
  return partition_by_graph(elements, count,
                            options.max_cells > 0 ? options.max_cells : elements.cells().size());
}

struct Cutting {
  std::vector<std::string> names;
  Shared shared;
  Location location;
};

}  // namespace

void split_unstructured(const std::vector<Zone>& zones, const std::vector<Index>& counts,
                        const SplitOptions& options, SplitParts& parts, Reporter& report) {
  using enum SplitOptions::By;
  std::vector<Zone> chosen;
  for (std::size_t i = 0; i < zones.size(); ++i) {
    if (options.by != size || counts[i] > 1) chosen.push_back(zones[i]);
  }
  strip_rind_loudly(chosen, "the parts of a zone have no place for it", report);
  if (!chosen.empty()) complete_joins(chosen[0].base().zones());

  // Whatever changes a zone comes first, since a renumbering also rewrites its neighbours' joins.
  std::vector<Renumbering> plans;
  std::vector<Cutting> cuttings;
  for (std::size_t i = 0; i < zones.size(); ++i) {
    if (options.by == size && counts[i] == 1) continue;
    auto elements = std::make_shared<Elements>(zones[i]);
    std::vector<std::string> names;
    const Partition partition = partition_zone(*elements, counts[i], options, names);
    if (partition.parts < 2) continue;
    FaceMatch match = match_at_cuts(*elements, partition);
    std::vector<Side> cut = cut_sides(*elements, match, partition);
    parts.cut_faces += std::ssize(cut);
    const auto reload = [&] {  // cells keep their order, and so the partition holds
      elements = std::make_shared<Elements>(zones[i]);
      match = match_at_cuts(*elements, partition);
      cut = cut_sides(*elements, match, partition);
    };
    if (elements->cell_dimension() > 1 && blurs_vertex_bc(*elements, cut)) {
      add_boundary({zones[i]}, {{}, {}, false}, report);
      reload();
    }
    const bool joins_faces = options.joins_faces && elements->cell_dimension() > 1;
    if (joins_faces) {
      add_interface_elements(*elements, match, cut);
      reload();
    }
    Renumbering& plan = plans.emplace_back(distribute(elements, match, partition, Loose::keep));
    Cutting& cutting = cuttings.emplace_back();
    names.resize(partition.parts);
    cutting.names = parts.add(zones[i], std::move(names));
    for (Index part = 0; part < partition.parts; ++part)
      plan.parts[part].name = cutting.names[part];
    cutting.shared = shared_by_parts(plan, joins_faces);
    cutting.location = joins_faces ? Location::FaceCenter : Location::Vertex;
  }
  renumber(std::move(plans), report);
  parts.find_parts();
  JoinWriter writer;
  for (const Cutting& cutting : cuttings) {
    for (const auto& [between, pairs] : cutting.shared) {
      writer.add(parts.at(cutting.names[between.first]), parts.at(cutting.names[between.second]),
                 cutting.location, pairs);
    }
  }
}

}  // namespace cgnskit
