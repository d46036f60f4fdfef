#pragma once

#include <string_view>

#include "cgnskit/sids/geometry.hpp"

namespace cgnskit {

/// A change of position, with the part of it that directions share.
struct Motion {
  Affine points;
  /// The turns and mirrors alone: a velocity does not scale with the grid.
  Affine directions;

  void append(const Affine& step);
};

/// Reads "x", "y", "z" or "X,Y,Z". Throws a UsageError.
Vec3 parse_axis(std::string_view text);

/// Reads "AXIS:DEG" and "X,Y,Z".
Affine parse_rotation(std::string_view text);
Affine parse_translation(std::string_view text);

/// Reads "FACTOR" or "X,Y,Z".
Affine parse_scaling(std::string_view text);

/// The mirror in the plane through the origin that stands across an axis.
Affine parse_mirror(std::string_view text);

}  // namespace cgnskit
