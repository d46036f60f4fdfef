#include "cgnskit/mesh/side_slots.hpp"

#include <atomic>

namespace cgnskit {
namespace {

/// The number of sides that the types of the sections show every cell to have, or 0.
Index common_side_count(const Elements& elements) {
  Index common = 0;
  for (const Elements::Block& block : elements.blocks()) {
    if (block.dimension != elements.cell_dimension()) continue;
    const Index sides = std::ssize((block.only_type ? block.only_type : block.info)->sides);
    if (sides == 0 || (common > 0 && sides != common)) return 0;
    common = sides;
  }
  return common;
}

}  // namespace

SideSlots number_sides(const Elements& elements) {
  const RangeList& cells = elements.cells();
  if (const Index sides = common_side_count(elements); sides > 0)
    return {Rows::fixed(cells.size(), sides), sides};
  const IndexVector starts(cells.size() + 1, 2 * elements.value_count());
  std::atomic<Index> most_sides = 1;
  parallel_for(cells.size(), default_grain, [&](Index begin, Index end) {
    Index most = 0;
    elements.visit(cells, begin, end, [&](Index, const Element& cell) {
      starts.set(begin++, cell.side_count());
      most = std::max(most, cell.side_count());
    });
    for (Index known = most_sides;
         most > known && !most_sides.compare_exchange_weak(known, most);) {
    }
  });
  starts.set(cells.size(), 0);
  const bool all_agree = starts.exclusive_scan() == most_sides * cells.size();
  return {all_agree ? Rows::fixed(cells.size(), most_sides) : Rows::ragged(starts), most_sides};
}

}  // namespace cgnskit
