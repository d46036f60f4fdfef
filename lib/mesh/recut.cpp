#include "cgnskit/mesh/recut.hpp"

#include <map>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

/// A piece as it applies to the indices of one location, which may count cells along some axes.
struct Staggered {
  IndexRange box;
  Location location;
  IndexTransform transform;
  Ijk stride;

  Staggered(const BlockPiece& piece, Location old_location, int rank)
      : box(piece.box), location(old_location), transform(piece.transform), stride(piece.stride) {
    for (int axis = 0; axis < rank; ++axis) {
      const int to = std::abs(transform.axes[axis]) - 1;
      if (old_location == face_location(axis)) location = face_location(to);
      if (!is_centred(old_location, axis) || box.first[axis] == box.last[axis]) continue;
      --box.last[axis];
      if (transform.axes[axis] < 0) --transform.to[to];  // a cell goes by its lowest vertex
    }
  }

  Ijk image(const Ijk& old) const { return BlockPiece{box, transform, stride}(old); }

  /// The part of `range` within the box and on the stride.
  std::optional<IndexRange> clip(const IndexRange& range) const {
    IndexRange part = range.ascending();
    for (int axis = 0; axis < 3; ++axis) {
      const Index step = stride[axis];
      part.first[axis] = (std::max(part.first[axis], box.first[axis]) + step - 1) / step * step;
      part.last[axis] = std::min(part.last[axis], box.last[axis]) / step * step;
      if (part.first[axis] > part.last[axis]) return std::nullopt;
    }
    return part;
  }

  /// For each point of the new `range`, its position in the array that covers `old_range`.
  Array positions(const IndexRange& range, const IndexRange& old_range) const {
    const auto position_of = [back = transform.inverse(), step = stride,
                              old_range](const Ijk& point) {
      Ijk old = back(point);
      for (int axis = 0; axis < 3; ++axis) {
        old[axis] = (old[axis] * step[axis] - old_range.first[axis]) *
                    (old_range.last[axis] < old_range.first[axis] ? -1 : 1);
      }
      return flat_index(old, old_range.shape());
    };
    return Array::generate<Index>({range.size()}, [=](Index first, std::span<Index> out) {
      const Index row = range.shape()[0];
      const Index step = row > 1 ? position_of(range.point(1)) - position_of(range.first) : 0;
      for (std::size_t i = 0; i < out.size(); ++i, ++first) {
        out[i] = i == 0 || first % row == 0 ? position_of(range.point(first)) : out[i - 1] + step;
      }
    });
  }
};

class BlockMove : public Move {
 public:
  explicit BlockMove(const Recut& plan)
      : Move(plan.zone),
        rank_(plan.zone.rank()),
        blocks_(plan.blocks),
        search_(search_over(plan.blocks)) {
    for (const NewBlock& block : plan.blocks) {
      const Ijk shape =
          IndexRange{block.piece(block.piece.box.first), block.piece(block.piece.box.last)}.shape();
      Zone(parts.emplace_back(block.name, "Zone_t"))
          .set_structured_size({shape.begin(), shape.begin() + rank_});
      BlockPiece& piece = pieces_.emplace_back(block.piece);
      for (int axis = 0; axis < 3; ++axis) piece.transform.to[axis] += block.offset[axis];
    }
  }

  std::span<const BlockPiece> pieces() const override { return pieces_; }

  std::vector<Index> parts_touching(const IndexRange& range) const override {
    return search_.touching(range);
  }

  std::vector<Share> share(const Node& owner, Location location,
                           const PointSet& points) const override {
    const Ijk shape = shape_at(owner, location);
    points.require_within(shape, owner);
    if (!points.range()) return share_list(location, points);
    const IndexRange old = points.range().value();
    const bool is_boundary = owner.label == "BC_t" || owner.label.starts_with("GridConnectivity");
    std::vector<Share> shares;
    for (const Index part : parts_touching(old)) {
      const Staggered piece(pieces_[part], location, rank_);
      if (is_boundary) require_on_stride(owner, location, old, piece.stride);
      // A range that only touches a piece belongs to its neighbour.
      if (location == Location::Vertex && !pieces_[part].clip(old)) continue;
      const std::optional<IndexRange> clipped = piece.clip(old);
      if (!clipped) continue;
      IndexRange range =
          IndexRange{piece.image(clipped->first), piece.image(clipped->last)}.ascending();
      for (int axis = 0; axis < 3; ++axis) {
        const int to = std::abs(piece.transform.axes[axis]) - 1;
        if (old.last[axis] < old.first[axis]) std::swap(range.first[to], range.last[to]);
      }
      shares.push_back({part, piece.location, {range, rank_}, piece.positions(range, old)});
    }
    return shares;
  }

  Coverage cover(const Node& owner, Location location, Index part) const override {
    const Staggered piece(blocks_[part].piece, location, rank_);
    const Rind old_rind = Rind::of(owner);
    const Ijk old_core = shape_at(owner, location);
    IndexRange stored;
    IndexRange wanted = piece.clip(piece.box).value_or(piece.box);
    Rind rind;
    wanted = IndexRange{piece.image(wanted.first), piece.image(wanted.last)}.ascending();
    for (int axis = 0; axis < 3; ++axis) {
      stored.first[axis] = -old_rind.before[axis];
      stored.last[axis] = old_core[axis] - 1 + old_rind.after[axis];
      const int to = std::abs(piece.transform.axes[axis]) - 1;
      const bool flips = piece.transform.axes[axis] < 0;
      wanted.first[to] -= rind.before[to] = (flips ? old_rind.after : old_rind.before)[axis];
      wanted.last[to] += rind.after[to] = (flips ? old_rind.before : old_rind.after)[axis];
    }
    const Ijk shape = wanted.shape();
    Coverage coverage{
        piece.location, stored.size(), {shape.begin(), shape.begin() + rank_}, rind, {}, {}};
    if (wanted.size() != stored.size() || piece.transform.axes != IndexTransform().axes) {
      coverage.positions = piece.positions(wanted, stored);
    }
    return coverage;
  }

 private:
  Ijk shape_at(const Node& owner, Location location) const {
    const std::optional<Ijk> shape = zone.shape_at(location);
    if (!shape)
      fail(owner, "{} does not say which way its faces lie in a structured zone",
           name_of(location));
    return *shape;
  }

  void require_on_stride(const Node& owner, Location location, const IndexRange& range,
                         const Ijk& stride) const {
    const IndexRange box = range.ascending();
    for (int axis = 0; axis < rank_; ++axis) {
      const Index end = box.last[axis] + (is_centred(location, axis) ? 1 : 0);
      if (box.first[axis] % stride[axis] == 0 && end % stride[axis] == 0) continue;
      fail(owner, "runs from {0} = {1} to {2}, and a stride of {3} misses one of those lines",
           "ijk"[axis], box.first[axis] + 1, end + 1, stride[axis]);
    }
  }

  std::vector<Share> share_list(Location location, const PointSet& points) const {
    std::map<Index, std::vector<Index>> by_part;
    for (Index i = 0; i < points.size(); ++i) {
      const IndexRange point{points.point(i), points.point(i)};
      for (const Index part : parts_touching(point)) {
        if (Staggered(pieces_[part], location, rank_).clip(point)) by_part[part].push_back(i);
      }
    }
    std::vector<Share> shares;
    for (auto& [part, positions] : by_part) {
      const Staggered piece(pieces_[part], location, rank_);
      std::vector<Ijk> images;
      for (const Index i : positions) images.push_back(piece.image(points.point(i)));
      shares.push_back({part, piece.location, {images, rank_}, Array::of(std::move(positions))});
    }
    return shares;
  }

  int rank_;
  std::vector<NewBlock> blocks_;
  BoxSearch search_;
  std::vector<BlockPiece> pieces_;  ///< with their offsets
};

}  // namespace

IndexRange all_vertices(Zone zone) {
  const Ijk shape = zone.vertex_shape();
  return {{}, {shape[0] - 1, shape[1] - 1, shape[2] - 1}};
}

BoxSearch search_over(const std::vector<NewBlock>& blocks) {
  std::vector<IndexRange> boxes;
  boxes.reserve(blocks.size());
  for (const NewBlock& block : blocks) boxes.push_back(block.piece.box);
  return BoxSearch(boxes);
}

BlockPiece piece_of(const IndexRange& box, const std::array<int, 3>& axes, const Ijk& stride) {
  BlockPiece piece{box, {axes, {}, {}}, stride};
  for (int axis = 0; axis < 3; ++axis) {
    piece.transform.from[axis] = (axes[axis] > 0 ? box.first : box.last)[axis] / stride[axis];
  }
  return piece;
}

void recut(const std::vector<Recut>& plans, Reporter& report) {
  std::vector<std::unique_ptr<Move>> moves;
  moves.reserve(plans.size());
  for (const Recut& plan : plans) moves.push_back(std::make_unique<BlockMove>(plan));
  carry(moves, report);
}

void reverse_blocks(const std::vector<Zone>& zones, Reporter& report) {
  std::vector<Recut> plans;
  for (const Zone zone : zones) {
    std::array<int, 3> axes = {1, 2, 3};
    axes[zone.rank() - 1] *= -1;
    plans.push_back({zone, {{zone.name(), piece_of(all_vertices(zone), axes), {}}}});
  }
  recut(plans, report);
}

}  // namespace cgnskit
