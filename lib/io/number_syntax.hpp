#pragma once

#include <bit>
#include <optional>
#include <string_view>

#include "cgnskit/tree/array.hpp"
#include "cgnskit/tree/buffer.hpp"

/// How numbers are spelled in text files.
namespace cgnskit {

/// A whole word as a number. Takes a leading plus, and Fortran's exponents: 1D5 and 0.1+100.
std::optional<double> parse_real(std::string_view word);
std::optional<Index> parse_integer(std::string_view word);

/// Says why `word` is not what is `expected`. An empty word is the end of the file.
std::string describe_missing_number(std::string_view word, std::string_view expected);

enum class NumberSyntax {
  plain,     ///< between white space
  lines,     ///< the same, and each line end is a value for which `is_line_end` holds
  fortran,   ///< also between commas, as `count*value`, and in fixed-width fields that touch
  brackets,  ///< an opening bracket is white space, and a closing one counts as a line end
};

inline constexpr std::uint64_t line_end_bits = 0x7FF8'0000'0A0A'0A0A;  // a NaN that no text gives
inline bool is_line_end(double value) {
  return std::bit_cast<std::uint64_t>(value) == line_end_bits;
}

bool is_separator(char c, NumberSyntax syntax);

/// The numbers of one piece of text.
struct ParsedNumbers {
  struct Repeat {
    Index position;  ///< in `values`, where the value stands once
    Index count;
  };
  Buffer<double> values;
  std::vector<Repeat> repeats;
  /// Where in the text a word that is no number begins, or -1.
  Index stop = -1;
};

/// How many bytes past a piece of text `parse_numbers` may look at.
inline constexpr Index parse_padding = 16;

/// Parses `text`, which has `parse_padding` blanks behind it. With `most`, stops at the word of
/// value number `most`.
void parse_numbers(std::string_view text, NumberSyntax syntax, ParsedNumbers& out, Index most = -1);

/// The finite numbers between commas in `text`. Throws a UsageError that shows `form` unless there
/// are `least` to `most` of them.
std::vector<double> parse_number_list(std::string_view text, std::size_t least, std::size_t most,
                                      std::string_view form);

}  // namespace cgnskit
