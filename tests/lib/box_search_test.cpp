#include "cgnskit/mesh/box_search.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>

namespace cgnskit {
namespace {

IndexRange any_range() {
  IndexRange range;
  for (int axis = 0; axis < 3; ++axis) {
    range.first[axis] = *rc::gen::inRange(0, 12);
    range.last[axis] = range.first[axis] + *rc::gen::inRange(-3, 4);
  }
  return range;
}

bool share_a_point(const IndexRange& a, const IndexRange& b) {
  for (Index i = 0; i < a.size(); ++i) {
    for (Index k = 0; k < b.size(); ++k) {
      if (a.point(i) == b.point(k)) return true;
    }
  }
  return false;
}

RC_GTEST_PROP(BoxSearch, FindsTheBoxesThatShareAPoint, ()) {
  const IndexRange wanted = any_range();
  std::vector<IndexRange> boxes;
  std::vector<Index> expected;
  for (Index count = *rc::gen::inRange(0, 60); std::ssize(boxes) < count;) {
    boxes.push_back(any_range().ascending());
    if (share_a_point(boxes.back(), wanted)) expected.push_back(std::ssize(boxes) - 1);
  }
  RC_ASSERT(BoxSearch(boxes).touching(wanted) == expected);
}

}  // namespace
}  // namespace cgnskit
