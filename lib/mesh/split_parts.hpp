#pragma once

#include <map>
#include <unordered_map>

#include "cgnskit/mesh/split.hpp"
#include "cgnskit/sids/names.hpp"

/// What the two halves of `split_zones` share.
namespace cgnskit {

/// The zones that a split makes in one base.
class SplitParts {
 public:
  explicit SplitParts(Base base) : base_(base), names_(base.node()) {}

  /// Names for the parts of `whole`: those in `wanted`, and numbered ones where that has "".
  std::vector<std::string> add(Zone whole, std::vector<std::string> wanted);
  /// Once the parts exist, marks each with the zone it came from, and makes `at` work.
  void find_parts();
  Zone at(const std::string& name) const { return Zone(*zones_.at(name)); }

  /// The faces along the cuts, where that is known.
  Index cut_faces = 0;

 private:
  Base base_;
  NameScope names_;
  std::unordered_map<std::string, std::string> origins_;
  std::unordered_map<std::string, Node*> zones_;
};

/// `counts[i]` is the number of parts for zone i, if the options go by size.
void split_blocks(const std::vector<Zone>& zones, const std::vector<Index>& counts,
                  const SplitOptions& options, SplitParts& parts, Reporter& report);
void split_unstructured(const std::vector<Zone>& zones, const std::vector<Index>& counts,
                        const SplitOptions& options, SplitParts& parts, Reporter& report);

}  // namespace cgnskit
