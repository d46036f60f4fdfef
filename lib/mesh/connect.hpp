#pragma once

#include <unordered_map>

#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

struct ConnectOptions {
  /// A distance. The default follows the local edge length.
  std::optional<double> tolerance;
  /// Motions under which to look for periodic joins too.
  std::vector<Affine> periodic;
  /// Discard the 1-to-1 joins among the zones first.
  bool replace = false;
};

/// Finds the 1-to-1 joins among prepared zones of each base, and writes both sides: ranges between
/// blocks, and otherwise lists of vertices. Faces that have a join already stay as they are, as do
/// faces with a BC on both sides unless they are periodic. Returns the number of new interfaces.
Index connect(const std::vector<Zone>& zones, const ConnectOptions& options, Reporter& report);

/// Gives each 1-to-1 join among unstructured `zones` that lists faces, but not its donor's, those
/// too, where position shows them.
void complete_joins(const std::vector<Zone>& zones);

}  // namespace cgnskit
