#include "cgnskit/tree/same_contents.hpp"

#include <algorithm>

#include "cgnskit/tree/array_ops.hpp"

namespace cgnskit {

bool same_contents(const Node& a, const Node& b) {
  return a.label == b.label && same_values(a.data, b.data) &&
         std::ranges::equal(a.children(), b.children(), [](const Node& left, const Node& right) {
           return left.name == right.name && same_contents(left, right);
         });
}

}  // namespace cgnskit
