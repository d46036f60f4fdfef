#pragma once

#include "cgnskit/mesh/box_search.hpp"
#include "cgnskit/mesh/carry.hpp"

/// Moves for blocks that stay structured.
namespace cgnskit {

struct NewBlock {
  std::string name;
  BlockPiece piece;
  /// Added to the indices of its point sets and joins, for a piece that is about to become part of
  /// a larger block. Its own arrays start at 0 all the same.
  Ijk offset{};
};

struct Recut {
  Zone zone;
  std::vector<NewBlock> blocks;
};

/// The box of `zone` with its axes in the order and directions of `axes`, starting at 0.
BlockPiece piece_of(const IndexRange& box, const std::array<int, 3>& axes = {1, 2, 3},
                    const Ijk& stride = {1, 1, 1});
IndexRange all_vertices(Zone zone);
BoxSearch search_over(const std::vector<NewBlock>& blocks);

/// Replaces each zone by its blocks, with BCs, joins, fields and rind cut and turned to match.
/// Adds no joins between the pieces of one zone. Throws if a stride misses the end of a range.
void recut(const std::vector<Recut>& plans, Reporter& report);

/// Reverses the last axis of each block, which turns its cells inside out.
void reverse_blocks(const std::vector<Zone>& zones, Reporter& report);

}  // namespace cgnskit
