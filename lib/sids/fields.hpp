#pragma once

#include "cgnskit/sids/geometry.hpp"
#include "cgnskit/sids/point_set.hpp"
#include "cgnskit/sids/view.hpp"

/// The structures whose arrays hold a value for each point.
namespace cgnskit {

class Zone;

/// Arrays under a zone that share a location, an extent and rind.
class Fields : public View {
 public:
  using View::View;

  Zone zone() const;
  Rind rind() const { return Rind::of(node()); }
  void set_rind(const Rind& rind) const;
  Location location() const;
  /// The points that the arrays cover; nothing if they cover the whole zone.
  std::optional<PointSet> points() const;

  /// The standard's DataSize: the shape that each array has, rind included.
  Shape data_shape() const;
  /// Adds or replaces an array, in `data_shape()`. Throws if it has another size.
  Node& set_field(std::string field_name, const Array& values) const;
  /// The values of an array under this node without its rind. Throws if it has the wrong size.
  Array core_of(const Node& array) const;
};

enum class CoordinateSystem { cartesian, cylindrical, spherical };

/// GridCoordinates_t.
class Grid : public Fields {
 public:
  using Fields::Fields;
  static Grid create(Zone zone, std::string name = "GridCoordinates");

  CoordinateSystem system() const;
  /// The axis of a cylindrical system: the one Cartesian coordinate that it has, or else z.
  int cylinder_axis() const;
  /// The coordinates as x, y and z, whatever system they are stored in, with their rind. There are
  /// as many as the base has physical dimensions, or more if more are stored.
  std::vector<Array> cartesian() const;
  /// Stores x, y and z, or the first of them, in the place of any other system.
  void set_cartesian(const std::vector<Array>& axes) const;

  /// The stored BoundingBox.
  std::optional<Bounds> bounding_box() const;
  void set_bounding_box(const Bounds& bounds) const;
  /// The bounds of the Cartesian coordinates without rind, from their values.
  Bounds measure_bounds() const;
};

/// FlowSolution_t or DiscreteData_t.
class Solution : public Fields {
 public:
  using Fields::Fields;
  static Solution create(Zone zone, std::string name, Location location,
                         const std::optional<PointSet>& points = std::nullopt);
};

/// ZoneSubRegion_t. `location()` and `points()` follow a reference to a BC or join.
class Subregion : public Fields {
 public:
  using Fields::Fields;
  static Subregion create(Zone zone, std::string name, int dimension, Location location,
                          const PointSet& points);
  static Subregion create_on_bc(Zone zone, std::string name, int dimension, std::string_view bc);
  static Subregion create_on_join(Zone zone, std::string name, int dimension,
                                  std::string_view join);

  /// RegionCellDimension.
  int dimension() const;
  /// The BC or join that gives the extent, or null. Throws if the reference dangles.
  Node* referenced() const;
};

/// Measures anew each BoundingBox that the zone's grids have.
void refresh_bounding_boxes(Zone zone);

}  // namespace cgnskit
