#pragma once

#include <algorithm>

#include "cgnskit/sids/point_set.hpp"
#include "cgnskit/tree/index_vector.hpp"

namespace cgnskit {

/// An ascending list of numbers, stored as runs.
class RangeList {
 public:
  RangeList() = default;
  explicit RangeList(Range run) { add(run); }

  /// `run` must lie after all that is in the list.
  void add(Range run) {
    if (run.size() <= 0) return;
    if (!runs_.empty() && runs_.back().end == run.begin) {
      runs_.back().end = run.end;
      starts_.back() += run.size();
    } else {
      runs_.push_back(run);
      starts_.push_back(starts_.back() + run.size());
    }
  }

  Index size() const { return starts_.back(); }
  const std::vector<Range>& runs() const { return runs_; }
  Index operator[](Index position) const {
    const Index run = run_at(position);
    return runs_[run].begin + position - starts_[run];
  }
  /// Where `number` stands in the list, or -1.
  Index position_of(Index number) const {
    const auto run = std::ranges::upper_bound(runs_, number, {}, &Range::end);
    if (run == runs_.end() || number < run->begin) return -1;
    return starts_[run - runs_.begin()] + number - run->begin;
  }
  bool contains(Index number) const { return position_of(number) >= 0; }

  /// Calls `visit(run)` for the runs that make up positions [begin, end).
  template <class Visit>
  void visit(Index begin, Index end, const Visit& visit) const {
    for (Index run = run_at(begin); begin < end; ++run) {
      const Index first = runs_[run].begin + begin - starts_[run];
      const Index count = std::min(end, starts_[run + 1]) - begin;
      visit(Range{first, first + count});
      begin += count;
    }
  }

  IndexVector to_vector() const;
  std::vector<Index> numbers() const;

 private:
  Index run_at(Index position) const {
    return std::ranges::upper_bound(starts_, position) - starts_.begin() - 1;
  }

  std::vector<Range> runs_;
  std::vector<Index> starts_ = {0};
};

}  // namespace cgnskit
