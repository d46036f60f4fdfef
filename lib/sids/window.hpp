#pragma once

#include "cgnskit/sids/point_set.hpp"

namespace cgnskit {

/// The part of an array of `shape` that starts at `start` and has `size`; lazy and flat.
Array window_of(const Array& array, const Ijk& shape, const Ijk& start, const Ijk& size);

}  // namespace cgnskit
