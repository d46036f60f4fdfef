#include "cgnskit/cli/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

namespace cgnskit::cli {

void tune_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int megabyte = 1 << 20;
  mallopt(M_MMAP_THRESHOLD, 4 * megabyte);
  mallopt(M_MXFAST, 0);  // or the nodes of a tree are freed in two passes
  // The reserve is only addresses until it is touched, but a limit on addresses counts it.
  rlimit addresses{};
  getrlimit(RLIMIT_AS, &addresses);
  const auto memory = static_cast<rlim_t>(sysconf(_SC_PHYS_PAGES) * getpagesize());
  const auto reserve =
      static_cast<int>(std::min({rlim_t{1900} * megabyte, addresses.rlim_cur / 16, memory / 4}));
  mallopt(M_TRIM_THRESHOLD, reserve + 128 * megabyte);  // or the first free() gives it back
  mallopt(M_TOP_PAD, reserve);
  auto* const before = static_cast<char*>(sbrk(0));
  void* volatile growth = std::malloc(megabyte);
  char* const page = before - reinterpret_cast<std::uintptr_t>(before) % getpagesize();
  madvise(page, static_cast<char*>(sbrk(0)) - page, MADV_HUGEPAGE);
  std::free(growth);
  mallopt(M_TOP_PAD, 4 * megabyte);
#endif
}

}  // namespace cgnskit::cli
