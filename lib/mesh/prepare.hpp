#pragma once

#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// Mends what real writers get wrong wherever the meaning is plain, so that mesh algorithms see one
/// dialect: element numbers with gaps or overlaps, BCs whose GridLocation contradicts their points,
/// polyhedra without NFACE_n or without signs, plane grids with three indices. Reads no bulk data
/// of a zone that needs none of it.
void prepare(const std::vector<Zone>& zones, Reporter& report);

/// The part of `prepare` that numbers the elements of each zone from 1, without gaps or overlaps.
void repair_numbering(const std::vector<Zone>& zones, Reporter& report);

}  // namespace cgnskit
