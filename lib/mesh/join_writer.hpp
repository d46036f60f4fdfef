#pragma once

#include <unordered_map>

#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/zone.hpp"

namespace cgnskit {

/// Writes both sides of 1-to-1 joins between zones of one base, under unique names.
class JoinWriter {
 public:
  /// `motion` takes the side in `a` onto that in `b`. An empty `name` means "to_" and the donor.
  void add(Zone a, Zone b, const IndexRange& range, const IndexTransform& transform,
           const std::optional<Affine>& motion = {}, const std::string& name = "");
  /// The pairs are flat indices, of vertices or of elements.
  void add(Zone a, Zone b, Location location, const std::vector<std::pair<Index, Index>>& pairs,
           const std::optional<Affine>& motion = {}, const std::array<std::string, 2>& names = {});

 private:
  std::string claim(Zone zone, Zone donor, const std::string& name, bool is_periodic);

  std::unordered_map<const Node*, NameScope> scopes_;
};

}  // namespace cgnskit
