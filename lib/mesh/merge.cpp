#include "cgnskit/mesh/merge.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

#include "cgnskit/mesh/collapse.hpp"
#include "cgnskit/mesh/concatenate.hpp"
#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/mesh/unstructure.hpp"
#include "cgnskit/mesh/welds.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

bool is_polyhedral(Zone zone) {
  return std::ranges::count(zone.sections(), ElementType::NFACE_n, &Section::type) > 0;
}

/// The zone that all of these were split from, if there is one.
std::optional<std::string> common_origin(const std::vector<Zone>& zones) {
  const std::optional<std::string> origin = zones[0].descriptor(split_marker);
  return std::ranges::all_of(zones,
                             [&](Zone zone) { return zone.descriptor(split_marker) == origin; })
             ? origin
             : std::nullopt;
}

/// Keeps each zone recognisable. Regions whose name other zones use too take the zone's, and a
/// subregion marks the zone wherever the name of a region does not.
void mark_regions(const std::vector<Zone>& zones) {
  std::map<std::string, std::set<std::string>> users;
  const auto origin_of = [](Zone zone) {
    return zone.descriptor(split_marker).value_or(zone.name());
  };
  for (const Zone zone : zones) {
    for (const Section section : cell_sections(zone))
      users[group_name(section)].insert(origin_of(zone));
  }
  for (const Zone zone : zones) {
    const std::string name = original_name(zone.node());
    const std::vector<Section> sections = cell_sections(zone);
    std::set<std::string> regions;
    for (const Section section : sections) regions.insert(group_name(section));
    bool is_named = regions.size() == 1;
    for (const Section section : sections) {
      std::string region = group_name(section);
      if (users[region].size() > 1) {
        region = regions.size() == 1 ? origin_of(zone) : origin_of(zone) + "_" + region;
        section.node().remove("GroupNumber");
        section.node().remove("Sections");
        set_names(section.node(), section.name(), region);
      }
      is_named = is_named && region == name;
    }
    zone.node().remove("OriginalName");
    const bool has_own_family =
        std::ranges::any_of(std::array{zones.front(), zones.back()},
                            [&](Zone other) { return other.family() != zone.family(); });
    if (regions.empty() || (is_named && (zone.family().empty() || !has_own_family))) continue;
    const Elements elements(zone, Elements::Load::on_demand);
    const Subregion marker =
        Subregion::create(zone, "", elements.cell_dimension(), Location::CellCenter,
                          PointSet::compact(elements.cells().numbers()));
    NameScope names(zone.node());
    set_names(marker.node(), names.claim(name, is_named ? "_zone" : ""), name);
    if (!zone.family().empty()) marker.set_family(zone.family());
  }
}

/// Removes the joins that have closed, and the BCs that --weld has used up.
void remove_closed(const std::vector<Skin>& skins, const Welds& welds) {
  std::unordered_set<const Node*> gone;
  for (const Join join : welds.closed) gone.insert(&join.node());
  for (std::size_t number = 0; number < skins.size(); ++number) {
    const Zone zone = skins[number].zone();
    const std::vector<char>& leaves = welds.leaves_bcs[number];
    for (const Bc bc : std::ranges::count(leaves, 1) > 0 ? zone.bcs() : std::vector<Bc>()) {
      const std::vector<Index> faces =
          skins[number].faces_in(bc.node(), bc.location(), bc.points());
      if (!faces.empty() &&
          std::ranges::all_of(faces, [&](Index face) { return leaves[face] != 0; }))
        gone.insert(&bc.node());
    }
    detach_subregions(zone);
    for (Node& holder : zone.node().children())
      holder.remove_if([&](const Node& node) { return gone.erase(&node) > 0; });
    zone.node().remove_if([](const Node& node) {
      return (node.label == "ZoneGridConnectivity_t" || node.label == "ZoneBC_t") &&
             node.children().empty();
    });
    reattach_subregions(zone);
  }
}

/// The elements on the two sides of a welded face; -1 where there is none.
struct Seam {
  std::array<Index, 2> zones;
  std::array<Index, 2> elements;
  std::array<Side, 2> sides;
};

std::vector<Seam> seams_of(const std::vector<Skin>& skins, const Welds& welds) {
  std::vector<Seam> seams;
  for (const FacePair& pair : welds.faces) {
    const auto exterior = [&](SkinFace at) {
      return skins[at.skin].block() ? FaceMatch::Exterior{{}, -1}
                                    : skins[at.skin].exterior(at.face);
    };
    const auto [a, b] = std::pair(exterior(pair.a), exterior(pair.b));
    if (a.element >= 0 || b.element >= 0)
      seams.push_back({{pair.a.skin, pair.b.skin}, {a.element, b.element}, {a.side, b.side}});
  }
  return seams;
}

/// Marks the elements of the seams that go, and merges those of which one must stay.
std::vector<char> close_seams(Renumbering& plan, const std::vector<Seam>& seams,
                              const std::vector<Index>& first_elements, bool undoes_split) {
  const Elements& elements = *plan.elements;
  std::vector<char> goes(seams.empty() ? 0 : elements.size());
  const std::vector<char> is_listed =
      seams.empty() ? std::vector<char>() : listed_elements(elements);
  std::vector<char> is_original;  // a face that lay between cells before the split
  for (const Elements::Block& block : elements.blocks())
    is_original.push_back(undoes_split && group_name(block.section) != interface_section ? 1 : 0);
  for (Seam seam : seams) {
    bool is_needed = elements.is_polyhedral();
    for (int side = 0; side < 2; ++side) {
      if (seam.elements[side] < 0) continue;
      seam.elements[side] += first_elements[seam.zones[side]];
      seam.sides[side].cell += first_elements[seam.zones[side]];
      is_needed = is_needed || is_listed[seam.elements[side]] != 0 ||
                  is_original[elements.block_of(seam.elements[side])] != 0;
    }
    const auto is_in_list = [&](Index element) { return element >= 0 && is_listed[element] != 0; };
    const int kept = is_in_list(seam.elements[1]) && !is_in_list(seam.elements[0]) ? 1 : 0;
    const auto [a, b] = std::pair(seam.elements[kept], seam.elements[1 - kept]);
    if (a >= 0 && !is_needed) goes[a] = 1;
    if (b >= 0 && (!is_needed || a >= 0)) goes[b] = 1;
    if (!is_needed || a < 0 || b < 0) continue;
    const auto points_in = [&](int side) {
      return elements[seam.sides[side].cell].is_reversed(seam.sides[side].side);
    };
    plan.merged.push_back({b, a, elements.is_polyhedral() && points_in(0) == points_in(1)});
  }
  return goes;
}

std::vector<NewSection> merged_sections(const Elements& elements, const std::vector<char>& goes,
                                        bool by_patch) {
  const FaceClaims claims(elements, Patches(elements.zone().base()));
  std::vector<NewSection> sections;
  for (Index block = 0; block < std::ssize(elements.blocks()); ++block) {
    NewSection section = whole_section(elements, block);
    if (section.dimension == elements.cell_dimension() && !elements.mixes_dimensions()) {
      sections.push_back(std::move(section));
      continue;
    }
    if (!goes.empty()) {
      section = like_section(elements, block,
                             group_values(section.elements, 1, elements.size(), [&](Index number) {
                               return goes[number] != 0 ? -1 : 0;
                             })[0]);
    }
    if (section.elements.empty()) continue;
    const bool is_one_patch = by_patch && claims.patches_in(section.elements).size() == 1;
    sections.push_back(is_one_patch ? claims.split(section)[0] : section);
  }
  sections = unite_namesakes(elements, sections);
  put_cells_first(sections);
  return sections;
}

void merge_base(const std::vector<Zone>& zones, const MergeOptions& options, Reporter& report) {
  const int dimension = cell_dimension_of(zones[0]);
  for (const Zone zone : std::span(zones).subspan(1)) {
    if (cell_dimension_of(zone) != dimension) {
      fail(zone.node(), "has cells of dimension {}, but {} has {}; choose the zones with --zone",
           cell_dimension_of(zone), zones[0].name(), dimension);
    }
  }
  strip_rind_loudly(zones, "a merged zone has no place for it", report);
  if (std::ranges::any_of(zones, is_polyhedral)) to_polyhedral(zones, report);
  std::vector<Skin> skins = skins_of(zones);
  Welds welds = find_welds(skins, options);
  if (welds.touches_block_bcs) {  // such faces need elements to be told apart
    make_unstructured(zones, report);
    skins = skins_of(zones);
    welds = find_welds(skins, options);
  }
  for (const std::string& warning : welds.warnings) report.warn(warning);
  remove_closed(skins, welds);
  const std::vector<Seam> seams = seams_of(skins, welds);
  std::vector<std::vector<Index>> out_of_bcs(zones.size());
  for (std::size_t number = 0; number < skins.size(); ++number) {
    for (Index face = 0; face < skins[number].size(); ++face) {
      if (welds.leaves_bcs[number][face] != 0)
        out_of_bcs[number].push_back(skins[number].exterior(face).element);
    }
    make_set(out_of_bcs[number]);
  }
  skins.clear();

  const std::optional<std::string> origin = common_origin(zones);
  make_unstructured(zones, report);
  if (zones.size() > 1) mark_regions(zones);
  const Zone zone = zones[0];
  NameScope names(zone.base().node());
  for (const Zone member : zones) {
    names.release(member.name());
    member.node().remove(split_marker);
  }
  const std::string name = names.claim(origin.value_or(zones.size() == 1 ? zone.name() : "Zone"));
  const std::vector<Index> first_elements = concatenate_zones(zones, name, out_of_bcs, report);

  Renumbering plan =
      Renumbering::in_place(std::make_shared<Elements>(zone, Elements::Load::on_demand));
  const std::vector<char> goes = close_seams(plan, seams, first_elements, origin.has_value());
  plan.parts[0].sections = merged_sections(*plan.elements, goes, zones.size() > 1 && !origin);
  const DisjointSets::Numbering vertices = std::move(welds.vertices).number();
  plan.vertex_destinations = vertices.set_of;
  plan.parts[0].vertices = vertices.least;
  report.note(
      fmt::format("{}: merged {} along {}, welding {}", zone.base().node().path(),
                  counted(std::ssize(zones), "zone"), counted(std::ssize(welds.faces), "face"),
                  counted(vertices.set_of.size() - vertices.least.size(), "vertex", "vertices")));
  renumber(std::move(plan), report);
  if (welds.has_collapsed_edges) collapse_cells(zone, report);
  if (!seams.empty() || welds.has_collapsed_edges) refresh_parents(zone);
  const auto loose = std::ranges::count_if(
      zone.joins(), [](Join join) { return join.kind() != JoinKind::one_to_one; });
  if (loose > 0 && zones.size() > 1) {
    report.warn(fmt::format(
        "{} not welded, and now {} within the one zone",
        counted(loose, "mismatched or overset join is", "mismatched or overset joins are"),
        loose == 1 ? "lies" : "lie"));
  }
}

}  // namespace

void merge_zones(const std::vector<Zone>& zones, const MergeOptions& options, Reporter& report) {
  const std::vector<std::vector<Zone>> groups = by_base(zones);
  std::vector<std::string> patch_names;
  for (const std::vector<Zone>& group : options.weld.empty() ? decltype(groups)() : groups) {
    for (const auto& [name, bcs] : Patches(group[0].base()).by_name()) {
      patch_names.push_back(name);
      for (const Bc bc : bcs) patch_names.push_back(bc.name());
    }
  }
  make_set(patch_names);
  require_matches(options.weld, patch_names, "patch");
  for (const std::vector<Zone>& group : groups) merge_base(group, options, report);
}

}  // namespace cgnskit
