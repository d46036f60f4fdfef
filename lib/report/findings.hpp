#pragma once

#include <unordered_set>

#include "cgnskit/report/check.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/tree/fail.hpp"

/// What the parts of `check` share.
namespace cgnskit {

class Findings {
 public:
  void error(std::string_view rule, const Node& node, const std::string& message, Index count = 1,
             std::string_view remedy = {});
  void warning(std::string_view rule, const Node& node, const std::string& message, Index count = 1,
               std::string_view remedy = {});

  /// Runs `work`, and makes what it throws an error under `rule`. Returns whether it got through.
  bool attempt(std::string_view rule, const Node& node, const std::function<void()>& work,
               std::string_view remedy = {});

  std::vector<Finding> list;

 private:
  void add(Finding finding);

  /// Several rules may trip over one fault.
  std::unordered_set<std::string> said_;
};

/// Names, links, enumerations, units and the like: outside all zones, and within `zones`.
void check_nodes(Node& root, const std::vector<Zone>& zones, Findings& findings);
void check_base(Base base, Findings& findings);
/// The standard's rules for a zone. `version` is the file's stamp.
/// Returns false if its sizes make no sense, so that no index can be judged.
bool check_zone(Zone zone, int version, Findings& findings);
/// BCs, joins and all else that has a point set, in zones of one tree.
void check_point_sets(const std::vector<Zone>& zones, Findings& findings);

/// The soundness of the mesh in prepared zones of one base.
void check_mesh(const std::vector<Zone>& zones, Findings& findings);

}  // namespace cgnskit
