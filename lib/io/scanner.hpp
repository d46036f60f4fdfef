#pragma once

#include <bit>

#include "cgnskit/io/file.hpp"
#include "cgnskit/io/file_array.hpp"
#include "cgnskit/tree/buffer.hpp"

namespace cgnskit {

/// Throws an error that names the line of `file` in which `offset` lies.
[[noreturn]] void fail_at_line(const File& file, Index offset, const std::string& message);
[[noreturn]] void fail_at_offset(const File& file, Index offset, const std::string& message);

/// Reads a file from front to back: the lines and words of its headers, and binary values. Bulk
/// numbers in text are the job of NumberStream.
class Scanner {
 public:
  explicit Scanner(FilePtr file);

  const FilePtr& file() const { return file_; }
  Index offset() const { return start_ + next_; }
  Index remaining() const { return size_ - offset(); }
  void seek(Index offset);

  /// The next byte, or -1 at the end.
  int peek() { return next_ < end_ || fill(1) ? static_cast<unsigned char>(buffer_[next_]) : -1; }
  void advance() { ++next_; }
  void skip_space();
  /// Moves past the next `text`; false, and at the end of the file, if there is none.
  bool skip_past(std::string_view text);
  /// The rest of the line without white space at its ends; moves to the next line.
  std::string line();
  /// Skips white space and reads up to more of it, or up to one of `stops`.
  std::string word(std::string_view stops = {});
  Index integer();
  double real();

  /// From here on errors name the offset instead of the line.
  void set_binary(std::endian order);

  template <class T>
  T value() {
    T result;
    std::memcpy(&result, take(sizeof(T)), sizeof(T));
    return in_byte_order(result, order_);
  }
  /// The next `count` bytes, valid until the next call.
  const char* take(Index count) {
    if (end_ - next_ < count && !fill(count)) fail("the file is cut short");
    return &buffer_[std::exchange(next_, next_ + count)];
  }
  /// The bytes that `take` can give without reading more.
  std::string_view waiting() const { return {buffer_.data() + next_, buffer_.data() + end_}; }
  std::endian order() const { return order_; }
  /// The next `count` binary values as a lazy array.
  Array array(DataType type, Index count);

  /// Throws an error at the current place.
  [[noreturn]] void fail(const std::string& message) const;

 private:
  /// Makes `count` bytes available, if the file has them.
  bool fill(Index count);

  FilePtr file_;
  Index size_;
  Buffer<char> buffer_;
  Index start_ = 0;  ///< the offset of the buffer in the file
  Index next_ = 0;
  Index end_ = 0;
  bool binary_ = false;
  std::endian order_ = std::endian::native;
};

}  // namespace cgnskit
