#pragma once

#include <fmt/core.h>

#include "cgnskit/io/number_stream.hpp"
#include "cgnskit/io/scanner.hpp"
#include "cgnskit/tree/text.hpp"

/// The values of a section, in text or binary, behind one interface for the readers' templates.
namespace cgnskit::gmsh {

class TextFields {
 public:
  static constexpr bool is_binary = false;

  TextFields(Scanner& scanner, Reporter& report)
      : scanner_(scanner),
        numbers_(scanner.file(), scanner.offset(), NumberSyntax::plain, &report) {}

  Index integer() { return numbers_.integer(); }
  Index size() { return numbers_.integer(); }
  double real() { return numbers_.real(); }
  /// Calls `use(count, size_at)` for the sizes that have been parsed ahead, and passes over as many
  /// as it returns. `size_at(i)` is negative for a value that needs the checks of `size`.
  template <class Use>
  void use_waiting_sizes(const Use& use) {
    const std::span<const double> values = numbers_.waiting();
    const Index used =
        use(std::ssize(values), [values](Index i) { return whole_number(values[i]).value_or(-1); });
    if (used > 0) numbers_.take(used);
  }
  /// The most values that the rest of the file can hold.
  Index room() const { return scanner_.remaining() / 2 + 1; }
  [[noreturn]] void fail(const std::string& message) { numbers_.fail(message); }
  /// Moves the scanner behind the values that were read.
  void finish() { scanner_.seek(numbers_.offset()); }

 private:
  Scanner& scanner_;
  NumberStream numbers_;
};

class BinaryFields {
 public:
  static constexpr bool is_binary = true;

  BinaryFields(Scanner& scanner, int size_bytes, int real_bytes)
      : scanner_(scanner), size_bytes_(size_bytes), real_bytes_(real_bytes) {}

  Index integer() { return scanner_.value<std::int32_t>(); }
  Index size() {
    return size_bytes_ == 8 ? scanner_.value<std::int64_t>() : scanner_.value<std::uint32_t>();
  }
  double real() { return real_bytes_ == 8 ? scanner_.value<double>() : scanner_.value<float>(); }
  template <class Use>
  void use_waiting_sizes(const Use& use) {
    if (size_bytes_ != 8 || scanner_.order() != std::endian::native) return;
    const std::string_view bytes = scanner_.waiting();
    const Index used = use(std::ssize(bytes) / 8, [bytes](Index i) {
      Index value = 0;
      std::memcpy(&value, &bytes[8 * i], 8);
      return value;
    });
    if (used > 0) scanner_.take(8 * used);
  }
  Index room() const { return scanner_.remaining() / 4; }
  [[noreturn]] void fail(const std::string& message) { scanner_.fail(message); }
  void finish() {}

 private:
  Scanner& scanner_;
  int size_bytes_;
  int real_bytes_;
};

/// `count`, once it is clear that the file has room for that many items of `values_each` values.
template <class Fields>
Index checked_count(Fields& fields, Index count, Index values_each, std::string_view items) {
  if (count < 0 || count > fields.room() / values_each) {
    fields.fail(fmt::format(
        "{} {} do not fit into the rest of the file; it is cut short or the count is wrong",
        with_commas(count), items));
  }
  return count;
}

}  // namespace cgnskit::gmsh
