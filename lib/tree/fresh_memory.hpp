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

}  // namespace cgnskit
