#pragma once

#include "cgnskit/mesh/motion.hpp"
#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// Moves the zones and all that is geometric in them; also what is geometric in a base, if all its
/// zones move. After a mirror, elements and blocks are turned so that they stay right side out.
void transform(const std::vector<Zone>& zones, const Motion& motion, Reporter& report);

/// Turns cylindrical and spherical grids, and the components of their vector fields, into
/// Cartesian.
void to_cartesian(const std::vector<Zone>& zones, Reporter& report);

}  // namespace cgnskit
