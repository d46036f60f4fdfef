#pragma once

#include <fmt/core.h>

#include <utility>

#include "cgnskit/tree/error.hpp"
#include "cgnskit/tree/node.hpp"

namespace cgnskit {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(fmt::format(format, std::forward<Args>(args)...));
}

/// Throws an error whose place is the path of `node`.
template <class... Args>
[[noreturn]] void fail(const Node& node, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(node.path() + ": " + fmt::format(format, std::forward<Args>(args)...));
}

/// Within the handler of `error`, throws it on: with `place` in front, unless it names a file or
/// a node already.
[[noreturn]] inline void rethrow_at(const std::string& place, const Error& error) {
  if (error.names_file() || place.empty() || error.what()[0] == '/') throw;
  throw Error(place + ": " + error.what());
}

template <class... Args>
[[noreturn]] void fail_usage(fmt::format_string<Args...> format, Args&&... args) {
  throw UsageError(fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace cgnskit
