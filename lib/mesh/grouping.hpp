#pragma once

#include <algorithm>

#include "cgnskit/tree/index_vector.hpp"
#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {

/// Sorts items [0, count) into `groups` lists, keeping their order. `key(i)` is the group of item
/// i, or -1 for none, and `value(i)`, at most `largest`, is what its list receives.
template <class Key, class Value>
std::vector<IndexVector> group_by(Index count, Index groups, Index largest, const Key& key,
                                  const Value& value) {
  const Index grain = std::max({default_grain, piece_count(count, 16), groups});
  std::vector<std::vector<Index>> next(piece_count(count, grain));
  parallel_for(count, grain, [&](Index begin, Index end) {
    std::vector<Index> sizes(groups);
    for (Index i = begin; i < end; ++i) {
      if (const Index group = key(i); group >= 0) ++sizes[group];
    }
    next[begin / grain] = std::move(sizes);
  });
  std::vector<Index> starts(groups + 1);
  for (Index group = 0; group < groups; ++group) {
    Index total = starts[group];
    for (std::vector<Index>& piece : next) total += std::exchange(piece[group], total);
    starts[group + 1] = total;
  }
  const IndexVector all(starts.back(), largest);
  parallel_for(count, grain, [&](Index begin, Index end) {
    std::vector<Index> places = next[begin / grain];
    for (Index i = begin; i < end; ++i) {
      if (const Index group = key(i); group >= 0) all.set(places[group]++, value(i));
    }
  });
  std::vector<IndexVector> lists;
  lists.reserve(groups);
  for (Index group = 0; group < groups; ++group) {
    lists.push_back(all.slice(starts[group], starts[group + 1] - starts[group]));
  }
  return lists;
}

/// Sorts the values of `list` into groups by `key(value)`.
template <class Key>
std::vector<IndexVector> group_values(const IndexVector& list, Index groups, Index largest,
                                      const Key& key) {
  return group_by(
      list.size(), groups, largest, [&](Index i) { return key(list[i]); },
      [&](Index i) { return list[i]; });
}

/// Sorts and removes repeats.
template <class T>
void make_set(std::vector<T>& values) {
  if (!std::ranges::is_sorted(values)) std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// Sets of the numbers [0, count) that can be united. A set's least member stands for it.
class DisjointSets {
 public:
  explicit DisjointSets(Index count) : parent_(IndexVector::iota(count)) {}

  Index find(Index member) const {
    while (parent_[member] != member) {
      parent_.set(member, parent_[parent_[member]]);
      member = parent_[member];
    }
    return member;
  }
  void unite(Index a, Index b) {
    a = find(a);
    b = find(b);
    parent_.set(std::max(a, b), std::min(a, b));
  }

  struct Numbering {
    IndexVector set_of;  ///< for each member; the sets are numbered by their least members
    IndexVector least;   ///< for each set
  };
  /// Uses the sets up.
  Numbering number() && {
    const IndexVector least(parent_.size(), parent_.size());
    Index count = 0;
    for (Index i = 0; i < parent_.size(); ++i) {
      const Index parent = parent_[i];  // never above i, so already numbered
      if (parent == i) least.set(count, i);
      parent_.set(i, parent == i ? count++ : parent_[parent]);
    }
    return {parent_, least.slice(0, count)};
  }

 private:
  IndexVector parent_;
};

}  // namespace cgnskit
