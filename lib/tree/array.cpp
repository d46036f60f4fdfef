#include "cgnskit/tree/array.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "cgnskit/tree/buffer.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {
namespace {

constexpr std::array<std::string_view, 11> type_names = {"MT", "C1", "B1", "I4", "I8", "U4",
                                                         "U8", "R4", "R8", "X4", "X8"};
constexpr std::array<Index, 11> type_sizes = {0, 1, 1, 4, 8, 4, 8, 4, 8, 8, 16};

class MemorySource : public ArraySource {
 public:
  MemorySource(std::shared_ptr<const void> values, Index width)
      : values_(std::move(values)), width_(width) {}
  void read(Index first, Index count, void* out) const override {
    std::memcpy(out, static_cast<const char*>(values_.get()) + first * width_, count * width_);
  }
  const void* memory() const override { return values_.get(); }

 private:
  std::shared_ptr<const void> values_;
  Index width_;
};

/// Most arrays of a tree are a name or a range, and so take only one allocation.
class TinySource : public ArraySource {
 public:
  explicit TinySource(Index width) : width_(width) {}
  void read(Index first, Index count, void* out) const override {
    std::memcpy(out, &values[first * width_], count * width_);
  }
  const void* memory() const override { return values.data(); }

  alignas(double) std::array<char, 32> values{};

 private:
  Index width_;
};

class GeneratedSource : public ArraySource {
 public:
  explicit GeneratedSource(std::function<void(Index, Index, void*)> fill)
      : fill_(std::move(fill)) {}
  void read(Index first, Index count, void* out) const override { fill_(first, count, out); }

 private:
  std::function<void(Index, Index, void*)> fill_;
};

template <class To, class From>
bool fits(From value) {
  if constexpr (std::is_integral_v<From> && std::is_integral_v<To>) {
    return std::in_range<To>(value);
  } else if constexpr (std::is_integral_v<To>) {
    return value >= static_cast<From>(std::numeric_limits<To>::min()) &&
           value < static_cast<From>(std::numeric_limits<To>::max()) && value == std::trunc(value);
  } else if constexpr (std::is_floating_point_v<From> && sizeof(To) < sizeof(From)) {
    return !(std::abs(value) > std::numeric_limits<To>::max()) || std::isinf(value);
  } else {
    return true;
  }
}

template <class From, class To>
void convert(const From* in, Index count, To* out) {
  int misfits = 0;
  for (Index i = 0; i < count; ++i) misfits |= static_cast<int>(!fits<To>(in[i]));
  if (misfits != 0) {
    fail("the value {} does not fit the type {}", *std::find_if_not(in, in + count, fits<To, From>),
         name_of(data_type_of<To>()));
  }
  for (Index i = 0; i < count; ++i) out[i] = static_cast<To>(in[i]);
}

/// Calls `visit` with a zero of the C++ type of `type`.
template <class Visit>
void visit_number(DataType type, const Visit& visit) {
  switch (type) {
    case DataType::B1:
      return visit(std::uint8_t{});
    case DataType::I4:
      return visit(std::int32_t{});
    case DataType::I8:
      return visit(std::int64_t{});
    case DataType::U4:
      return visit(std::uint32_t{});
    case DataType::U8:
      return visit(std::uint64_t{});
    case DataType::R4:
      return visit(float{});
    case DataType::R8:
      return visit(double{});
    default:
      fail("{} data stands where numbers are needed", name_of(type));
  }
}

void convert(DataType from, const void* in, Index count, DataType to, void* out) {
  const auto is_complex = [](DataType type) { return type >= DataType::X4; };
  const auto part = [](DataType type) {
    return type == DataType::X4 ? DataType::R4 : DataType::R8;
  };
  if (is_complex(from) && is_complex(to)) return convert(part(from), in, 2 * count, part(to), out);
  visit_number(from, [&]<class From>(From) {
    visit_number(to, [&]<class To>(To) {
      convert(static_cast<const From*>(in), count, static_cast<To*>(out));
    });
  });
}

void require_count(const Shape& shape, Index count) {
  if (count_of(shape) != count) fail("{} values stand where {} are needed", count, count_of(shape));
}

}  // namespace

std::string_view name_of(DataType type) { return type_names[static_cast<int>(type)]; }
Index size_of(DataType type) { return type_sizes[static_cast<int>(type)]; }
bool is_integer(DataType type) { return type >= DataType::I4 && type <= DataType::U8; }
bool is_real(DataType type) { return type == DataType::R4 || type == DataType::R8; }

std::optional<DataType> data_type_named(std::string_view name) {
  const auto* found = std::ranges::find(type_names, name);
  if (found == type_names.end()) return std::nullopt;
  return static_cast<DataType>(found - type_names.begin());
}

Index count_of(const Shape& shape) {
  constexpr Index most = Index{1} << 56;  // leaves room to multiply by a value's size
  Index count = shape.empty() ? 0 : 1;
  for (const Index extent : shape) {
    if (extent < 0 || __builtin_mul_overflow(count, extent, &count) || count > most) {
      fail("an extent of {} gives an impossible size", extent);
    }
  }
  return count;
}

Array::Array(DataType type, Shape shape, std::shared_ptr<const ArraySource> source)
    : type_(type), shape_(std::move(shape)), size_(count_of(shape_)), source_(std::move(source)) {}

Array Array::of_text(std::string_view text) {
  return filled_now(DataType::C1, {std::ssize(text)},
                    [text](void* out) { std::ranges::copy(text, static_cast<char*>(out)); });
}

Array Array::of_indices(std::vector<Index> values, Shape shape) {
  if (!std::ranges::all_of(values, fits<std::int32_t, Index>)) {
    return of(std::move(values), std::move(shape));
  }
  if (shape.empty()) shape = {std::ssize(values)};
  require_count(shape, std::ssize(values));
  return filled_now(DataType::I4, std::move(shape), [&](void* out) {
    convert(values.data(), std::ssize(values), static_cast<std::int32_t*>(out));
  });
}

Array Array::in_memory(DataType type, Shape shape, std::shared_ptr<const void> values) {
  return {type, std::move(shape), std::make_shared<MemorySource>(std::move(values), size_of(type))};
}

Array Array::filled_now(DataType type, Shape shape, const std::function<void(void*)>& fill) {
  const auto bytes = static_cast<std::size_t>(count_of(shape) * size_of(type));
  if (bytes <= sizeof(TinySource::values)) {
    const auto source = std::make_shared<TinySource>(size_of(type));
    fill(source->values.data());
    return {type, std::move(shape), source};
  }
  const std::shared_ptr<void> values(allocate_bulk(bytes), free_bulk);
  fill(values.get());
  return in_memory(type, std::move(shape), values);
}

Array Array::generate(DataType type, Shape shape, std::function<void(Index, Index, void*)> fill) {
  return {type, std::move(shape), std::make_shared<GeneratedSource>(std::move(fill))};
}

void Array::read(Index first, Index count, DataType as, void* out) const {
  if (first < 0 || count < 0 || first > size_ - count) {
    fail("an array of {} values is too short for values {} to {}", size_, first + 1, first + count);
  }
  if (count == 0) return;
  if (as == type_) return source_->read(first, count, out);
  const Index width = size_of(type_);
  if (const auto* memory = static_cast<const char*>(source_->memory())) {
    return convert(type_, memory + first * width, count, as, out);
  }
  constexpr Index slab = 1 << 14;
  Buffer<char> stored(std::min(count, slab) * width);
  for (Index done = 0; done < count; done += slab) {
    const Index length = std::min(slab, count - done);
    source_->read(first + done, length, stored.data());
    convert(type_, stored.data(), length, as, static_cast<char*>(out) + done * size_of(as));
  }
}

std::string Array::text() const {
  if (type_ != DataType::C1) return {};
  std::string text(size_, '\0');
  read(0, std::span<char>(text));
  text.resize(std::strlen(text.c_str()));
  text.resize(text.find_last_not_of(' ') + 1);
  return text;
}

Array Array::reshaped(Shape shape) const {
  require_count(shape, size_);
  return {type_, std::move(shape), source_};
}

Array Array::as(DataType type) const {
  if (type == type_) return *this;
  return generate(type, shape_, [stored = *this, type](Index first, Index count, void* out) {
    stored.read(first, count, type, out);
  });
}

Array Array::slice(Index first, Index count) const {
  if (first == 0 && count == size_) return reshaped({count});
  return generate(type_, {count}, [whole = *this, first](Index start, Index length, void* out) {
    whole.read(first + start, length, whole.type(), out);
  });
}

Array Array::loaded() const {
  if (empty() || source_->memory() != nullptr) return *this;
  const Index width = size_of(type_);
  return filled_now(type_, shape_, [&](void* values) {
    parallel_for(size_, (Index{2} << 20) / width, [&](Index begin, Index end) {
      source_->read(begin, end - begin, static_cast<char*>(values) + begin * width);
    });
  });
}

}  // namespace cgnskit
