#include "cgnskit/mesh/box_search.hpp"

#include <algorithm>

namespace cgnskit {
namespace {

bool touch(const IndexRange& a, const IndexRange& b) {
  for (int axis = 0; axis < 3; ++axis) {
    if (a.first[axis] > b.last[axis] || b.first[axis] > a.last[axis]) return false;
  }
  return true;
}

}  // namespace

BoxSearch::BoxSearch(const std::vector<IndexRange>& boxes) {
  for (const IndexRange& box : boxes) entries_.push_back({box, box, std::ssize(entries_)});
  arrange(entries_);
}

void BoxSearch::arrange(std::span<Entry> entries) {
  if (entries.size() < 2) return;
  IndexRange around = entries[0].box;
  IndexRange starts{around.first, around.first};
  for (const Entry& entry : entries) {
    for (int axis = 0; axis < 3; ++axis) {
      starts.first[axis] = around.first[axis] = std::min(around.first[axis], entry.box.first[axis]);
      starts.last[axis] = std::max(starts.last[axis], entry.box.first[axis]);
      around.last[axis] = std::max(around.last[axis], entry.box.last[axis]);
    }
  }
  const Ijk spread = starts.shape();
  const auto axis = std::ranges::max_element(spread) - spread.begin();
  const Index middle = std::ssize(entries) / 2;
  std::ranges::nth_element(entries, entries.begin() + middle, {},
                           [axis](const Entry& entry) { return entry.box.first[axis]; });
  entries[middle].around = around;
  arrange(entries.first(middle));
  arrange(entries.subspan(middle + 1));
}

void BoxSearch::search(std::span<const Entry> entries, const IndexRange& box,
                       std::vector<Index>& found) {
  const Index middle = std::ssize(entries) / 2;
  if (entries.empty() || !touch(entries[middle].around, box)) return;
  if (touch(entries[middle].box, box)) found.push_back(entries[middle].position);
  search(entries.first(middle), box, found);
  search(entries.subspan(middle + 1), box, found);
}

std::vector<Index> BoxSearch::touching(const IndexRange& range) const {
  std::vector<Index> found;
  search(entries_, range.ascending(), found);
  std::ranges::sort(found);
  return found;
}

}  // namespace cgnskit
