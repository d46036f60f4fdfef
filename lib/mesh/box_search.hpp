#pragma once

#include "cgnskit/sids/point_set.hpp"

namespace cgnskit {

/// Finds, among the boxes that a block is cut into, those that touch another box.
class BoxSearch {
 public:
  /// The boxes must ascend along each axis.
  explicit BoxSearch(const std::vector<IndexRange>& boxes);

  /// The positions, ascending, of the boxes that have a point of `range`.
  std::vector<Index> touching(const IndexRange& range) const;

 private:
  /// The middle entry of a stretch is the root of that stretch's tree.
  struct Entry {
    IndexRange box;
    IndexRange around;  ///< all the boxes of its tree
    Index position;
  };

  static void arrange(std::span<Entry> entries);
  static void search(std::span<const Entry> entries, const IndexRange& box,
                     std::vector<Index>& found);

  std::vector<Entry> entries_;
};

}  // namespace cgnskit
