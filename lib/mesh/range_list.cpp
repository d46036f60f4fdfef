#include "cgnskit/mesh/range_list.hpp"

#include <numeric>

#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {

IndexVector RangeList::to_vector() const {
  IndexVector numbers(size(), runs_.empty() ? 0 : runs_.back().end);
  parallel_for(size(), 1 << 19, [&](Index begin, Index end) {
    visit(begin, end, [&](Range run) {
      for (Index number = run.begin; number < run.end; ++number) numbers.set(begin++, number);
    });
  });
  return numbers;
}

std::vector<Index> RangeList::numbers() const {
  std::vector<Index> all(size());
  for (std::size_t run = 0; run < runs_.size(); ++run)
    std::iota(all.begin() + starts_[run], all.begin() + starts_[run + 1], runs_[run].begin);
  return all;
}

}  // namespace cgnskit
