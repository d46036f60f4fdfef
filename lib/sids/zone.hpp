#pragma once

#include "cgnskit/sids/bc.hpp"
#include "cgnskit/sids/fields.hpp"
#include "cgnskit/sids/join.hpp"
#include "cgnskit/sids/section.hpp"

namespace cgnskit {

class Zone;

/// CGNSBase_t.
class Base : public View {
 public:
  using View::View;
  static Base create(Node& root, std::string name, int cell_dimension, int physical_dimension);

  int cell_dimension() const;
  int physical_dimension() const;
  void set_dimensions(int cell_dimension, int physical_dimension) const;

  std::vector<Zone> zones() const;
  std::vector<Family> families() const { return views<Family>("Family_t"); }
  /// The family that a FamilyName under this base names, by its name or its path.
  std::optional<Family> find_family(const std::string& family_name) const;
};

/// Zone_t.
class Zone : public View {
 public:
  using View::View;
  /// A block with `vertices.size()` axes.
  static Zone create_structured(Base base, std::string name, const Shape& vertices);
  static Zone create_unstructured(Base base, std::string name, Index vertices, Index cells);

  Base base() const { return Base(*node().parent()); }
  bool is_structured() const;
  /// The number of indices that name a point: 1 in an unstructured zone.
  int rank() const;

  /// Sizes without rind.
  Ijk vertex_shape() const;
  Ijk cell_shape() const;
  Index vertex_count() const { return volume_of(vertex_shape()); }
  Index cell_count() const { return volume_of(cell_shape()); }
  /// The highest number that a section gives an element; 0 without sections.
  Index element_count() const;
  /// The size of a field without a point set, or nothing where only a point set can give one.
  std::optional<Ijk> shape_at(Location location) const;
  void set_structured_size(const Shape& vertices) const;
  /// Also makes the zone unstructured. `boundary_vertices` is the standard's VertexSizeBoundary.
  void set_unstructured_size(Index vertices, Index cells, Index boundary_vertices = 0) const;

  /// The node GridCoordinates. Throws if there is none.
  Grid grid() const;
  std::vector<Grid> grids() const { return views<Grid>("GridCoordinates_t"); }
  std::vector<Section> sections() const { return views<Section>("Elements_t"); }
  /// FlowSolution_t and DiscreteData_t.
  std::vector<Solution> solutions() const;
  std::vector<Subregion> subregions() const { return views<Subregion>("ZoneSubRegion_t"); }
  std::vector<Bc> bcs() const;
  std::vector<Join> joins() const;
  std::vector<OversetHoles> holes() const;

  /// The nodes that hold the BCs and the joins; made if missing.
  Node& bc_parent() const;
  Node& join_parent() const;
};

std::vector<Base> bases_of(Node& root);
std::vector<Zone> zones_of(Node& root);

}  // namespace cgnskit
