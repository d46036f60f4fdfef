#pragma once

#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// Plane grids often come as blocks with one vertex along k, which by the standard have no cells.
/// If all the zones of a base are such, they lose that index. The base keeps its dimensions.
void flatten_blocks(Base base, Reporter& report);

}  // namespace cgnskit
