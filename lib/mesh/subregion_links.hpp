#pragma once

#include "cgnskit/sids/zone.hpp"

namespace cgnskit {

/// Gives subregions that name a BC or join a point set of their own, so that they keep their
/// extent whatever happens to it.
void detach_subregions(Zone zone);

/// Restores each such reference that still gives the same extent, and drops the others.
void reattach_subregions(Zone zone);

}  // namespace cgnskit
