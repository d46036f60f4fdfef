#pragma once

#include <limits>

#include "cgnskit/tree/array.hpp"

namespace cgnskit {

/// The narrowest type for indices up to `largest`.
constexpr DataType index_type_for(Index largest) {
  return largest <= std::numeric_limits<std::int32_t>::max() ? DataType::I4 : DataType::I8;
}

/// Indices in memory, 32 or 64 bits wide as their values need. The branch on the width always
/// goes the same way, so algorithms pay half the memory without being templates. Like a span,
/// a copy refers to the same values.
class IndexVector {
 public:
  IndexVector() = default;
  /// Room, not yet set, for `size` values between `-largest` and `largest`.
  IndexVector(Index size, Index largest);
  static IndexVector filled(Index size, Index largest, Index value);
  /// The values 0, 1, ... size - 1.
  static IndexVector iota(Index size);
  static IndexVector of(std::span<const Index> values);
  /// The values of `array`, for reading only: they may be the array's own memory.
  static IndexVector load(const Array& array);

  Index size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Index back() const { return (*this)[size_ - 1]; }
  Index operator[](Index position) const {
    return wide_ ? static_cast<const std::int64_t*>(values_)[position]
                 : static_cast<const std::int32_t*>(values_)[position];
  }
  void set(Index position, Index value) const {
    if (wide_) {
      static_cast<std::int64_t*>(values_)[position] = value;
    } else {
      static_cast<std::int32_t*>(values_)[position] = static_cast<std::int32_t>(value);
    }
  }
  /// Sends for a value that is about to be used.
  void prefetch(Index position) const {
    __builtin_prefetch(static_cast<const char*>(values_) + position * (wide_ ? 8 : 4));
  }
  /// Calls `work(pointer)` with the values in their own type, for loops that should vectorise.
  template <class Work>
  decltype(auto) visit(const Work& work) const {
    return wide_ ? work(static_cast<std::int64_t*>(values_))
                 : work(static_cast<std::int32_t*>(values_));
  }

  /// A view of `count` of the values.
  IndexVector slice(Index first, Index count) const;
  /// A copy with its own values, wide enough for `largest` too.
  IndexVector clone(Index largest = 0) const;
  /// The last position whose value is at most `value`, in a vector that ascends.
  Index find_interval(Index value) const;
  /// Replaces each value by the sum of those before it, and returns the total.
  Index exclusive_scan() const;
  Array to_array() const;

 private:
  std::shared_ptr<const void> owner_;
  void* values_ = nullptr;
  Index size_ = 0;
  bool wide_ = false;
};

}  // namespace cgnskit
