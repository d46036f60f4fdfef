#pragma once

#include <array>

#include "cgnskit/io/file.hpp"
#include "cgnskit/tree/buffer.hpp"

namespace cgnskit {

/// Turns the many small reads and writes of a container's structure into a few large ones. For one
/// thread, and a file that nothing else changes meanwhile.
class PageCache {
 public:
  explicit PageCache(const File& file) : file_(file) {}

  /// Bytes beyond the end of the file read as zeros.
  void read(Index offset, Index count, char* out);
  /// The bytes reach the file by the next `flush`, and are lost without one.
  void write(Index offset, Index count, const char* bytes);
  void flush();

 private:
  struct Page {
    Index start = -1;
    Buffer<char> bytes;
    Index changed_end = 0;  ///< the bytes before this one are still to be written
  };

  /// The page that `offset` lies in.
  Page& load(Index offset);
  void flush(Page& page);

  const File& file_;
  std::array<Page, 32> pages_;
};

}  // namespace cgnskit
