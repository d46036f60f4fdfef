#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "cgnskit/io/file.hpp"
#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/tree/parallel.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// `value` as an integer, if it is one that a double holds exactly.
inline std::optional<Index> whole_number(double value) {
  const auto whole = static_cast<Index>(std::abs(value) < 0x1p53 ? value : 0);
  return static_cast<double>(whole) == value ? std::optional(whole) : std::nullopt;
}

/// The numbers of a text file from an offset up to the first word that is none. The caller takes
/// them one by one, while other threads parse the pieces ahead.
class NumberStream {
 public:
  NumberStream(FilePtr file, Index offset, NumberSyntax syntax = NumberSyntax::plain,
               Reporter* progress = nullptr);

  bool at_end() { return next_ == end_ && !advance(); }
  /// The next value, which stays the next.
  double peek() {
    if (at_end()) fail_at_end();
    return *next_;
  }
  double real() {
    if (at_end()) fail_at_end();
    return *next_++;
  }
  Index integer() { return to_integer(real()); }
  /// `value` as an integer; throws if it is none.
  Index to_integer(double value) {
    const std::optional<Index> whole = whole_number(value);
    if (!whole) fail_on_fraction(value);
    return *whole;
  }
  /// Between 1 and `most` values, valid until the next call; none at the end.
  std::span<const double> take(Index most);
  /// The values that can be taken without parsing more.
  Index available() const { return end_ - next_; }

  /// Those values, which stay the next.
  std::span<const double> waiting() const { return {next_, end_}; }

  /// Where the next number, or what ended the numbers, begins.
  Index offset();
  /// Throws an error in the line of the number read last.
  [[noreturn]] void fail(const std::string& message);
  /// Throws an error that says what stands where another number is due.
  [[noreturn]] void fail_at_end();

 private:
  struct Piece {
    Index begin = 0;  ///< its words are those that start in [begin, end)
    Index end = 0;
    bool is_first = false;
    ParsedNumbers numbers;
  };
  using Window = std::vector<Piece>;

  bool advance();
  bool next_piece();
  void start_window(Window& window);
  void parse(Piece& piece, Index most = -1) const;
  Index offset_of(Index position) const;
  [[noreturn]] void fail_on_fraction(double value);

  FilePtr file_;
  Index size_;
  NumberSyntax syntax_;
  Reporter* progress_;
  Index unplanned_;  ///< where the next window starts
  Index window_bytes_ = 1 << 12;
  Window current_;
  Window ahead_;
  std::size_t piece_ = 0;
  Index position_ = 0;  ///< the values of the current piece before this one have been handed out
  std::size_t repeat_ = 0;
  Index repeats_left_ = 0;
  Index repeat_budget_;
  std::array<double, 512> repeated_{};
  const double* next_ = nullptr;
  const double* end_ = nullptr;
  Background background_;  ///< last, so that it stops before the windows go
};

}  // namespace cgnskit
