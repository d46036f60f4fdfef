#include "cgnskit/mesh/tiling.hpp"

#include <algorithm>

#include "cgnskit/mesh/block.hpp"

namespace cgnskit {
namespace {

/// The edges, faces or cells of a range, each by its lowest point.
IndexRange units_of(const IndexRange& range, Location location) {
  IndexRange units = range.ascending();
  for (int axis = 0; axis < 3; ++axis) {
    if (!is_centred(location, axis) && units.last[axis] > units.first[axis]) --units.last[axis];
  }
  return units;
}

}  // namespace

Ijk planes_of(const IndexRange& range, Location location) {
  Ijk planes = range.first;
  for (int axis = 0; axis < 3; ++axis) {
    if (is_centred(location, axis) || range.first[axis] != range.last[axis]) planes[axis] = -1;
  }
  return planes;
}

std::optional<IndexRange> tiled_range(const std::vector<IndexRange>& tiles, Location location) {
  IndexRange whole = tiles.at(0).ascending();
  Index size = 0;
  for (const IndexRange& tile : tiles) {
    size += units_of(tile, location).size();
    for (int axis = 0; axis < 3; ++axis) {
      whole.first[axis] = std::min({whole.first[axis], tile.first[axis], tile.last[axis]});
      whole.last[axis] = std::max({whole.last[axis], tile.first[axis], tile.last[axis]});
    }
  }
  const IndexRange all = units_of(whole, location);
  if (all.size() != size) return std::nullopt;
  std::vector<bool> is_covered(size);
  for (const IndexRange& tile : tiles) {
    const IndexRange units = units_of(tile, location);
    for (Index i = 0, count = units.size(); i < count; ++i)
      is_covered[position_in(all, units.point(i))] = true;
  }
  if (std::find(is_covered.begin(), is_covered.end(), false) != is_covered.end())
    return std::nullopt;
  return whole;
}

Index position_in(const IndexRange& ascending, const Ijk& point) {
  const Ijk& first = ascending.first;
  return flat_index({point[0] - first[0], point[1] - first[1], point[2] - first[2]},
                    ascending.shape());
}

}  // namespace cgnskit
