#include "cgnskit/io/printer.hpp"

#include <fmt/compile.h>

#include <charconv>

#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {
namespace {

constexpr Index worth_a_write = 1 << 16;

/// The eight digits of a number below 10^8, the first in the lowest byte.
std::uint64_t eight_digits(std::uint64_t number) {
  const std::uint64_t halves = number / 10000 | number % 10000 << 32;
  const std::uint64_t hundreds = (halves * 10486 >> 20) & 0x0000007F0000007F;
  const std::uint64_t pairs = (halves - 100 * hundreds) << 16 | hundreds;
  const std::uint64_t tens = (pairs * 103 >> 10) & 0x000F000F000F000F;
  return (pairs - 10 * tens) << 8 | tens;
}

template <class T>
void print_values(const Array& array, Index begin, Index end, Index per_line, Printer& printer) {
  Buffer<T> values(end - begin);
  array.read(begin, std::span<T>(values));
  Index column = begin % per_line;
  for (Index i = begin; i < end; ++i) {
    if (++column == per_line || i + 1 == array.size()) column = 0;
    const T value = values[i - begin];
    printer << value;
    // A point tells a reader that a real is no count.
    if constexpr (std::is_floating_point_v<T>) {
      if (std::abs(value) < T{1e7} && value == static_cast<T>(static_cast<std::int32_t>(value)))
        printer << ".0";
    }
    printer << (column == 0 ? '\n' : ' ');
  }
}

}  // namespace

Printer::Printer(Buffer<char>& bytes) : bytes_(bytes) {
  bytes_.resize(bytes_.capacity());
  next_ = bytes_.data();
  end_ = next_ + bytes_.size();
}

Printer::~Printer() { bytes_.resize(next_ - bytes_.data()); }

void Printer::grow(Index count) {
  const Index used = next_ - bytes_.data();
  bytes_.resize(2 * (used + count) + 256);
  next_ = bytes_.data() + used;
  end_ = bytes_.data() + bytes_.size();
}

char* Printer::print_integer(char* out, Index number) {
  if (number <= 0 || number >= 100'000'000) return std::to_chars(out, out + 24, number).ptr;
  const std::uint64_t digits = eight_digits(number);
  const int zeros = std::countr_zero(digits) / 8;
  const auto text = in_byte_order((digits | 0x3030303030303030) >> 8 * zeros, std::endian::little);
  std::memcpy(out, &text, 8);
  return out + 8 - zeros;
}

Printer& Printer::operator<<(double number) {
  next_ = fmt::format_to(room(32), FMT_COMPILE("{}"), number);
  return *this;
}

Printer& Printer::operator<<(float number) {
  next_ = fmt::format_to(room(32), FMT_COMPILE("{}"), number);
  return *this;
}

void Writer::append(std::span<const char> bytes) {
  if (std::ssize(waiting_) + std::ssize(bytes) < worth_a_write) {
    waiting_.insert(waiting_.end(), bytes.begin(), bytes.end());
    return;
  }
  flush();
  file_.write(size_, std::ssize(bytes), bytes.data());
  size_ += std::ssize(bytes);
}

void Writer::flush() {
  file_.write(size_, std::ssize(waiting_), waiting_.data());
  size_ += std::ssize(waiting_);
  waiting_.clear();
}

Writer& Writer::operator<<(std::string_view text) {
  append(text);
  return *this;
}

void Writer::print(const std::function<void(Printer&)>& print) {
  print_all(1, [&](Index, Index, Printer& printer) { print(printer); });
}

void Writer::print_all(Index count, const std::function<void(Index, Index, Printer&)>& print,
                       Index grain) {
  const Index pieces = piece_count(count, grain);
  parallel_pipeline(
      pieces,
      [&](Index piece, Buffer<char>& bytes) {
        Printer printer(bytes);
        print(piece * grain, std::min(count, (piece + 1) * grain), printer);
      },
      [&](Index piece, Buffer<char>& bytes) {
        append(bytes);
        if (pieces == 1) return;
        report_.progress("writing", static_cast<double>(piece + 1) / static_cast<double>(pieces));
      });
}

void Writer::print_array(const Array& array, Index per_line) {
  const auto print = array.type() == DataType::R4   ? print_values<float>
                     : array.type() == DataType::R8 ? print_values<double>
                                                    : print_values<Index>;
  print_all(
      array.size(),
      [&](Index begin, Index end, Printer& printer) {
        print(array, begin, end, per_line, printer);
      },
      1 << 14);
}

void Writer::write_array(const Array& array, std::endian order) {
  flush();
  write_arrays(file_, {{array, size_}}, report_, order);
  size_ += array.bytes();
}

}  // namespace cgnskit
