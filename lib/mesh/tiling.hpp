#pragma once

#include "cgnskit/sids/point_set.hpp"

/// Puts the ranges of a block together again. Ranges of vertices share the lines where they meet.
namespace cgnskit {

/// The grid planes that a range lies in: an index for each axis, or -1.
Ijk planes_of(const IndexRange& range, Location location);

/// The ascending range that these, which have the same planes, fill without gap or overlap.
std::optional<IndexRange> tiled_range(const std::vector<IndexRange>& tiles, Location location);

/// Where `point` stands among those of a range.
Index position_in(const IndexRange& ascending, const Ijk& point);

}  // namespace cgnskit
