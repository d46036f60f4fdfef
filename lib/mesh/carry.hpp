#pragma once

#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/reporter.hpp"

/// The one renumbering. An operation says, through a Move, where the points of a zone go; `carry`
/// applies that to everything that holds an index or is ordered by one.
namespace cgnskit {

/// What one new zone receives of a point set.
struct Share {
  Index part = 0;
  Location location = Location::Vertex;
  PointSet points;
  /// For each of `points`, its position in the old set. Nothing if they are the same.
  std::optional<Array> positions;
};

/// What becomes, in one new zone, of arrays that cover the whole old one.
struct Coverage {
  Location location = Location::Vertex;
  /// The number of values that each old array must have.
  Index old_size = 0;
  Shape shape;
  Rind rind;
  /// For each new value, its position in the old array. Nothing if they are the same.
  std::optional<Array> positions;
  /// Set if the values no longer cover the whole zone.
  std::optional<PointSet> points;
};

/// A box of an old block's vertices, and the indices that they get in a new block.
struct BlockPiece {
  IndexRange box;
  /// Applies after the division by `stride`.
  IndexTransform transform;
  Ijk stride = {1, 1, 1};

  Ijk operator()(const Ijk& vertex) const {
    return transform(Ijk{vertex[0] / stride[0], vertex[1] / stride[1], vertex[2] / stride[2]});
  }
  /// The part of a range of vertices within the box, in the range's direction; nothing if that
  /// has fewer dimensions than the range.
  std::optional<IndexRange> clip(const IndexRange& range) const;
};

/// Says how one zone becomes one or more new ones. The base class moves nothing.
class Move {
 public:
  explicit Move(Zone old_zone) : zone(old_zone) {}
  virtual ~Move() = default;
  Move(const Move&) = delete;
  Move& operator=(const Move&) = delete;

  /// The shares of the point set of `owner`, ascending by part, and none of them empty.
  virtual std::vector<Share> share(const Node& owner, Location location,
                                   const PointSet& points) const;
  virtual Coverage cover(const Node& owner, Location location, Index part) const;
  /// The piece that each part is, if the zone is a block that stays structured.
  virtual std::span<const BlockPiece> pieces() const { return {}; }

  /// The parts whose pieces have a vertex of `range`, ascending.
  virtual std::vector<Index> parts_touching(const IndexRange& /*range*/) const { return {0}; }

  Zone zone;
  /// The new zones. The move gives each its name, sizes, ZoneType and sections; `carry` adds the
  /// rest.
  std::vector<Node> parts;
  /// Two points can go to one, so that lists must lose their repeats.
  bool merges = false;
};

/// Replaces each moved zone by its parts, and re-aims the joins of every zone in the tree. A zone
/// with one part keeps its node, so views of it stay valid.
void carry(const std::vector<std::unique_ptr<Move>>& moves, Reporter& report);

/// True if the arrays under `node`, which has no point set, hold a value for every point of `zone`.
bool covers_zone(const Node& node, Zone zone);

/// How many values an array under `owner` has for each point of `owner`'s point set of `length`
/// points; 0 if it is not ordered by that set.
Index values_per_point(const Node& owner, const Node& array, Index length);

}  // namespace cgnskit
