#pragma once

#include "cgnskit/sids/zone.hpp"

namespace cgnskit {

/// The part of a tree that a command works on. An empty list selects everything, and a pattern
/// that matches nothing is an error that lists what exists.
struct Selection {
  std::vector<std::string> base_patterns;
  std::vector<std::string> zone_patterns;

  bool is_everything() const { return base_patterns.empty() && zone_patterns.empty(); }
  std::vector<Base> bases(Node& root) const;
  std::vector<Zone> zones(Node& root) const;
  /// The selected bases; or, if there are patterns for zones, those zones.
  std::vector<Node*> nodes(Node& root) const;
  /// Removes the bases and zones that are not selected, and changes nothing else.
  void remove_others(Node& root) const;
};

/// The zones in groups that share a base, in order.
std::vector<std::vector<Zone>> by_base(const std::vector<Zone>& zones);

/// True if `group`, one of those of `by_base`, has every zone of its base.
bool is_whole_base(const std::vector<Zone>& group);

/// Throws unless each of `patterns` matches one of `names`. `kind` is a noun such as "zone".
void require_matches(const std::vector<std::string>& patterns,
                     const std::vector<std::string>& names, std::string_view kind);

bool matches_any(const std::vector<std::string>& patterns, const std::string& name);

}  // namespace cgnskit
