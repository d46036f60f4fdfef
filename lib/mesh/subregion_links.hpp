#pragma once

#include "cgnskit/sids/zone.hpp"

namespace cgnskit {

/// Gives subregions that name a BC or join a point set of their own, so that they keep their
/// extent whatever happens to it.
void detach_subregions(Zone zone);

/// Restores each such reference that still gives the same extent, and drops the others.
void reattach_subregions(Zone zone);

/// Makes a subregion of a solution that has a point set, which the reference tools reject. One that
/// a time step of `zone` names must stay a solution.
void relabel_partial_solution(Node& solution, Zone zone);

}  // namespace cgnskit
