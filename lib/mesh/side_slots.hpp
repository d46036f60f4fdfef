#pragma once

#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/tree/row_array.hpp"

namespace cgnskit {

struct SideSlots {
  Rows rows;  ///< a row for each of `elements.cells()`, with a slot for each of its sides
  Index most_sides;
};

/// Numbers the sides of all cells. It takes no memory if every cell has as many.
SideSlots number_sides(const Elements& elements);

}  // namespace cgnskit
