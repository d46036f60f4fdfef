#include "cgnskit/io/number_syntax.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

namespace cgnskit {
namespace {

/// Mostly whole numbers, of lengths on both sides of what the quick ways take.
std::string any_word() {
  const std::string digits = *rc::gen::container<std::string>(
      *rc::gen::inRange<std::size_t>(1, *rc::gen::element<std::size_t>(4, 9, 12)),
      rc::gen::elementOf(std::string("0123456789")));
  return *rc::gen::weightedElement<std::string>({{30, ""}, {1, "-"}, {1, "+"}}) + digits +
         *rc::gen::weightedElement<std::string>({{30, ""}, {1, ".5"}, {1, "e2"}});
}

RC_GTEST_PROP(Numbers, ReadAsTheCLibraryReadsEachWord, ()) {
  using enum NumberSyntax;
  const NumberSyntax syntax = *rc::gen::element(plain, lines, fortran, brackets);
  const std::string separators = std::string("    \n\n\t\r") + (syntax == fortran    ? ","
                                                                : syntax == brackets ? "(())"
                                                                                     : "");
  std::string text;
  std::vector<std::uint64_t> expected;
  for (int left = *rc::gen::inRange(0, 300); left > 0; --left) {
    const std::string word = *rc::gen::resize(100, rc::gen::exec(any_word));
    text += word;
    expected.push_back(std::bit_cast<std::uint64_t>(std::stod(word)));
    for (int count = *rc::gen::element(1, 1, 1, 2, 5); count > 0; --count) {
      text += *rc::gen::elementOf(separators);
      if (text.back() == ')' || (text.back() == '\n' && syntax == lines))
        expected.push_back(line_end_bits);
    }
  }
  const Index stop = std::ssize(text);
  text += "12x" + std::string(80, ' ') + "3";
  const std::string padded = text + std::string(parse_padding, ' ');

  ParsedNumbers parsed;
  parse_numbers({padded.data(), text.size()}, syntax, parsed);
  std::vector<std::uint64_t> found;
  for (const double value : parsed.values) found.push_back(std::bit_cast<std::uint64_t>(value));
  RC_ASSERT(found == expected);
  RC_ASSERT(parsed.stop == stop);
}

}  // namespace
}  // namespace cgnskit
