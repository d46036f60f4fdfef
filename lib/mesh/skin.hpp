#pragma once

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/face_matcher.hpp"
#include "cgnskit/mesh/measure.hpp"

namespace cgnskit {

/// The exterior faces of a zone of any kind, pointing outward, with the positions of their nodes.
/// A block's faces have the numbers that Block gives them.
class Skin {
 public:
  /// With `Detail::topology` there are no positions, and no coordinates are read.
  enum class Detail { topology, geometry };
  explicit Skin(Zone zone, Detail detail = Detail::geometry);
  /// For an unstructured zone whose faces have been matched already.
  Skin(const Elements& elements, const FaceMatch& match, Detail detail);

  Zone zone() const { return zone_; }
  int cell_dimension() const { return cell_dimension_; }
  /// True if the cells fill their space, so that faces have normals.
  bool has_inside() const { return has_inside_; }
  /// The relative rounding error of the stored coordinates.
  double rounding() const { return rounding_; }
  const std::optional<Block>& block() const { return block_; }
  Index size() const { return std::ssize(types_); }

  const ElementInfo& type(Index face) const { return *types_[face]; }
  Index node_count(Index face) const { return offsets_[face + 1] - offsets_[face]; }
  Index corner_count(Index face) const {
    return types_[face]->is_fixed() ? types_[face]->corners : node_count(face);
  }
  /// The zone's vertex at a node of a face, as a flat index, and its position.
  Index vertex(Index face, Index node) const { return vertices_[slots_[offsets_[face] + node]]; }
  const Vec3& point(Index face, Index node) const { return points_[slots_[offsets_[face] + node]]; }
  Vec3 centre(Index face) const {
    return mean_point(corner_count(face), [&](Index i) { return point(face, i); });
  }
  /// Outward, and as long as the face is large.
  Vec3 area(Index face) const {
    return area_vector(corner_count(face), [&](Index i) { return point(face, i); });
  }
  /// Outward and of length 1. On a curve or surface in space, it continues the cell.
  Vec3 normal(Index face) const;
  /// The length of the shortest edge of the cell at the face, leaving aside those that have
  /// collapsed.
  double scale(Index face) const { return scales_[face]; }
  /// True if two points are the same but for rounding.
  bool coincide(const Vec3& a, const Vec3& b) const;

  /// In an unstructured zone: the cell's side that a face is, and its element or -1.
  const FaceMatch::Exterior& exterior(Index face) const { return exterior_[face]; }

  /// The faces that a point set covers, ascending: those it lists, or whose corners it all has.
  std::vector<Index> faces_in(const Node& owner, Location location, const PointSet& points) const;
  /// In an unstructured zone, and on one thread at a time.
  std::vector<Index> faces_within(const std::vector<Index>& sorted_vertices) const;
  Index element_count() const { return element_count_; }
  /// The face that element `number` lies on, or -1.
  Index face_of_element(Index number) const;

 private:
  void trace_block(Detail detail);
  void list_exterior_nodes(const Elements& elements);
  void trace_elements(const Elements& elements, const FaceMatch& match, Detail detail);

  Zone zone_;
  int cell_dimension_ = 0;
  bool has_inside_ = false;
  double rounding_ = 0;
  std::optional<Block> block_;
  Index vertex_count_ = 0;
  Index element_count_ = 0;
  Buffer<const ElementInfo*> types_;
  IndexVector offsets_, slots_;
  Buffer<Index> vertices_;  ///< for each slot; in an unstructured zone they ascend
  Points points_;
  Buffer<float> scales_;
  Points behind_;  ///< a point of each face's cell, where the cells have no inside
  std::vector<FaceMatch::Exterior> exterior_;
  std::vector<std::pair<Index, Index>> by_element_;
  // What `faces_within` needs, made on its first call: the faces that start at each slot, as
  // linked lists, and a mark for each slot that is clear between calls.
  mutable IndexVector first_face_, next_face_;
  mutable std::vector<char> is_listed_;
};

/// The skins of the zones, made in parallel.
std::vector<Skin> skins_of(const std::vector<Zone>& zones,
                           Skin::Detail detail = Skin::Detail::geometry);

}  // namespace cgnskit
