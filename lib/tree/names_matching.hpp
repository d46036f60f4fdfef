#pragma once

#include <map>

#include "cgnskit/tree/text.hpp"

namespace cgnskit {

/// The names in `by_name` that match `pattern`. Only those that start as it does are tried.
template <class Value>
std::vector<std::string> names_matching(const std::map<std::string, Value>& by_name,
                                        const std::string& pattern) {
  const std::string start = pattern.substr(0, pattern.find_first_of("*?[\\"));
  std::vector<std::string> names;
  for (auto entry = by_name.lower_bound(start);
       entry != by_name.end() && entry->first.starts_with(start); ++entry) {
    if (matches(pattern, entry->first)) names.push_back(entry->first);
  }
  return names;
}

}  // namespace cgnskit
