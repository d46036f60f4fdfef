#pragma once

#include <array>

#include "cgnskit/tree/node.hpp"

/// Which points a node is about. Indices count from 0 here, and from 1 only in the tree.
namespace cgnskit {

enum class Location {
  Vertex,
  CellCenter,
  FaceCenter,
  IFaceCenter,
  JFaceCenter,
  KFaceCenter,
  EdgeCenter
};

std::string_view name_of(Location location);
/// The node's own GridLocation, or `fallback` if it has none.
Location location_of(const Node& node, Location fallback = Location::Vertex);
/// Where the point set of `owner` lies: a BCDataSet_t defaults to its BC's location.
Location point_set_location(const Node& owner);
/// Writes GridLocation, except for a Vertex that is the default anyway.
void set_location(Node& node, Location location);
/// Where elements of `dimension` lie, in a zone whose cells have `cell_dimension`.
Location location_for(int dimension, int cell_dimension);

/// The half-open range [begin, end).
struct Range {
  Index begin = 0;
  Index end = 0;

  Index size() const { return end - begin; }
  bool contains(Index i) const { return i >= begin && i < end; }
  bool operator==(const Range&) const = default;
};

/// A structured index or size. Along the axes that a zone lacks, indices are 0 and sizes 1.
using Ijk = std::array<Index, 3>;

inline Index flat_index(const Ijk& point, const Ijk& shape) {
  return point[0] + shape[0] * (point[1] + shape[1] * point[2]);
}
inline Ijk point_at(Index flat, const Ijk& shape) {
  return {flat % shape[0], flat / shape[0] % shape[1], flat / shape[0] / shape[1]};
}
inline Index volume_of(const Ijk& shape) { return count_of({shape[0], shape[1], shape[2]}); }

/// An IndexRange_t: both ends belong to it, and it may descend along any axis.
struct IndexRange {
  Ijk first{};
  Ijk last{};

  Ijk shape() const;
  Index size() const { return volume_of(shape()); }
  /// Its points run from `first` to `last`, fastest along the first axis.
  Ijk point(Index position) const;
  IndexRange ascending() const;
  bool operator==(const IndexRange&) const = default;

  /// Takes a range of any rank; axes beyond those in the node stay 0.
  static IndexRange read(const Node& node);
  Node to_node(std::string name, int rank) const;
};

/// An IndexRange_t or an IndexArray_t.
class PointSet {
 public:
  PointSet(const IndexRange& range, int rank) : range_(range), rank_(rank) {}
  /// A list with `rank` indices to a point.
  explicit PointSet(std::vector<Index> indices, int rank = 1)
      : list_(std::move(indices)), rank_(rank) {}
  PointSet(std::span<const Ijk> points, int rank);
  /// A range if the indices count up one by one, and otherwise a list.
  static PointSet compact(std::vector<Index> indices);

  static PointSet read(const Node& node, int rank);
  /// The PointRange or PointList under `owner`, if it has one.
  static std::optional<PointSet> of(const Node& owner, int rank);
  /// Writes PointRange or PointList, with `suffix` behind the name, and removes the other.
  void write(Node& owner, const std::string& suffix = "") const;
  Node to_node(std::string name) const;

  int rank() const { return rank_; }
  const std::optional<IndexRange>& range() const { return range_; }
  Index size() const { return range_ ? range_->size() : std::ssize(list_) / rank_; }
  Ijk point(Index position) const;
  /// True if every point lies within `shape`.
  bool fits(const Ijk& shape) const;
  /// Throws, naming `owner`, unless the set fits `shape`.
  void require_within(const Ijk& shape, const Node& owner) const;
  /// The same, and returns the flat index of each point.
  std::vector<Index> flat(const Ijk& shape, const Node& owner) const;
  std::vector<Index> flat(Index count, const Node& owner) const {
    return flat({count, 1, 1}, owner);
  }

 private:
  std::optional<IndexRange> range_;
  std::vector<Index> list_;
  int rank_;
};

bool has_point_set(const Node& owner);

/// "(3, 1, 2)" or "17", counted from 1.
std::string to_string(const Ijk& point, int rank);

/// The planes, points or elements of rind before and after the core, along each axis.
struct Rind {
  Ijk before{};
  Ijk after{};

  static Rind of(const Node& owner);
  /// Writes the Rind node, or removes it if there is no rind.
  void write(Node& owner, int rank) const;
  bool empty() const { return *this == Rind(); }
  Ijk around(const Ijk& core) const;
  bool operator==(const Rind&) const = default;
};

}  // namespace cgnskit
