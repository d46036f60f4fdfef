#pragma once

#include "cgnskit/mesh/selector.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

inline constexpr std::string_view unassigned_patch = "unassigned";

struct PatchClaim {
  std::string name;
  Selector selector;
};

struct BoundaryOptions {
  /// They claim, in order, the faces that no BC or join has.
  std::vector<PatchClaim> claims;
  /// Divides what is left at edges sharper than this many degrees.
  std::optional<double> angle;
  /// If false, faces that nobody claims get neither an element nor a patch.
  bool cover_all = true;
};

/// Where a BC on the points of `join` lies. Only joins call the edges of a 2-D mesh faces.
Location bc_location_for(Join join);

/// Gives each join of an unstructured zone whose faces lack a BC one of its own name, for solvers
/// that want a name on periodic faces too.
void name_join_faces(Zone zone);

/// Covers the boundary of prepared zones with patches. In an unstructured zone every exterior face
/// that is no interface gets an element, pointing outward, BCs become lists of faces, and each
/// patch gets sections of its own. A block gets BCs on rectangles. A second run changes nothing.
void add_boundary(const std::vector<Zone>& zones, const BoundaryOptions& options, Reporter& report);

/// Renames, and then sets types. A pattern that matches no new name may match an old one.
void rename_and_type_patches(const std::vector<Base>& bases, const std::vector<PatchRule>& renames,
                             const std::vector<PatchRule>& types);

}  // namespace cgnskit
