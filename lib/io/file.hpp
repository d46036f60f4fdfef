#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "cgnskit/tree/array.hpp"

namespace cgnskit {

/// An open descriptor with checked I/O. Errors carry `name()`, which is what the user calls the
/// file, even where the bytes lie in a temporary one.
class File {
 public:
  File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  ~File();
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  /// A file without a name in $TMPDIR, which vanishes when closed.
  static std::shared_ptr<File> temporary(std::string name);

  const std::string& name() const { return name_; }
  int descriptor() const { return descriptor_; }
  Index size() const;

  /// Reads up to `count` bytes; fewer only at the end of the file.
  Index read_some(Index offset, Index count, void* out) const;
  /// Reads `count` bytes, or throws that the file is cut short.
  void read(Index offset, Index count, void* out) const;
  /// Reads `count` bytes, of which those beyond the end of the file are zeros.
  void read_padded(Index offset, Index count, char* out) const;
  /// The first `count` bytes, or all that there are.
  std::string head(Index count) const;

  void write(Index offset, Index count, const void* bytes) const;
  /// Writes at the descriptor's own position, so that pipes and devices work.
  void append(std::string_view bytes) const;
  /// Copies bytes of `from` to `offset`, within the kernel where it can.
  void copy_in(Index offset, const File& from, Index from_offset, Index count) const;
  /// Makes the file `size` bytes long, and claims the space where the file system can.
  void resize(Index size) const;
  void sync() const;
  /// Closes and reports what a file system may hold back until then.
  void close();

  /// Throws an error that ends with the description of `errno`.
  [[noreturn]] void fail_with_errno(std::string_view action) const;

 private:
  int descriptor_;
  std::string name_;
};

using FilePtr = std::shared_ptr<const File>;

[[noreturn]] void fail_with_errno(const std::string& file, std::string_view action);

}  // namespace cgnskit
