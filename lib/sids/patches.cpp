#include "cgnskit/sids/patches.hpp"

#include <algorithm>

#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/names_matching.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {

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

Family Patches::ensure_family(const std::string& name, const std::string& type) {
  Node*& node = by_original_name_[name];
  if (node == nullptr) {
    node = &add_named(base_.node(), scope_, name, {"", "Family_t"});
    by_node_name_[node->name] = node;
  }
  const Family family(*node);
  if (family.bc_type().empty())
    family.set_bc_type(type == "FamilySpecified" ? "UserDefined" : type);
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
    std::map<std::string, std::vector<Bc>> by_any_name = patches.by_name();
    for (const Zone zone : base.zones()) {
      for (const Bc bc : zone.bcs()) by_any_name[bc.name()].push_back(bc);
    }
    for (std::size_t i = 0; i < rules.size(); ++i) {
      const std::string type = standard_bc_type(rules[i].value);
      for (const std::string& name : names_matching(by_any_name, rules[i].pattern)) {
        for (const Bc bc : by_any_name[name]) patches.set_type(bc, type);
        matched[i] = 1;
      }
    }
  }
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (matched[i] == 0) fail_no_patch(bases, rules[i].pattern);
  }
}

void fail_no_patch(const std::vector<Base>& bases, const std::string& pattern) {
  std::vector<std::string> names;
  for (const Base base : bases) {
    for (const auto& [name, bcs] : Patches(base).by_name()) names.push_back(name);
  }
  fail("no patch matches '{}'; the patches are: {}", pattern, listed(names, 40));
}

}  // namespace cgnskit
