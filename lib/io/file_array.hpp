#pragma once

#include <algorithm>
#include <bit>

#include "cgnskit/io/file.hpp"
#include "cgnskit/tree/node.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// A stretch of a file.
struct Extent {
  Index offset = 0;
  Index bytes = 0;
};

/// The part of a row of extents that starts `skip` bytes into it and is `bytes` long.
std::vector<Extent> slice_extents(std::span<const Extent> extents, Index skip, Index bytes);

/// An array whose values lie in `extents`, one after another.
Array file_array(FilePtr file, std::vector<Extent> extents, DataType type, Shape shape,
                 std::endian order = std::endian::native);

/// Reverses the bytes of each of `count` words of `width` bytes.
void swap_bytes(void* words, Index count, Index width);

/// Converts `count` values of `type` between the machine's byte order and `order`.
void to_byte_order(void* values, Index count, DataType type, std::endian order);

/// Converts between the machine's byte order and `order`.
template <class T>
T in_byte_order(T value, std::endian order) {
  if (order != std::endian::native) swap_bytes(&value, 1, sizeof(T));
  return value;
}

/// An array and the offset at which its bytes belong.
struct Placement {
  Array array;
  Index offset = 0;
  const Node* owner = nullptr;  ///< names the array in an error
};

/// Streams the arrays into `file` at constant memory: reading in parallel, or not at all where the
/// kernel can copy from file to file.
void write_arrays(const File& file, const std::vector<Placement>& placements, Reporter& report,
                  std::endian order = std::endian::native);

/// Reads a slab in its stored type; an error that names no file gets the path of `owner`, if any.
void read_slab(const Array& array, Index first, Index count, void* out, const Node* owner);

}  // namespace cgnskit
