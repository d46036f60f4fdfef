#include "cgnskit/report/check_cells.hpp"

#include <algorithm>
#include <bit>
#include <mutex>

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

enum class Fault : char { none, inverted, flat, collapsed };

/// A cell is flat if its size is lost in the rounding of its own extent.
Fault fault_of(double measure, const Bounds& box, int dimension) {
  const Vec3 size = box.empty() ? Vec3{} : box.high - box.low;
  const double extent = dimension == 3   ? size.x * size.y * size.z
                        : dimension == 2 ? size.x * size.y + size.y * size.z + size.z * size.x
                                         : 0;
  if (std::abs(measure) <= 1e-15 * extent) return Fault::flat;
  return measure < 0 ? Fault::inverted : Fault::none;
}

void check_coordinates(Zone zone, const Points& points, Findings& findings) {
  const std::vector<Index> bad = parallel_select(std::ssize(points), [&](Index i) {
    return !std::isfinite(points[i].x) || !std::isfinite(points[i].y) ||
           !std::isfinite(points[i].z);
  });
  if (bad.empty()) return;
  findings.error("finite", zone.grid().node(),
                 fmt::format("{} coordinates that are not finite numbers, such as vertex {}",
                             counted(std::ssize(bad), "vertex has", "vertices have"), bad[0] + 1),
                 std::ssize(bad));
}

void check_block(Zone zone, Findings& findings) {
  const Block block(zone);
  const Points points = load_points(zone);
  check_coordinates(zone, points, findings);
  const Rind rind = zone.grid().rind();
  const Ijk stored = rind.around(block.vertices());
  const ElementInfo& type = block.cell_type();
  const bool has_inside = block.rank() > 1 && block.rank() == zone.base().physical_dimension();
  Buffer<Fault> faults(volume_of(block.cells()));
  parallel_each(std::ssize(faults), [&](Index cell) {
    const Index first =
        flat_index(point_at(cell, block.cells()), stored) + flat_index(rind.before, stored);
    std::array<Vec3, 8> corners{};
    Bounds box;
    for (int i = 0; i < type.nodes; ++i)
      box.add(corners[i] = points[first + flat_index({type.lattice[i][0], type.lattice[i][1],
                                                      type.lattice[i][2]},
                                                     stored)]);
    const double unsigned_measure = block.rank() == 1
                                        ? box.diagonal()
                                        : norm(area_vector(4, [&](Index i) { return corners[i]; }));
    faults[cell] =
        fault_of(has_inside ? corner_measure(type, corners) : unsigned_measure, box, block.rank());
  });
  const auto say = [&](Fault fault, std::string_view what) {
    const Index count = std::ranges::count(faults, fault);
    return std::pair(
        count, fmt::format("{} {}, such as cell {}", counted(count, "cell is", "cells are"), what,
                           to_string(point_at(std::ranges::find(faults, fault) - faults.begin(),
                                              block.cells()),
                                     block.rank())));
  };
  if (const auto [count, message] = say(Fault::flat, "degenerate, without any size"); count > 0)
    findings.error("degenerate", zone.node(), message, count);
  const Index inverted = std::ranges::count(faults, Fault::inverted);
  const Index upright = std::ranges::count(faults, Fault::none);
  if (inverted > upright)
    findings.warning("left-handed", zone.node(),
                     "the block is left-handed, so its cells are inverted", inverted,
                     "cgns-boundary --orient");
  if (inverted > 0 && upright > 0) {
    findings.error(
        "inverted", zone.node(),
        say(inverted > upright ? Fault::none : Fault::inverted, "inverted against the rest").second,
        std::min(inverted, upright));
  }
}

class ElementChecker {
 public:
  ElementChecker(Zone zone, Findings& findings)
      : zone_(zone), elements_(zone), findings_(findings) {}

  Skin run() {
    if (elements_.core_cells().size() != zone_.cell_count()) {
      findings_.error("cell-count", zone_.node(),
                      fmt::format("says that it has {}, but its sections hold {}",
                                  counted(zone_.cell_count(), "cell"),
                                  with_commas(elements_.core_cells().size())),
                      1, "cgns-elements");
    }
    check_shapes();
    check_repeats();
    check_unused();
    const FaceMatch match(elements_, FaceMatch::Scope::exterior);
    if (!match.crowded().empty()) {
      std::vector<Index> cells;
      for (const FaceMatch::Crowded& face : match.crowded()) cells.push_back(face.side.cell);
      say(elements_.cell_dimension() == zone_.base().physical_dimension(), "three-cells", cells,
          "is a third cell at a face", "are third cells at a face");
    }
    check_faces(match);
    for (const Elements::Block& block : elements_.blocks()) check_parents(block, match);
    if (elements_.is_polyhedral()) check_closed();
    return {elements_, match,
            zone_.joins().empty() ? Skin::Detail::topology : Skin::Detail::geometry};
  }

 private:
  /// One finding for each section that has some of the ascending `numbers`.
  void say(bool is_error, std::string_view rule, const std::vector<Index>& numbers,
           std::string_view one, std::string_view many, std::string_view remedy = {}) {
    for (auto first = numbers.begin(); first != numbers.end();) {
      const Elements::Block& block = elements_.blocks()[elements_.block_of(*first)];
      const auto end = std::lower_bound(first, numbers.end(), block.range.end);
      const std::string message = end - first == 1
                                      ? fmt::format("1 element {}: element {}", one, *first + 1)
                                      : fmt::format("{} elements {}, such as element {}",
                                                    with_commas(end - first), many, *first + 1);
      (findings_.*(is_error ? &Findings::error : &Findings::warning))(rule, block.section.node(),
                                                                      message, end - first, remedy);
      first = end;
    }
  }

  void check_shapes() {
    const Points points = load_points(zone_);
    check_coordinates(zone_, points, findings_);
    const int dimension = elements_.cell_dimension();
    const bool is_flat = zone_.base().physical_dimension() == 2;
    Buffer<Fault> faults(elements_.size(), Fault::none);
    elements_.for_each(
        dimension == 0 ? RangeList() : elements_.cells(), [&](Index number, const Element& cell) {
          Bounds box;
          bool repeats = false;
          for (Index i = 0; !cell.is_polyhedron() && i < cell.corner_count(); ++i) {
            box.add(points[cell[i]]);
            for (Index k = std::max<Index>(i - 8, 0); k < i; ++k) repeats |= cell[i] == cell[k];
          }
          faults[number] = fault_of(measure_of(elements_, points, cell, is_flat), box, dimension);
          if (repeats && faults[number] == Fault::none)
            faults[number] = cell.corner_count() == dimension + 1 ? Fault::flat : Fault::collapsed;
        });
    const auto with = [&](Fault fault) {
      return parallel_select(elements_.size(),
                             [&](Index number) { return faults[number] == fault; });
    };
    const std::vector<Index> inverted = with(Fault::inverted);
    // A plane mesh that runs clockwise throughout is only seen from behind.
    say(dimension == 3 || std::ssize(inverted) < elements_.cells().size(), "inverted", inverted,
        "is inverted", "are inverted",
        elements_.is_polyhedral() ? "cgns-elements --to polyhedral --orient"
                                  : "cgns-elements --orient");
    say(true, "degenerate", with(Fault::flat), "is degenerate, without any size",
        "are degenerate, without any size");
    say(false, "degenerate", with(Fault::collapsed), "is degenerate and names a vertex twice",
        "are degenerate and name a vertex twice", "cgns-merge");
  }

  void check_repeats() {
    const RangeList& cells = elements_.cells();
    Buffer<std::uint64_t> hashes(cells.size());
    parallel_for(cells.size(), default_grain, [&](Index begin, Index end) {
      elements_.visit(cells, begin, end, [&](Index, const Element& cell) {
        std::uint64_t hash = 0;
        for (Index i = 0; i < cell.corner_count(); ++i) {
          const std::uint64_t mixed =
              (1 + (cell.is_polyhedron() ? cell.face(i) : cell[i])) * 0x9E3779B97F4A7C15;
          hash += (mixed ^ mixed >> 29) * (mixed ^ 0xBF58476D1CE4E5B9) ^ mixed >> 32;
        }
        hashes[begin++] = hash;
      });
    });
    constexpr Index buckets = 256;
    const std::vector<IndexVector> lists = group_by(
        cells.size(), buckets, cells.size(),
        [&](Index i) { return static_cast<Index>(hashes[i] >> 56); }, std::identity());
    std::vector<Index> repeats = parallel_collect<Index>(
        buckets,
        [&](Index begin, Index end, auto& found) {
          for (const IndexVector& list : std::span(lists).subspan(begin, end - begin)) {
            std::vector<std::uint64_t> table(
                std::bit_ceil(static_cast<std::size_t>(2 * list.size() + 1)));
            for (Index i = 0; i < list.size(); ++i) {
              const std::uint64_t hash = hashes[list[i]] | 1;
              std::size_t place = hash >> 8;
              while (table[place &= table.size() - 1] != 0 && table[place] != hash) ++place;
              if (std::exchange(table[place], hash) == hash) found.push_back(cells[list[i]]);
            }
          }
        },
        cells.size() > default_grain ? 8 : buckets);
    std::ranges::sort(repeats);
    say(true, "repeated", repeats, "is repeated: an earlier cell has its corners",
        "are repeated: earlier cells have their corners");
  }

  void check_unused() {
    std::vector<char> is_used(elements_.vertex_count());
    elements_.visit(RangeList({0, elements_.size()}), 0, elements_.size(),
                    [used = is_used.data()](Index, const Element& element) {
                      for (Index i = 0; !element.is_polyhedron() && i < element.size; ++i)
                        used[element[i]] = 1;
                    });
    const Index count = std::count(is_used.begin(), is_used.begin() + zone_.vertex_count(), 0);
    if (count == 0) return;
    findings_.warning("unused", zone_.node(),
                      fmt::format("{} in no element, such as vertex {}",
                                  counted(count, "vertex is", "vertices are"),
                                  std::ranges::find(is_used, 0) - is_used.begin() + 1),
                      count);
  }

  void check_faces(const FaceMatch& match) {
    std::vector<char> is_in_bc(elements_.faces().size());
    for (const Bc bc : zone_.bcs()) {
      if (bc.location() == Location::Vertex || !has_point_set(bc.node()) ||
          !bc.points().fits({elements_.size(), 1, 1}))
        continue;
      for (const Index number : bc.points().flat(elements_.size(), bc.node())) {
        if (elements_.faces().contains(number)) is_in_bc[elements_.faces().position_of(number)] = 1;
      }
    }
    std::array<std::vector<Index>, 2> stray;
    std::vector<Index> inward;
    std::vector<Index> repeated;
    std::vector<Index> scratch;
    Index position = 0;
    elements_.visit(elements_.faces(), 0, elements_.faces().size(),
                    [&](Index number, const Element& face) {
                      const Side side = match.parent(position, 0);
                      if (!side) stray[is_in_bc[position]].push_back(number);
                      if (side && !match.parent(position, 1) && face.size > 1 &&
                          !points_outward(elements_, face, side, scratch))
                        inward.push_back(number);
                      if (match.first_twin(position) != position) repeated.push_back(number);
                      ++position;
                    });
    say(true, "stray-face", stray[1], "of a BC matches no cell", "of a BC match no cell");
    say(false, "stray-face", stray[0], "is a face that matches no cell",
        "are faces that match no cell");
    say(false, "inward", inward, "is a boundary face that points inward",
        "are boundary faces that point inward", "cgns-boundary --orient");
    say(false, "repeated", repeated, "is repeated: an earlier face has its corners",
        "are repeated: earlier faces have their corners");
  }

  void check_parents(const Elements::Block& block, const FaceMatch& match) {
    IndexVector parents;
    IndexVector positions;
    if (!Findings().attempt("", zone_.node(), [&] {
          std::tie(parents, positions) =
              std::pair(IndexVector::load(block.section.parents()),
                        IndexVector::load(block.section.parent_positions()));
        }))
      return;
    const Index count = parents.size() / 2;
    std::vector<Index> wrong = parallel_select(count, [&](Index i) {
      const Index position = elements_.faces().position_of(block.range.begin + i);
      if (position < 0) return false;
      std::array<Side, 2> stored{};
      for (int which = 0; which < 2; ++which) {
        const Index parent =
            std::clamp<Index>(parents[i + which * count], -1, elements_.size() + 1);
        stored[which] = {
            parent - 1,
            positions.empty() || parent == 0
                ? 0
                : std::clamp<Index>(positions[i + which * count], 0, Index{1} << 40) - 1};
      }
      std::array<Side, 2> actual = {match.parent(position, 0), match.parent(position, 1)};
      for (Side& side : actual) side.side = positions.empty() || !side ? 0 : side.side;
      return !std::ranges::is_permutation(stored, actual);
    });
    for (Index& i : wrong) i += block.range.begin;
    say(true, "parents", wrong, "has wrong ParentElements or positions",
        "have wrong ParentElements or positions", "cgns-elements --parents");
  }

  /// Each edge of a closed polyhedron is run through once in each direction.
  void check_closed() {
    const std::vector<Index> open =
        parallel_collect<Index>(elements_.cells().size(), [&](Index begin, Index end, auto& found) {
          std::vector<Index> nodes;
          elements_.visit(elements_.cells(), begin, end, [&](Index number, const Element& cell) {
            const auto hash = [](std::uint64_t a, std::uint64_t b) {
              return std::rotl((a + 1) * 0x9E3779B97F4A7C15, 29) *
                     ((b + 1) * 0xBF58476D1CE4E5B9 >> 7 | 1);
            };
            std::uint64_t balance = 0;
            for (Index side = 0; cell.is_polyhedron() && side < cell.size; ++side) {
              elements_.side_nodes(cell, side, nodes);
              for (std::size_t i = 0; i < nodes.size(); ++i)
                balance += hash(nodes[i], nodes[(i + 1) % nodes.size()]) -
                           hash(nodes[(i + 1) % nodes.size()], nodes[i]);
            }
            if (balance != 0 && !closes_by_area(cell)) found.push_back(number);
          });
        });
    say(true, "open-polyhedron", open, "is an open polyhedron, or has a face with the wrong sign",
        "are open polyhedra, or have a face with the wrong sign");
  }

  /// Where a face skips a hanging vertex, the edges do not pair, but the areas still cancel.
  bool closes_by_area(const Element& cell) {
    std::call_once(has_points_, [&] { points_ = load_points(zone_); });
    Vec3 sum{};
    double total = 0;
    std::vector<Index> nodes;
    for (Index side = 0; side < cell.size; ++side) {
      elements_.side_nodes(cell, side, nodes);
      const Vec3 area = area_vector(std::ssize(nodes), [&](Index i) { return points_[nodes[i]]; });
      sum += area;
      total += norm(area);
    }
    return norm(sum) <= 1e-9 * total && cell.size > 6;
  }

  Zone zone_;
  Elements elements_;
  Findings& findings_;
  std::once_flag has_points_;
  Points points_;
};

}  // namespace

Skin check_cells(Zone zone, Findings& findings) {
  if (!zone.is_structured()) return ElementChecker(zone, findings).run();
  check_block(zone, findings);
  return Skin(zone, zone.joins().empty() ? Skin::Detail::topology : Skin::Detail::geometry);
}

}  // namespace cgnskit
