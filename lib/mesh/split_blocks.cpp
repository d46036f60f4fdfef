#include <algorithm>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/join_writer.hpp"
#include "cgnskit/mesh/recut.hpp"
#include "cgnskit/mesh/split_parts.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

Ijk cells_of(const IndexRange& box) {
  Ijk shape = box.shape();
  for (Index& size : shape) size = std::max<Index>(size - 1, 1);
  return shape;
}

/// Halves `box` again and again, until it makes `count` boxes of at most `most` cells.
void bisect(const IndexRange& box, Index count, Index most, std::vector<IndexRange>& boxes) {
  const Ijk cells = cells_of(box);
  const Index volume = volume_of(cells);
  count = std::min(volume, std::max(count, piece_count(volume, most)));
  if (count == 1) return boxes.push_back(box);
  // The longest axis cuts the fewest faces, unless another divides the cells far more evenly.
  const double share = std::floor(static_cast<double>(count) / 2) / static_cast<double>(count);
  const auto layers_along = [&](int axis) {
    return std::clamp<Index>(std::llround(share * static_cast<double>(cells[axis])), 1,
                             std::max<Index>(cells[axis] - 1, 1));
  };
  const auto cost = [&](int axis) {
    const auto length = static_cast<double>(cells[axis]);
    return cells[axis] == 1
               ? Bounds::infinity
               : 0.5 / length + std::abs(static_cast<double>(layers_along(axis)) / length - share);
  };
  const int axis = std::ranges::min({0, 1, 2}, {}, cost);
  IndexRange low = box;
  IndexRange high = box;
  low.last[axis] = high.first[axis] = box.first[axis] + layers_along(axis);
  const Index low_count =
      std::clamp(count / 2, count - volume_of(cells_of(high)), volume_of(cells_of(low)));
  bisect(low, low_count, most, boxes);
  bisect(high, count - low_count, most, boxes);
}

std::vector<IndexRange> boxes_at_cuts(Zone zone, const std::vector<BlockCut>& cuts) {
  const IndexRange all = all_vertices(zone);
  std::array<std::vector<Index>, 3> planes;
  for (const BlockCut& cut : cuts) {
    if (!matches(cut.zone_pattern, zone.name())) continue;
    if (cut.plane < 1 || cut.plane >= all.last[cut.axis]) {
      fail(zone.node(), "cannot be cut at {0} = {1}, since its {0} runs from 1 to {2}",
           "ijk"[cut.axis], cut.plane + 1, all.last[cut.axis] + 1);
    }
    planes[cut.axis].push_back(cut.plane);
  }
  Ijk counts{};
  for (int axis = 0; axis < 3; ++axis) {
    planes[axis].push_back(0);
    make_set(planes[axis]);
    counts[axis] = std::ssize(planes[axis]);
    planes[axis].push_back(all.last[axis]);
  }
  std::vector<IndexRange> boxes;
  for (Index number = 0; number < volume_of(counts); ++number) {
    const auto [i, j, k] = point_at(number, counts);
    boxes.push_back({{planes[0][i], planes[1][j], planes[2][k]},
                     {planes[0][i + 1], planes[1][j + 1], planes[2][k + 1]}});
  }
  return boxes;
}

void join_pieces(const Recut& plan, int rank, SplitParts& parts, JoinWriter& writer) {
  const BoxSearch search = search_over(plan.blocks);
  for (const NewBlock& low : plan.blocks) {
    for (int axis = 0; axis < rank; ++axis) {
      IndexRange side = low.piece.box;
      side.first[axis] = side.last[axis];
      for (const Index next : search.touching(side)) {
        const BlockPiece& high = plan.blocks[next].piece;
        const std::optional<IndexRange> shared = high.clip(side);
        if (!shared || high.box.first[axis] != side.first[axis]) continue;
        writer.add(parts.at(low.name), parts.at(plan.blocks[next].name),
                   low.piece.transform(*shared),
                   low.piece.transform.inverse().then(high.transform));
        parts.cut_faces += volume_of(cells_of(*shared));
      }
    }
  }
}

}  // namespace

void split_blocks(const std::vector<Zone>& zones, const std::vector<Index>& counts,
                  const SplitOptions& options, SplitParts& parts, Reporter& report) {
  std::vector<Recut> plans;
  std::vector<int> ranks;
  for (std::size_t i = 0; i < zones.size(); ++i) {
    const Block block(zones[i]);
    zones[i].grid().cartesian();  // shows that the sizes are real before they are divided
    std::vector<IndexRange> boxes;
    if (options.cuts.empty()) {
      bisect(all_vertices(zones[i]), counts[i],
             std::min(options.max_cells > 0 ? options.max_cells : Index{1} << 56,
                      zones[i].cell_count()),
             boxes);
    } else {
      boxes = boxes_at_cuts(zones[i], options.cuts);
    }
    if (boxes.size() == 1) continue;
    Recut& plan = plans.emplace_back(Recut{zones[i], {}});
    for (const std::string& name : parts.add(zones[i], std::vector<std::string>(boxes.size())))
      plan.blocks.push_back({name, piece_of(boxes[plan.blocks.size()]), {}});
    ranks.push_back(block.rank());
  }
  recut(plans, report);
  parts.find_parts();
  JoinWriter writer;
  for (std::size_t i = 0; i < plans.size(); ++i) join_pieces(plans[i], ranks[i], parts, writer);
}

}  // namespace cgnskit
