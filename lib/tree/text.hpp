#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cgnskit/tree/array.hpp"

/// Small jobs on names and messages, none of which depends on the locale.
namespace cgnskit {

std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);
/// The parts between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);
/// The parts between runs of white space.
std::vector<std::string> split_words(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string join_numbers(std::span<const Index> numbers, std::string_view separator);

/// "R8[3,100]"
std::string type_and_shape(const Array& array);

/// Shell-style matching with `*`, `?` and `[...]`. A pattern always matches its own spelling.
bool matches(const std::string& pattern, const std::string& name);

/// "1,234,567"
std::string with_commas(Index number);
/// "1 cell", "2,000 cells". The plural defaults to the noun with an "s".
std::string counted(Index number, std::string_view noun, std::string_view plural = {});
/// "a, b, c and 12 more", or "none".
std::string listed(const std::vector<std::string>& names, std::size_t most = 12);
/// The candidate that takes the fewest edits to reach from `word`, ignoring case.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// `text` if it is UTF-8, and otherwise `text` read as Latin-1.
std::string to_utf8(std::string_view text);
/// At most `bytes` bytes of `text`, ending at a character boundary.
std::string_view cut_at_character(std::string_view text, std::size_t bytes);
/// Safe on a terminal: UTF-8 with control characters written as \xNN.
std::string printable(std::string_view text);

}  // namespace cgnskit
