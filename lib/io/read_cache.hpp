#pragma once

#include <array>

#include "cgnskit/io/file.hpp"
#include "cgnskit/tree/buffer.hpp"

namespace cgnskit {

/// Serves the many small reads of a container's structure from a few large ones. For one thread,
/// and a file that does not change.
class ReadCache {
 public:
  explicit ReadCache(const File& file) : file_(file) {}

  /// Bytes beyond the end of the file read as zeros.
  void read(Index offset, Index count, char* out);

 private:
  struct Page {
    Index start = -1;
    Buffer<char> bytes;
  };

  const File& file_;
  std::array<Page, 32> pages_;
};

}  // namespace cgnskit
