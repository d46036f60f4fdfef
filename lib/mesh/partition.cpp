#include "cgnskit/mesh/partition.hpp"

#include <metis.h>

#include <algorithm>
#include <map>

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/measure.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

constexpr int curve_bits = 21;
constexpr Index batch = 64;
using Batch = std::array<std::array<std::uint32_t, batch>, 3>;

std::uint64_t spread_to_every_third_bit(std::uint64_t bits) {
  bits = (bits | bits << 32) & 0x001F00000000FFFF;
  bits = (bits | bits << 16) & 0x001F0000FF0000FF;
  bits = (bits | bits << 8) & 0x100F00F00F00F00F;
  bits = (bits | bits << 4) & 0x10C30C30C30C30C3;
  return (bits | bits << 2) & 0x1249249249249249;
}

/// Undoes, level by level, the turns and reflections of the curve, so that the interleaved bits of
/// the result are the Gray code of the distance along it. Without branches, it vectorises.
void untwist(Batch& points) {
  for (int level = curve_bits - 1; level > 0; --level) {
    const std::uint32_t below = (1U << level) - 1;
    for (int axis = 0; axis < 3; ++axis) {
      for (Index i = 0; i < batch; ++i) {
        const std::uint32_t is_set = 0 - (points[axis][i] >> level & 1);
        const std::uint32_t swapped = (points[0][i] ^ points[axis][i]) & below & ~is_set;
        points[axis][i] ^= swapped;
        points[0][i] ^= swapped ^ (below & is_set);
      }
    }
  }
}

std::uint64_t curve_distance(const Batch& untwisted, Index i) {
  std::uint64_t code = 0;
  for (const auto& axis : untwisted) code = code << 1 | spread_to_every_third_bit(axis[i]);
  for (int shift = 1; shift < 64; shift *= 2) code ^= code >> shift;
  return code;
}

using Keyed = std::pair<std::uint64_t, Index>;

Buffer<std::uint64_t> curve_keys(const Elements& elements) {
  const Points points = load_points(elements.zone());
  Bounds bounds;
  for (const Vec3& point : points) bounds.add(point);
  const Vec3 size = bounds.high - bounds.low;
  const double steps = (1 << curve_bits) - 1;
  const double scale = steps / std::max({size.x, size.y, size.z, 1e-300});
  Buffer<std::uint64_t> keys(elements.cells().size());
  parallel_for(std::ssize(keys), default_grain, [&](Index begin, Index end) {
    for (; begin < end; begin += batch) {
      Batch places{};
      Index count = 0;
      elements.visit(
          elements.cells(), begin, std::min(end, begin + batch), [&](Index, const Element& cell) {
            const Vec3 place = (centre_of(elements, points, cell) - bounds.low) * scale;
            for (int axis = 0; axis < 3; ++axis)
              places[axis][count] =
                  place[axis] > 0 ? static_cast<std::uint32_t>(std::min(place[axis], steps)) : 0;
            ++count;
          });
      untwist(places);
      for (Index i = 0; i < count; ++i) keys[begin + i] = curve_distance(places, i);
    }
  });
  return keys;
}

/// Assigns parts [first, end) their share of `cells`, selecting rather than sorting.
void cut_curve(std::span<Keyed> cells, Index first, Index end, const Partition& partition) {
  const auto start_of = [&](Index part) {
    return static_cast<Index>(static_cast<__int128_t>(part) * partition.part_of.size() /
                              partition.parts);
  };
  if (end - first == 1) {
    for (const Keyed& cell : cells) partition.part_of.set(cell.second, first);
    return;
  }
  const Index middle = (first + end) / 2;
  const Index count = start_of(middle) - start_of(first);
  std::nth_element(cells.begin(), cells.begin() + count, cells.end());
  parallel_each(
      2,
      [&](Index half) {
        cut_curve(half == 0 ? cells.first(count) : cells.subspan(count), half == 0 ? first : middle,
                  half == 0 ? middle : end, partition);
      },
      std::ssize(cells) > default_grain ? 1 : 2);
}

struct Graph {
  Buffer<idx_t> starts;
  Buffer<idx_t> neighbours;
};

Graph cell_graph(const Elements& elements) {
  const FaceMatch match(elements, FaceMatch::Scope::neighbours);
  match.require_manifold(elements);
  const Index count = elements.cells().size();
  if (match.first_slot(count) > std::numeric_limits<idx_t>::max()) {
    fail(elements.zone().node(), "has more faces than this METIS can count; use --method hilbert");
  }
  Graph graph{Buffer<idx_t>(count + 1), Buffer<idx_t>(match.first_slot(count))};
  idx_t* next = graph.neighbours.data();
  for (Index cell = 0; cell < count; ++cell) {
    idx_t* const first = next;
    graph.starts[cell] = static_cast<idx_t>(next - graph.neighbours.data());
    for (Index slot = match.first_slot(cell); slot < match.first_slot(cell + 1); ++slot) {
      const Side side = match.neighbour(slot);
      const auto other = static_cast<idx_t>(side ? elements.cells().position_of(side.cell) : cell);
      if (other != cell && std::find(first, next, other) == next) *next++ = other;
    }
  }
  graph.starts[count] = static_cast<idx_t>(next - graph.neighbours.data());
  return graph;
}

/// METIS bounds only the largest part, and not even that for small ones.
void even_out(const Graph& graph, Buffer<idx_t>& part_of, Index parts, Index most_cells) {
  const Index count = std::ssize(part_of);
  const Index least = std::min(count / parts, (96 * count + 100 * parts - 1) / (100 * parts));
  const Index most =
      std::max(piece_count(count, parts), std::min(most_cells, 104 * count / (100 * parts)));
  std::vector<Index> sizes(parts);
  for (const idx_t part : part_of) ++sizes[part];
  const auto is_even = [&] {
    return std::ranges::min(sizes) >= least && std::ranges::max(sizes) <= most;
  };
  const auto move = [&](Index cell, Index to) {
    --sizes[part_of[cell]];
    ++sizes[to];
    part_of[cell] = static_cast<idx_t>(to);
  };
  for (int round = 0; round < 8 && !is_even(); ++round) {  // across the cuts first
    for (Index cell = 0; cell < count; ++cell) {
      for (idx_t at = graph.starts[cell]; at < graph.starts[cell + 1]; ++at) {
        const Index own = sizes[part_of[cell]];
        const idx_t to = part_of[graph.neighbours[at]];
        if (own > sizes[to] + 1 && (own > most || sizes[to] < least)) move(cell, to);
      }
    }
  }
  for (const auto& [giving, taking] :
       {std::pair(most, least), std::pair(least, least), std::pair(most, most)}) {
    Index to = 0;
    for (Index cell = 0; cell < count; ++cell) {
      while (to < parts && sizes[to] >= taking) ++to;
      if (to < parts && sizes[part_of[cell]] > giving) move(cell, to);
    }
  }
}

}  // namespace

Partition partition_by_curve(const Elements& elements, Index parts) {
  const Buffer<std::uint64_t> keys = curve_keys(elements);
  Buffer<Keyed> cells(keys.size());
  parallel_each(std::ssize(keys), [&](Index i) { cells[i] = {keys[i], i}; });
  Partition partition{parts, IndexVector(std::ssize(keys), parts)};
  cut_curve(cells, 0, parts, partition);
  return partition;
}

Partition partition_by_graph(const Elements& elements, Index parts, Index most_cells) {
  const Index count = elements.cells().size();
  // With only a few cells to a part, METIS fails and says so on standard output.
  constexpr Index fewest_per_part = 8;
  if (parts == 1 || count < fewest_per_part * parts) return partition_by_curve(elements, parts);
  Graph graph = cell_graph(elements);
  std::array<idx_t, METIS_NOPTIONS> settings{};
  METIS_SetDefaultOptions(settings.data());
  settings[METIS_OPTION_SEED] = 1;
  auto vertices = static_cast<idx_t>(count);
  auto wanted = static_cast<idx_t>(parts);
  idx_t constraints = 1;
  idx_t cut = 0;
  Buffer<idx_t> part_of(count);
  const int status = METIS_PartGraphKway(
      &vertices, &constraints, graph.starts.data(), graph.neighbours.data(), nullptr, nullptr,
      nullptr, &wanted, nullptr, nullptr, settings.data(), &cut, part_of.data());
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK)
    fail(elements.zone().node(), "METIS cannot partition it; use --method hilbert");
  even_out(graph, part_of, parts, most_cells);
  return {parts, IndexVector::load(Array::of(std::move(part_of)))};
}

Partition partition_by_component(const Elements& elements) {
  const FaceMatch match(elements, FaceMatch::Scope::neighbours);
  const RangeList& cells = elements.cells();
  DisjointSets sets(cells.size());
  for (Index cell = 0; cell < cells.size(); ++cell) {
    for (Index slot = match.first_slot(cell); slot < match.first_slot(cell + 1); ++slot) {
      if (const Side side = match.neighbour(slot)) sets.unite(cell, cells.position_of(side.cell));
    }
  }
  for (const FaceMatch::Crowded& branch : match.crowded())
    sets.unite(cells.position_of(branch.side.cell), cells.position_of(branch.first_cell));
  const DisjointSets::Numbering components = std::move(sets).number();
  return {components.least.size(), components.set_of};
}

Partition partition_by_region(const Elements& elements, std::vector<std::string>& names) {
  std::map<std::string, Index> numbers;
  std::vector<Index> region_of_block;
  for (const Elements::Block& block : elements.blocks()) {
    const bool has_cells = block.dimension == elements.cell_dimension();
    if (has_cells && numbers.try_emplace(group_name(block.section), std::ssize(names)).second)
      names.push_back(group_name(block.section));
    region_of_block.push_back(has_cells ? numbers[group_name(block.section)] : -1);
  }
  Partition partition{std::ssize(names), IndexVector(elements.cells().size(), std::ssize(names))};
  parallel_each(elements.cells().size(), [&](Index i) {
    partition.part_of.set(i, region_of_block[elements.block_of(elements.cells()[i])]);
  });
  return partition;
}

}  // namespace cgnskit
