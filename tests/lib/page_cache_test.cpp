#include "cgnskit/io/page_cache.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace cgnskit {
namespace {

Index below(Index limit) { return *rc::gen::resize(100, rc::gen::inRange<Index>(0, limit)); }

RC_GTEST_PROP(PageCache, BehavesAsTheFileWouldWithoutIt, ()) {
  const FilePtr file = File::temporary("test");
  PageCache cache(*file);
  std::string expected;
  for (char step = 1; step < 100; ++step) {
    // Two stretches that compete for the same pages.
    const Index offset = below(2) * (1 << 19) + below(70'000);
    const Index count = 1 + below(below(4) == 0 ? 40'000 : 3000);
    std::string bytes(count, step);
    if (below(3) > 0) {
      cache.write(offset, count, bytes.data());
      expected.resize(std::max(std::ssize(expected), offset + count));
      expected.replace(offset, count, bytes);
      continue;
    }
    cache.read(offset, count, bytes.data());
    std::string wanted = expected.substr(std::min(offset, std::ssize(expected)), count);
    wanted.resize(count);
    RC_ASSERT(bytes == wanted);
  }
  cache.flush();
  RC_ASSERT(file->head(1 << 20) == expected);
}

}  // namespace
}  // namespace cgnskit
