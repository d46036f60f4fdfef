#include "cgnskit/sids/rename_patches.hpp"

#include <unordered_set>

#include "cgnskit/sids/time_steps.hpp"

namespace cgnskit {
namespace {

template <class T>
using ByName = std::map<std::string, std::vector<T>>;

/// Looks the names of a base up once, for all the rules up to one that builds on another.
class Renamer {
 public:
  explicit Renamer(Base base) : base_(base), patches_(base), members_(patches_.by_name()) {
    for (const Family family : base.families())
      families_.emplace(original_name(family.node()), family);
    for (const Zone zone : base.zones()) {
      for (const Bc bc : zone.bcs()) {
        bcs_[bc.name()].push_back(bc);
        bc_originals_.insert(original_name(bc.node()));
      }
      for (const Section section : zone.sections())
        sections_[group_name(section)].push_back(section);
      for (const Subregion subregion : zone.subregions()) {
        if (const std::optional<std::string> bc = subregion.descriptor("BCRegionName"))
          subregions_[{&zone.node(), *bc}].push_back(subregion);
      }
    }
    walk(base.node(), [&](Node& node) {
      if (node.label.ends_with("FamilyName_t")) references_[node.data.text()].push_back(&node);
    });
  }

  /// False if an earlier rule has changed what this one is about.
  bool is_current_for(const PatchRule& rule) const {
    return !given_.contains(rule.pattern) && !taken_.contains(rule.pattern) &&
           !taken_.contains(rule.value);
  }

  /// False if the base has neither name.
  bool rename(const std::string& from, const std::string& to) {
    const auto members = members_.find(from);
    if (members != members_.end()) {
      if (from != to) rename_patch(members->second, from, to);
    } else if (bcs_.contains(from)) {  // the name of one BC of a patch will do too
      for (const Bc bc : bcs_[from]) rename_bc(bc, to);
    } else {
      return members_.contains(to) || bc_originals_.contains(to) || given_.contains(to);
    }
    taken_.insert(from);
    given_.insert(to);
    return true;
  }

  /// Must follow the last rule.
  void finish() {
    rename_pointers(base_.node(), new_family_names_);
    base_.node().remove_if([this](const Node& node) { return folded_.contains(&node); });
  }

 private:
  NameScope& scope_of(const Node& node) {
    return scopes_.try_emplace(node.parent(), *node.parent()).first->second;
  }

  void rename_node(Node& node, const std::string& name, const std::string& suffix = "") {
    NameScope& scope = scope_of(node);
    scope.release(node.name);
    taken_.insert({node.name, original_name(node)});
    set_names(node, scope.claim(name, suffix), name);
    given_.insert(node.name);
  }

  void rename_bc(Bc bc, const std::string& name) {
    const std::vector<Subregion>& subregions = subregions_[{&bc.zone().node(), bc.name()}];
    rename_node(bc.node(), name);
    for (const Subregion subregion : subregions)
      subregion.set_descriptor("BCRegionName", bc.name());
  }

  /// Gives a family the name `to`, or folds it into the family that has that name.
  void rename_family(Family family, const std::string& to) {
    const std::string old_name = family.name();
    const auto [twin, is_first] = families_.try_emplace(to, family);
    if (is_first) {
      rename_node(family.node(), to);
    } else {
      folded_.insert(&family.node());
      taken_.insert(old_name);
    }
    const std::string new_name = twin->second.name();
    for (Node* reference : references_[old_name]) reference->data = Array::of_text(new_name);
    new_family_names_[old_name] = {new_name};
  }

  void rename_patch(const std::vector<Bc>& members, const std::string& from,
                    const std::string& to) {
    const std::optional<Family> family = patches_.family_of(members.front());
    for (const Bc bc : members) {
      if (original_name(bc.node()) == from) rename_bc(bc, to);
      if (family || bc.family().empty()) continue;
      bc.set_family(NameScope().claim(to));
      given_.insert(bc.family());
    }
    for (const Section section : sections_[from]) {
      const std::string suffix = "_" + info_of(section.type()).name;
      rename_node(section.node(), to, section.name().ends_with(suffix) ? suffix : "");
    }
    if (family && original_name(family->node()) == from) return rename_family(*family, to);
    // Gmsh's families for each entity name the user's group below them.
    for (const Bc bc : family ? members : std::vector<Bc>()) {
      if (const std::optional<Family> own = patches_.family_of(bc)) own->set_family(to);
    }
  }

  Base base_;
  Patches patches_;
  ByName<Bc> members_;  ///< of each patch
  ByName<Bc> bcs_;
  std::unordered_set<std::string> bc_originals_;
  ByName<Section> sections_;
  ByName<Node*> references_;                ///< to each family
  std::map<std::string, Family> families_;  ///< by their original names
  std::map<std::pair<const Node*, std::string>, std::vector<Subregion>>
      subregions_;  ///< by zone and BC
  std::map<const Node*, NameScope> scopes_;

  std::unordered_set<std::string> taken_, given_;  ///< the names that the rules so far have changed
  ByName<std::string> new_family_names_;
  std::unordered_set<const Node*> folded_;
};

}  // namespace

void rename_patches(const std::vector<Base>& bases, const std::vector<PatchRule>& renames) {
  if (renames.empty()) return;
  std::vector<char> found(renames.size());
  for (const Base base : bases) {
    for (std::size_t i = 0; i < renames.size();) {
      Renamer renamer(base);
      for (; i < renames.size() && renamer.is_current_for(renames[i]); ++i) {
        if (renamer.rename(renames[i].pattern, renames[i].value)) found[i] = 1;
      }
      renamer.finish();
    }
  }
  for (std::size_t i = 0; i < renames.size(); ++i) {
    if (found[i] == 0) fail_no_patch(bases, renames[i].pattern);
  }
}

}  // namespace cgnskit
