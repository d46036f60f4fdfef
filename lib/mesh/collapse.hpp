#pragma once

#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// Gives linear elements that name a vertex twice their true type: a hexahedron becomes a prism, a
/// pyramid or a tetrahedron, and a quadrangle a triangle. Polygons lose their repeated corners.
/// Faces that have no area left go, also from polyhedra.
void collapse_cells(Zone zone, Reporter& report);

}  // namespace cgnskit
