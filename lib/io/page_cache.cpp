#include "cgnskit/io/page_cache.hpp"

#include <algorithm>
#include <utility>

namespace cgnskit {
namespace {

constexpr Index page_bytes = 1 << 14;

}  // namespace

PageCache::Page& PageCache::load(Index offset) {
  const Index start = offset - offset % page_bytes;
  Page& page = pages_[start / page_bytes % std::ssize(pages_)];
  if (page.start == start) return page;
  flush(page);
  page.start = -1;
  page.bytes.resize(page_bytes);
  file_.read_padded(start, page_bytes, page.bytes.data());
  page.start = start;
  return page;
}

void PageCache::read(Index offset, Index count, char* out) {
  if (count > page_bytes) {
    flush();
    return file_.read_padded(offset, count, out);
  }
  for (const Index end = offset + count; offset < end;) {
    const Page& page = load(offset);
    const Index length = std::min(end - offset, page_bytes - (offset - page.start));
    out = std::copy_n(&page.bytes[offset - page.start], length, out);
    offset += length;
  }
}

void PageCache::write(Index offset, Index count, const char* bytes) {
  if (count > page_bytes) {
    for (Page& page : pages_) {
      if (page.start >= offset + count || page.start + page_bytes <= offset) continue;
      flush(page);
      page.start = -1;
    }
    return file_.write(offset, count, bytes);
  }
  for (const Index end = offset + count; offset < end;) {
    Page& page = load(offset);
    const Index length = std::min(end - offset, page_bytes - (offset - page.start));
    std::copy_n(bytes, length, &page.bytes[offset - page.start]);
    bytes += length;
    offset += length;
    page.changed_end = std::max(page.changed_end, offset - page.start);
  }
}

void PageCache::flush(Page& page) {
  file_.write(page.start, std::exchange(page.changed_end, 0), page.bytes.data());
}

void PageCache::flush() {
  for (Page& page : pages_) flush(page);
}

}  // namespace cgnskit
