#include "cgnskit/io/read_cache.hpp"

#include <algorithm>

namespace cgnskit {

void ReadCache::read(Index offset, Index count, char* out) {
  constexpr Index page_bytes = 1 << 14;
  if (count > page_bytes) return file_.read_padded(offset, count, out);
  while (count > 0) {
    const Index skip = offset % page_bytes;
    Page& page = pages_[offset / page_bytes % std::ssize(pages_)];
    if (page.start != offset - skip) {
      page.start = -1;
      page.bytes.resize(page_bytes);
      file_.read_padded(offset - skip, page_bytes, page.bytes.data());
      page.start = offset - skip;
    }
    const Index length = std::min(count, page_bytes - skip);
    out = std::copy_n(&page.bytes[skip], length, out);
    offset += length;
    count -= length;
  }
}

}  // namespace cgnskit
