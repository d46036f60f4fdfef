#pragma once

#include "cgnskit/sids/geometry.hpp"
#include "cgnskit/tree/node.hpp"

/// The structures that hold an axis.
namespace cgnskit {

/// Axisymmetry_t, under a two-dimensional base.
struct Axisymmetry {
  Vec3 reference_point{};
  Vec3 axis{};
  /// The wedge's angle in the base's unit; a full turn if absent.
  std::optional<double> angle;
  /// The names of the two coordinates, or none.
  std::vector<std::string> coordinate_names;

  static std::optional<Axisymmetry> of(const Node& base);
  void write(Node& base) const;
};

/// RotatingCoordinates_t, under a base, a zone or a family.
struct RotatingCoordinates {
  Vec3 centre{};
  Vec3 rate{};

  static std::optional<RotatingCoordinates> of(const Node& parent);
  void write(Node& parent, int physical_dimension) const;
};

}  // namespace cgnskit
