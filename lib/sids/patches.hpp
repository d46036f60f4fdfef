#pragma once

#include <map>
#include <unordered_map>

#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/zone.hpp"

namespace cgnskit {

/// A pattern on patch names and what it sets, as in `--bc-type GLOB=BCTYPE`.
struct PatchRule {
  std::string pattern;
  std::string value;
};

/// The patches of a base. A patch is the BCs of one family, or else of one name, in any zones.
class Patches {
 public:
  explicit Patches(Base base);

  /// The user's name for the patch of `bc`.
  std::string name_of(Bc bc) const;
  /// The BC's type, or its family's where it is FamilySpecified.
  std::string type_of(Bc bc) const;
  std::optional<Family> family_of(const View& member) const;

  /// Keeps families from taking the name of a node that has been added to the base since.
  void reserve(const std::string& name) { scope_.add(name); }
  /// The family of the patch `name`. It is made if missing, under a name that a section and a BC
  /// can have too. It gets the BC type `type` unless it has one.
  Family ensure_family(const std::string& name, const std::string& type = "UserDefined");
  /// Adds a FamilySpecified BC to the patch `name`. `scope` holds the names of the zone's BCs.
  Bc add(Zone zone, NameScope& scope, const std::string& name, Location location,
         const PointSet& points);

  /// Every BC of the base, by the name of its patch.
  std::map<std::string, std::vector<Bc>> by_name() const;
  void set_type(Bc bc, const std::string& type) const;

 private:
  Base base_;
  NameScope scope_;
  std::unordered_map<std::string, Node*> by_node_name_;
  std::unordered_map<std::string, Node*> by_original_name_;
};

/// The name of the region or patch that a section belongs to: its original name, without an
/// ending such as _TETRA_4 that only repeats its type.
std::string group_name(Section section);
/// Gives a section the name that `names` makes of `name` and `suffix`, so that `group_name` is
/// `name`.
void name_section(Section section, NameScope& names, const std::string& name,
                  const std::string& suffix);

/// Gives the patches that match each rule its BC type. Throws if a rule matches none.
void set_bc_types(const std::vector<Base>& bases, const std::vector<PatchRule>& rules);

/// Throws an error that lists the patches that there are.
[[noreturn]] void fail_no_patch(const std::vector<Base>& bases, const std::string& pattern);

}  // namespace cgnskit
