#pragma once

#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// Brings a polyhedral zone into the standard's full form. It adds NFACE_n where there are only
/// ParentElements, gives NFACE_n its signs where it has none, and turns a 2-D zone whose NFACE_n
/// lists edges into polygons.
void complete_polyhedra(Zone zone, Reporter& report);

/// The NFACE_n arrays for `cell_count` cells. `cell_at(face, 0)` is the cell that face `face`,
/// numbered from 0, points out of, and `cell_at(face, 1)` the one it points into; or -1.
struct Ragged {
  IndexVector offsets;
  IndexVector values;
};
Ragged faces_of_cells(Index face_count, Index cell_count,
                      const std::function<Index(Index, int)>& cell_at);

}  // namespace cgnskit
