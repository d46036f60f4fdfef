#include "cgnskit/mesh/boundary.hpp"

#include <algorithm>
#include <list>
#include <map>
#include <set>

#include "cgnskit/mesh/back_joins.hpp"
#include "cgnskit/mesh/boundary_elements.hpp"
#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/skin_coverage.hpp"
#include "cgnskit/mesh/smooth_pieces.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/sids/rename_patches.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/names_matching.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

constexpr Index free_face = -1;
constexpr Index covered_face = -2;

/// Decides which new patch each exterior face of a base's zones goes to.
class Claiming {
 public:
  Claiming(const std::vector<Zone>& zones, const BoundaryOptions& options, Reporter& report)
      : options_(options), patches_(zones[0].base()) {
    if (!options.claims.empty() || options.angle) {
      for (const Zone zone : zones) release_unassigned(zone);
    }
    const bool needs_geometry =
        options.angle || std::ranges::any_of(options.claims, [](const PatchClaim& claim) {
          return claim.selector.needs_geometry();
        });
    skins_ = skins_of(zones, needs_geometry ? Skin::Detail::geometry : Skin::Detail::topology);
    const std::vector<std::vector<char>> is_joined = add_back_joins(skins_, report);
    for (std::size_t number = 0; number < skins_.size(); ++number) {
      const Skin& skin = skins_[number];
      const std::vector<char> has_bc = faces_with_bcs(skin);
      std::vector<Index>& owners = owners_.emplace_back(skin.size(), free_face);
      for (Index face = 0; face < skin.size(); ++face) {
        if (has_bc[face] != 0 || is_joined[number][face] != 0) owners[face] = covered_face;
        for (Index i = 0; needs_geometry && i < skin.corner_count(face); ++i)
          bounds_.add(skin.point(face, i));
      }
    }
  }

  /// Sets `claimed[i]` if claim i gets a face here, or plainly got it in an earlier run.
  void claim(std::vector<char>& claimed) {
    const std::map<std::string, std::vector<Bc>> existing = patches_.by_name();
    for (std::size_t i = 0; i < options_.claims.size(); ++i) {
      const auto& [name, selector] = options_.claims[i];
      const Index patch = patch_named(name);
      for (std::size_t number = 0; number < skins_.size(); ++number) {
        const std::vector<Index> picked = selector.pick(skins_[number], bounds_);
        if (existing.contains(name) && (!picked.empty() || !selector.needs_geometry()))
          claimed[i] = 1;
        for (const Index face : picked) {
          if (owners_[number][face] != free_face) continue;
          owners_[number][face] = patch;
          claimed[i] = 1;
        }
      }
    }
    const Index first_unclaimed = std::ssize(names_);
    for (std::size_t number = 0; number < skins_.size(); ++number)
      name_by_sections(skins_[number], owners_[number], first_unclaimed);
    if (!options_.cover_all) return;
    const Index rest = std::ssize(names_);
    names_.emplace_back(unassigned_patch);
    for (std::vector<Index>& owners : owners_) std::ranges::replace(owners, free_face, rest);
    if (options_.angle) divide_by_angle(first_unclaimed, existing);
  }

  void write(Reporter& report) {
    std::vector<Renumbering> plans;
    for (std::size_t number = 0; number < skins_.size(); ++number) {
      std::map<Index, std::vector<Index>> by_patch;
      for (Index face = 0; face < skins_[number].size(); ++face) {
        if (owners_[number][face] >= 0) by_patch[owners_[number][face]].push_back(face);
      }
      NewPatches fresh;
      for (auto& [patch, faces] : by_patch) fresh.emplace_back(names_[patch], std::move(faces));
      if (std::optional<Renumbering> plan = write_boundary(skins_[number], fresh, patches_, report))
        plans.push_back(std::move(*plan));
    }
    renumber(std::move(plans), report);
    const Base base = skins_[0].zone().base();
    if (released_ && !patches_.by_name().contains(std::string(unassigned_patch)))
      base.node().remove(unassigned_patch);
  }

 private:
  /// What an earlier run left unassigned is still to be had.
  void release_unassigned(Zone zone) {
    detach_subregions(zone);
    for (Node* holder : zone.node().all("ZoneBC_t")) {
      holder->remove_if([&](const Node& node) {
        const bool is_plain = node.label == "BC_t" &&
                              Bc(const_cast<Node&>(node)).family() == unassigned_patch &&
                              std::ranges::all_of(node.children(), [](const Node& child) {
                                return child.children().empty() && child.name != "InwardNormalList";
                              });
        released_ = released_ || is_plain;
        return is_plain;
      });
    }
    reattach_subregions(zone);
  }

  Index patch_named(const std::string& name, Index from = 0) {
    const auto [entry, is_new] = numbers_.try_emplace({name, from}, std::ssize(names_));
    if (is_new) names_.push_back(name);
    return entry->second;
  }

  /// A boundary section that no BC touches makes a patch of its own name, unless cells have it.
  void name_by_sections(const Skin& skin, std::vector<Index>& owners, Index first_unclaimed) {
    std::set<std::string> no_patches = {std::string(unassigned_patch), "NgonElements"};
    for (const Section section : cell_sections(skin.zone())) no_patches.insert(group_name(section));
    for (const Section section : skin.zone().sections()) {
      const std::string name = group_name(section);
      if (no_patches.contains(name)) continue;
      if (!options_.cover_all && group_number(section.node()) == ungrouped) continue;
      std::vector<Index> faces;
      bool is_boundary = true;
      for (Index number = section.range().begin, end = section.range().end;
           is_boundary && number < end; ++number) {
        const Index face = skin.face_of_element(number);
        is_boundary = face >= 0 ? owners[face] != covered_face
                                : !faces.empty() && section.type() != ElementType::NGON_n;
        if (face >= 0 && owners[face] == free_face) faces.push_back(face);
      }
      if (!is_boundary || faces.empty()) continue;
      const Index patch = patch_named(name, first_unclaimed);
      for (const Index face : faces) owners[face] = patch;
    }
  }

  void divide_by_angle(Index first_unclaimed,
                       const std::map<std::string, std::vector<Bc>>& existing) {
    std::vector<std::vector<Index>> kinds = owners_;
    for (std::vector<Index>& of_skin : kinds)
      std::ranges::replace_if(
          of_skin, [&](Index kind) { return kind < first_unclaimed; }, -1);
    const std::vector<std::vector<Index>> pieces =
        smooth_pieces(skins_, kinds, options_.angle.value_or(0));
    std::map<Index, std::map<Index, Index>> by_kind;  // the patch of each piece
    for (std::size_t number = 0; number < skins_.size(); ++number) {
      for (std::size_t face = 0; face < kinds[number].size(); ++face) {
        if (kinds[number][face] >= 0) by_kind[kinds[number][face]][pieces[number][face]] = 0;
      }
    }
    for (auto& [kind, patches] : by_kind) {
      const std::string stem = names_[kind] == unassigned_patch ? "patch" : names_[kind];
      Index count = 0;
      for (auto& [piece, patch] : patches) {
        std::string name = stem;
        while ((name == stem && (patches.size() > 1 || stem == "patch")) ||
               existing.contains(name)) {
          name = stem + numbered_suffix(++count, std::ssize(patches));
        }
        patch = patch_named(name, first_unclaimed);
      }
    }
    for (std::size_t number = 0; number < skins_.size(); ++number) {
      for (std::size_t face = 0; face < kinds[number].size(); ++face) {
        if (kinds[number][face] >= 0)
          owners_[number][face] = by_kind[kinds[number][face]][pieces[number][face]];
      }
    }
  }

  const BoundaryOptions& options_;
  Patches patches_;
  std::vector<Skin> skins_;
  Bounds bounds_;
  std::vector<std::vector<Index>> owners_;  ///< for each face, its place in `names_` if it has one
  std::vector<std::string> names_;
  std::map<std::pair<std::string, Index>, Index> numbers_;
  bool released_ = false;
};

}  // namespace

Location bc_location_for(Join join) {
  const bool lists_edges = join.location() == Location::FaceCenter &&
                           !join.zone().is_structured() && join.zone().base().cell_dimension() == 2;
  return lists_edges ? Location::EdgeCenter : join.location();
}

void name_join_faces(Zone zone) {
  if (zone.joins().empty()) return;
  const Skin skin(zone, Skin::Detail::topology);
  const std::vector<char> has_bc = faces_with_bcs(skin);
  Patches patches(zone.base());
  for (const Join join : zone.joins()) {
    if (join.kind() == JoinKind::overset || join.location() == Location::CellCenter) continue;
    if (std::ranges::all_of(faces_of_join(skin, join),
                            [&](Index face) { return has_bc[face] != 0; }))
      continue;
    NameScope names(zone.bc_parent());
    patches.add(zone, names, join.name(), bc_location_for(join), join.points());
  }
}

void add_boundary(const std::vector<Zone>& zones, const BoundaryOptions& options,
                  Reporter& report) {
  std::vector<char> claimed(options.claims.size());
  std::list<Claiming> bases;
  for (const std::vector<Zone>& group : by_base(zones))
    bases.emplace_back(group, options, report).claim(claimed);
  for (std::size_t i = 0; i < claimed.size(); ++i) {
    const auto& [name, selector] = options.claims[i];
    if (claimed[i] != 0) continue;
    fail(
        "the selector '{}' of the patch '{}' matches no face that is free of BCs, joins and "
        "earlier patches{}",
        selector.text(), name, selector.alternatives(zones));
  }
  for (Claiming& base : bases) base.write(report);
}

void rename_and_type_patches(const std::vector<Base>& bases, const std::vector<PatchRule>& renames,
                             const std::vector<PatchRule>& types) {
  rename_patches(bases, renames);
  std::vector<PatchRule> current;
  std::map<std::string, std::vector<Bc>> patches;
  for (const Base base : types.empty() ? std::vector<Base>() : bases)
    patches.merge(Patches(base).by_name());
  std::map<std::string, std::vector<std::string>> new_names;
  for (const auto& [from, to] : renames) new_names[from].push_back(to);
  for (const PatchRule& rule : types) {
    const bool matches_now = !names_matching(patches, rule.pattern).empty();
    const std::size_t before = current.size();
    for (const std::string& from :
         matches_now ? std::vector<std::string>() : names_matching(new_names, rule.pattern)) {
      for (const std::string& to : new_names[from]) current.push_back({to, rule.value});
    }
    if (current.size() == before) current.push_back(rule);
  }
  set_bc_types(bases, current);
}

}  // namespace cgnskit
