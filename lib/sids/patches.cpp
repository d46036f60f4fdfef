#include "cgnskit/sids/patches.hpp"

#include <algorithm>

#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

[[noreturn]] void fail_no_patch(const std::vector<Base>& bases, const std::string& pattern) {
  std::vector<std::string> names;
  for (const Base base : bases) {
    for (const auto& [name, bcs] : Patches(base).by_name()) names.push_back(name);
  }
  fail("no patch matches '{}'; the patches are: {}", pattern, listed(names, 40));
}

void rename_node(Node& node, const std::string& name, const std::string& suffix = "") {
  NameScope scope(*node.parent());
  scope.release(node.name);
  set_names(node, scope.claim(name, suffix), name);
}

void rename_bc(Bc bc, const std::string& name) {
  const std::string old_name = bc.node().name;
  rename_node(bc.node(), name);
  for (const Subregion subregion : bc.zone().subregions()) {
    if (subregion.descriptor("BCRegionName") == old_name) {
      subregion.set_descriptor("BCRegionName", bc.name());
    }
  }
}

/// Gives a family the name `to`, or folds it into the family that has that name.
void rename_family(Base base, Family family, const std::string& to) {
  const std::string old_name = family.node().name;
  const std::vector<Family> families = base.families();
  const auto twin =
      std::ranges::find(families, to, [](Family f) { return original_name(f.node()); });
  if (twin == families.end()) rename_node(family.node(), to);
  const std::string new_name = twin == families.end() ? family.name() : twin->name();
  walk(base.node(), [&](Node& node) {
    if (node.label.ends_with("FamilyName_t") && node.data.text() == old_name) {
      node.data = Array::of_text(new_name);
    }
  });
  rename_pointers(base.node(), {{old_name, {new_name}}});
  if (twin != families.end()) base.node().remove(old_name);
}

bool rename_in(Base base, const std::string& from, const std::string& to) {
  const Patches patches(base);
  const std::map<std::string, std::vector<Bc>> by_name = patches.by_name();
  const auto members = by_name.find(from);
  if (members == by_name.end()) {  // the name of one BC of a patch will do too
    bool found = by_name.contains(to);
    for (const Zone zone : base.zones()) {
      for (const Bc bc : zone.bcs()) {
        if (bc.name() == from) rename_bc(bc, to);
        found = found || original_name(bc.node()) == to;
      }
    }
    return found;
  }
  if (from == to) return true;
  const std::optional<Family> family = patches.family_of(members->second.front());
  for (const Bc bc : members->second) {
    if (original_name(bc.node()) == from) rename_bc(bc, to);
    if (!family && !bc.family().empty()) bc.set_family(NameScope().claim(to));
  }
  for (const Zone zone : base.zones()) {
    for (const Section section : zone.sections()) {
      if (group_name(section) != from) continue;
      const std::string suffix = "_" + info_of(section.type()).name;
      rename_node(section.node(), to, section.name().ends_with(suffix) ? suffix : "");
    }
  }
  if (family && original_name(family->node()) == from) {
    rename_family(base, *family, to);
  } else if (family) {  // Gmsh's families for each entity name the user's group below them
    for (const Bc bc : members->second) {
      if (const std::optional<Family> own = patches.family_of(bc)) own->set_family(to);
    }
  }
  return true;
}

}  // namespace

Patches::Patches(Base base) : base_(base), scope_(base.node()) {
  scope_.add_children(Node("", "Zone_t"));
  for (const Family family : base.families()) {
    by_node_name_.emplace(family.name(), &family.node());
    by_original_name_.emplace(original_name(family.node()), &family.node());
  }
}

std::optional<Family> Patches::family_of(const View& member) const {
  const std::string name = member.family();
  if (const auto found = by_node_name_.find(name); found != by_node_name_.end()) {
    return Family(*found->second);
  }
  return name.find('/') == std::string::npos ? std::nullopt : base_.find_family(name);
}

std::string Patches::name_of(Bc bc) const {
  const std::optional<Family> family = family_of(bc);
  if (!family) return bc.family().empty() ? original_name(bc.node()) : bc.family();
  // Gmsh makes a family for each entity, and names the user's group below it.
  const Node* group = family->node().first("FamilyName_t");
  const bool is_gmsh_entity = family->name().size() > 2 && family->name()[1] == '_' &&
                              std::string_view("PLSV").find(family->name()[0]) != std::string::npos;
  return group != nullptr && is_gmsh_entity ? group->data.text() : original_name(family->node());
}

std::string Patches::type_of(Bc bc) const {
  if (bc.type() != "FamilySpecified") return bc.type();
  const std::optional<Family> family = family_of(bc);
  return family && !family->bc_type().empty() ? family->bc_type() : "UserDefined";
}

Family Patches::ensure_family(const std::string& name) {
  Node*& node = by_original_name_[name];
  if (node == nullptr) {
    node = &add_named(base_.node(), scope_, name, {"", "Family_t"});
    by_node_name_[node->name] = node;
  }
  const Family family(*node);
  if (family.bc_type().empty()) family.set_bc_type("UserDefined");
  return family;
}

Bc Patches::add(Zone zone, NameScope& scope, const std::string& name, Location location,
                const PointSet& points) {
  const Family family = ensure_family(name);
  const Bc bc = Bc::create(zone, "", "FamilySpecified", location, points);
  bc.set_family(family.name());
  set_names(bc.node(), scope.claim(family.name()), name);
  return bc;
}

std::map<std::string, std::vector<Bc>> Patches::by_name() const {
  std::map<std::string, std::vector<Bc>> patches;
  for (const Zone zone : base_.zones()) {
    for (const Bc bc : zone.bcs()) patches[name_of(bc)].push_back(bc);
  }
  return patches;
}

void Patches::set_type(Bc bc, const std::string& type) const {
  const std::optional<Family> family = family_of(bc);
  if (type != "FamilySpecified" && family &&
      (bc.type() == "FamilySpecified" || !family->bc_type().empty())) {
    family->set_bc_type(type);
  }
  if (!family || bc.type() != "FamilySpecified") bc.set_type(type);
}

std::string group_name(Section section) {
  std::string name = original_name(section.node());
  const std::string suffix = "_" + info_of(section.type()).name;
  if (name == section.name() && name.size() > suffix.size() && name.ends_with(suffix)) {
    name.resize(name.size() - suffix.size());
  }
  return name;
}

void name_section(Section section, NameScope& names, const std::string& name,
                  const std::string& suffix) {
  set_names(section.node(), names.claim(name, suffix), name);
  if (section.name() == name + suffix) section.node().remove("OriginalName");
}

void set_bc_types(const std::vector<Base>& bases, const std::vector<PatchRule>& rules) {
  if (rules.empty()) return;
  std::vector<char> matched(rules.size());
  for (const Base base : bases) {
    const Patches patches(base);
    const std::map<std::string, std::vector<Bc>> by_name = patches.by_name();
    for (std::size_t i = 0; i < rules.size(); ++i) {
      const std::string type = standard_bc_type(rules[i].value);
      for (const auto& [name, bcs] : by_name) {
        for (const Bc bc : bcs) {
          if (!matches(rules[i].pattern, name) && !matches(rules[i].pattern, bc.name())) continue;
          patches.set_type(bc, type);
          matched[i] = 1;
        }
      }
    }
  }
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (matched[i] == 0) fail_no_patch(bases, rules[i].pattern);
  }
}

void rename_patches(const std::vector<Base>& bases, const std::vector<PatchRule>& renames) {
  for (const auto& [from, to] : renames) {
    bool found = false;
    for (const Base base : bases) found = rename_in(base, from, to) || found;
    if (!found) fail_no_patch(bases, from);
  }
}

}  // namespace cgnskit
