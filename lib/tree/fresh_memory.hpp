#pragma once

#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {

/// Has all threads take the page faults of memory that holds nothing yet and that one thread is
/// about to fill. In a virtual machine those can cost more than the filling.
template <class T>
void fault_in(T* unset, Index count) {
  constexpr Index per_page = 4096 / sizeof(T);
  parallel_each(
      count / per_page, [unset](Index page) { unset[page * per_page] = T(); }, 512);
}

/// Makes room for `total` values, at least as many as there are, with its faults taken.
template <class T>
void reserve_faulted(Buffer<T>& values, Index total) {
  const Index count = std::ssize(values);
  values.resize(total);
  fault_in(values.data() + count, total - count);
  values.resize(count);
}

}  // namespace cgnskit
