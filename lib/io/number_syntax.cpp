#include "cgnskit/io/number_syntax.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

enum class Kind : std::uint8_t { word, space, line_end };
using Kinds = std::array<Kind, 256>;

constexpr Kinds kinds_for(NumberSyntax syntax) {
  Kinds kinds{};
  for (const unsigned char c : std::string_view(" \t\r\n\f\v\x1A")) kinds[c] = Kind::space;
  if (syntax == NumberSyntax::lines) kinds['\n'] = Kind::line_end;
  if (syntax == NumberSyntax::fortran) kinds[','] = Kind::space;
  if (syntax == NumberSyntax::brackets) kinds['('] = Kind::space;
  if (syntax == NumberSyntax::brackets) kinds[')'] = Kind::line_end;
  return kinds;
}

constexpr std::array<Kinds, 4> all_kinds = {
    kinds_for(NumberSyntax::plain), kinds_for(NumberSyntax::lines),
    kinds_for(NumberSyntax::fortran), kinds_for(NumberSyntax::brackets)};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_sign(char c) { return c == '+' || c == '-'; }

/// Reads up to eight digits at once. Returns how many there were.
int parse_digits(const char* text, std::uint64_t& value) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text, 8);
  if constexpr (std::endian::native == std::endian::big) bytes = __builtin_bswap64(bytes);
  bytes ^= 0x3030303030303030;
  const std::uint64_t others = (bytes | (bytes + 0x7676767676767676)) & 0x8080808080808080;
  const int digits = std::countr_zero(others) / 8;
  if (digits == 0) return 0;
  bytes <<= 64 - 8 * digits;
  bytes = (bytes * 10 + (bytes >> 8)) & 0x00FF00FF00FF00FF;
  bytes = (bytes * 100 + (bytes >> 16)) & 0x0000FFFF0000FFFF;
  value = (bytes * 10000 + (bytes >> 32)) & 0xFFFFFFFF;
  return digits;
}

/// Splits numbers that touch. In fields of one width, each ends as far behind its point as the
/// last one does; failing that, a sign that follows a digit starts a number.
bool parse_touching(std::string_view word, std::vector<double>& values) {
  const auto parse_all = [&](const auto& length_of_first) {
    values.clear();
    for (std::string_view rest = word; !rest.empty();) {
      const std::size_t length = std::min(rest.size(), length_of_first(rest));
      const std::optional<double> value = parse_real(rest.substr(0, length));
      if (!value) return false;
      values.push_back(*value);
      rest.remove_prefix(length);
    }
    return true;
  };
  const auto by_width = [tail = word.size() - word.rfind('.')](std::string_view rest) {
    return std::min(rest.find('.'), rest.size()) + tail;
  };
  const auto by_sign = [](std::string_view rest) {
    std::size_t length = 1;
    while (length < rest.size() &&
           !(is_sign(rest[length]) && (is_digit(rest[length - 1]) || rest[length - 1] == '.'))) {
      ++length;
    }
    // A sign and three digits, with no point behind them, are an exponent that has lost its E.
    const bool has_bare_exponent = length + 4 <= rest.size() &&
                                   parse_real(rest.substr(0, length + 4)) &&
                                   std::ranges::all_of(rest.substr(length + 1, 3), is_digit) &&
                                   (length + 4 == rest.size() || is_sign(rest[length + 4]));
    return has_bare_exponent ? length + 4 : length;
  };
  return (std::ranges::count(word, '.') > 1 && parse_all(by_width)) || parse_all(by_sign);
}

/// Parses a word that the quick paths gave up on into `values`, and sets `repeat` for `n*value`.
bool parse_rare(std::string_view word, NumberSyntax syntax, std::vector<double>& values,
                Index& repeat) {
  const auto star = syntax == NumberSyntax::fortran ? word.find('*') : std::string_view::npos;
  if (star != std::string_view::npos) {
    repeat = parse_integer(word.substr(0, star)).value_or(0);
    if (repeat < 1) return false;
    word.remove_prefix(star + 1);
  }
  if (const std::optional<double> value = parse_real(word)) {
    values.assign(1, *value);
    return true;
  }
  return syntax == NumberSyntax::fortran && star == std::string_view::npos &&
         parse_touching(word, values);
}

}  // namespace

std::optional<double> parse_real(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  double value = 0;
  const char* end = word.data() + word.size();
  const auto [stop, error] = fast_float::from_chars(word.data(), end, value);
  if (stop == word.data() || error == std::errc::invalid_argument) return std::nullopt;
  if (stop == end) return value;
  const std::string_view mantissa(word.data(), stop);
  std::string_view exponent(stop, end);
  if (exponent[0] == 'D' || exponent[0] == 'd') {
    exponent.remove_prefix(1);
  } else if (exponent.size() != 4 || !is_sign(exponent[0]) ||
             mantissa.find('.') == std::string_view::npos) {
    return std::nullopt;
  }
  std::array<char, 96> usual{};
  if (word.size() >= usual.size()) return std::nullopt;
  char* usual_end = std::ranges::copy(mantissa, usual.data()).out;
  *usual_end++ = 'e';
  usual_end = std::ranges::copy(exponent, usual_end).out;
  if (fast_float::from_chars(usual.data(), usual_end, value).ptr != usual_end) return std::nullopt;
  return value;
}

std::optional<Index> parse_integer(std::string_view word) {
  if (word.size() > 1 && word[0] == '+' && word[1] != '-') word.remove_prefix(1);
  Index value = 0;
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || stop != word.data() + word.size()) return std::nullopt;
  return value;
}

std::string describe_missing_number(std::string_view word, std::string_view expected) {
  if (word.empty()) return fmt::format("the file ends where {} is due; it is cut short", expected);
  std::string with_point(word);
  std::ranges::replace(with_point, ',', '.');
  const bool has_decimal_comma = with_point != word && parse_real(with_point);
  return fmt::format("'{}' stands where {} is due{}", cut_at_character(word, 40), expected,
                     has_decimal_comma ? "; write decimal points, not decimal commas" : "");
}

bool is_separator(char c, NumberSyntax syntax) {
  return all_kinds[static_cast<int>(syntax)][static_cast<unsigned char>(c)] != Kind::word;
}

void parse_numbers(std::string_view text, NumberSyntax syntax, ParsedNumbers& out, Index most) {
  const Kinds& kinds = all_kinds[static_cast<int>(syntax)];
  const auto kind_at = [&](const char* c) { return kinds[static_cast<unsigned char>(*c)]; };
  // Where only words are values, each but the last takes a separator too.
  const bool is_dense = syntax != NumberSyntax::plain;
  out.values.resize((is_dense ? text.size() : text.size() / 2) + 1);  // little of it gets touched
  out.repeats.clear();
  out.stop = -1;
  double* const first = out.values.data();
  const double* const last = first + (most < 0 ? std::ssize(out.values) : most);
  double* next = first;
  std::vector<double> rare;
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); at < end;) {
    const Kind kind = kind_at(at);
    if (kind == Kind::space) {
      ++at;
      continue;
    }
    if (next >= last) {
      out.stop = at - text.data();
      break;
    }
    if (kind == Kind::line_end) {
      *next++ = std::bit_cast<double>(line_end_bits);
      ++at;
      continue;
    }
    std::uint64_t whole = 0;
    const char* stop = at + parse_digits(at, whole);
    if (kind_at(stop) != Kind::word) {
      *next++ = static_cast<double>(static_cast<Index>(whole));
      if (kind_at(stop) == Kind::space) {  // as a branch, this does not delay the next word
        at = stop + 1;
        continue;
      }
    } else if (stop = fast_float::from_chars(at, end, *next).ptr; kind_at(stop) != Kind::word) {
      ++next;
    } else {
      while (kind_at(stop) == Kind::word) ++stop;
      Index repeat = 1;
      if (!parse_rare({at, stop}, syntax, rare, repeat)) {
        out.stop = at - text.data();
        break;
      }
      if (repeat > 1) out.repeats.push_back({next - first, repeat});
      next = std::ranges::copy(rare, next).out;
    }
    at = stop;
  }
  out.values.resize(next - first);
}

std::vector<double> parse_number_list(std::string_view text, std::size_t least, std::size_t most,
                                      std::string_view form) {
  std::vector<double> numbers;
  for (const std::string& part : split(text, ','))
    numbers.push_back(parse_real(trim(part)).value_or(HUGE_VAL));
  if (numbers.size() < least || numbers.size() > most ||
      !std::ranges::all_of(numbers, [](double v) { return std::isfinite(v); })) {
    fail_usage("'{}' does not have the form {} (numbers take a decimal point)", text, form);
  }
  return numbers;
}

}  // namespace cgnskit
