#pragma once

#include "cgnskit/sids/geometry.hpp"
#include "cgnskit/tree/node.hpp"

namespace cgnskit {

/// The array `name` under `parent`, padded with zeros; all zeros if absent.
Vec3 read_vector(const Node& parent, std::string_view name);

/// Writes the first `dimension` components, in single precision as the reference library demands,
/// unless the array exists in double precision already.
Node& write_vector(Node& parent, const std::string& name, const Vec3& vector, int dimension);

}  // namespace cgnskit
