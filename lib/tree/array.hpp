#pragma once

#include <complex>
#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace cgnskit {

/// Every size, count and index.
using Index = std::int64_t;
/// Extents in the standard's order: the first varies fastest.
using Shape = std::vector<Index>;

/// The data types of a node, by their names in the file. MT means no data.
enum class DataType { MT, C1, B1, I4, I8, U4, U8, R4, R8, X4, X8 };

std::string_view name_of(DataType type);
std::optional<DataType> data_type_named(std::string_view name);
Index size_of(DataType type);
bool is_integer(DataType type);
bool is_real(DataType type);

template <class T>
constexpr DataType data_type_of() {
  if constexpr (std::is_same_v<T, char>) return DataType::C1;
  if constexpr (std::is_same_v<T, std::uint8_t>) return DataType::B1;
  if constexpr (std::is_same_v<T, std::int32_t>) return DataType::I4;
  if constexpr (std::is_same_v<T, std::int64_t>) return DataType::I8;
  if constexpr (std::is_same_v<T, std::uint32_t>) return DataType::U4;
  if constexpr (std::is_same_v<T, std::uint64_t>) return DataType::U8;
  if constexpr (std::is_same_v<T, float>) return DataType::R4;
  if constexpr (std::is_same_v<T, double>) return DataType::R8;
  if constexpr (std::is_same_v<T, std::complex<float>>) return DataType::X4;
  if constexpr (std::is_same_v<T, std::complex<double>>) return DataType::X8;
  return DataType::MT;
}

/// The product of the extents, or 0 for an empty shape. Throws on a negative extent or overflow.
Index count_of(const Shape& shape);

/// Where an array's values come from: a file, memory or a generator. Values never change.
class ArraySource {
 public:
  virtual ~ArraySource() = default;
  /// Copies `count` values from position `first` on. May be called from several threads at once.
  virtual void read(Index first, Index count, void* out) const = 0;
  /// All the values, if they lie in memory.
  virtual const void* memory() const { return nullptr; }
};

/// A type, a shape and a lazy source. Copies share the source.
class Array {
 public:
  Array() = default;
  Array(DataType type, Shape shape, std::shared_ptr<const ArraySource> source);

  /// Takes the values over. Without a shape the array is one-dimensional.
  template <class T, class Allocator>
  static Array of(std::vector<T, Allocator> values, Shape shape = {}) {
    static_assert(data_type_of<T>() != DataType::MT, "not a CGNS data type");
    const auto owner = std::make_shared<std::vector<T, Allocator>>(std::move(values));
    const auto count = static_cast<Index>(owner->size());
    const Array flat = in_memory(data_type_of<T>(), {count}, {owner, owner->data()});
    return shape.empty() ? flat : flat.reshaped(std::move(shape));
  }
  template <class T>
  static Array of(std::initializer_list<T> values, Shape shape = {}) {
    return of(std::vector<T>(values), std::move(shape));
  }
  static Array of_text(std::string_view text);
  /// Stores the values in 32 bits if all of them fit.
  static Array of_indices(std::vector<Index> values, Shape shape = {});
  static Array in_memory(DataType type, Shape shape, std::shared_ptr<const void> values);

  /// Values in memory, which `fill(out)` makes at once.
  static Array filled_now(DataType type, Shape shape, const std::function<void(void*)>& fill);
  /// Values that `fill(first, count, out)` makes when they are asked for, on any thread.
  static Array generate(DataType type, Shape shape, std::function<void(Index, Index, void*)> fill);
  /// The same with a typed `fill(first, std::span<T> out)`.
  template <class T, class Fill>
  static Array generate(Shape shape, Fill fill) {
    return generate(data_type_of<T>(), std::move(shape),
                    [fill = std::move(fill)](Index first, Index count, void* out) {
                      fill(first, std::span<T>(static_cast<T*>(out), count));
                    });
  }

  DataType type() const { return type_; }
  const Shape& shape() const { return shape_; }
  Index size() const { return size_; }
  Index bytes() const { return size_ * size_of(type_); }
  bool empty() const { return size_ == 0; }
  const std::shared_ptr<const ArraySource>& source() const { return source_; }

  /// Reads a slab, converted to `as`. Throws if a value does not fit there.
  void read(Index first, Index count, DataType as, void* out) const;
  template <class T>
  void read(Index first, std::span<T> out) const {
    read(first, static_cast<Index>(out.size()), data_type_of<T>(), out.data());
  }
  template <class T>
  T at(Index position) const {
    T value{};
    read(position, 1, data_type_of<T>(), &value);
    return value;
  }
  template <class T>
  std::vector<T> values() const {
    std::vector<T> all(size_);
    read(0, std::span<T>(all));
    return all;
  }
  /// Character data up to its first NUL, without trailing blanks; "" for other types.
  std::string text() const;

  Array reshaped(Shape shape) const;
  /// The same values in another type, converted when read.
  Array as(DataType type) const;
  Array slice(Index first, Index count) const;
  /// The same values, in memory.
  Array loaded() const;

 private:
  DataType type_ = DataType::MT;
  Shape shape_;
  Index size_ = 0;
  std::shared_ptr<const ArraySource> source_;
};

}  // namespace cgnskit
