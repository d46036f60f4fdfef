#include "cgnskit/mesh/boundary_elements.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/mesh/face_bcs.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/mesh/subregion_links.hpp"

namespace cgnskit {
namespace {

/// Adds to the zone's plain BC of that patch if it has one, and otherwise makes a BC.
void add_to_patch(Zone zone, Patches& patches, NameScope& names, std::map<std::string, Bc>& plain,
                  const std::string& name, Location location, std::vector<Index> indices) {
  const auto found = plain.find(name);
  if (found != plain.end()) {
    std::ranges::copy(found->second.points().flat(Index{1} << 56, found->second.node()),
                      std::back_inserter(indices));
  }
  make_set(indices);
  if (found != plain.end()) return PointSet(std::move(indices)).write(found->second.node());
  plain.emplace(name, patches.add(zone, names, name, location, PointSet(std::move(indices))));
}

/// The BCs at `location` that no data depends on, by patch.
std::map<std::string, Bc> plain_bcs(Zone zone, const Patches& patches, Location location) {
  std::map<std::string, Bc> plain;
  if (zone.node().first("ZoneSubRegion_t") != nullptr) return plain;
  for (const Bc bc : zone.bcs()) {
    if (bc.location() == location && bc.data_sets().empty() && bc.normals().empty() &&
        bc.user_data().empty())
      plain.emplace(patches.name_of(bc), bc);
  }
  return plain;
}

std::optional<Renumbering> give_patches_sections(Zone zone, const NewPatches& fresh,
                                                 const Patches& patches) {
  Renumbering plan =
      Renumbering::in_place(std::make_shared<Elements>(zone, Elements::Load::on_demand));
  const Elements& elements = *plan.elements;
  const Index sorted = zone.node().data.at<Index>(2);
  if (zone.cell_count() != elements.core_cells().size())
    zone.set_unstructured_size(zone.vertex_count(), elements.core_cells().size(), sorted);
  const FaceClaims claims(elements, patches);
  std::set<std::string> fresh_names;
  for (const auto& [name, faces] : fresh) fresh_names.insert(name);
  const auto needs_change = [&](Index block) {
    const Elements::Block& old = elements.blocks()[block];
    if (old.dimension < elements.cell_dimension() - 1 ||
        (old.dimension == elements.cell_dimension() && !elements.mixes_dimensions()))
      return false;
    const std::vector<Index> held = claims.patches_in(RangeList(old.range).to_vector());
    if (held.size() > 1 || held[0] < 0) return held.size() > 1;
    return fresh_names.contains(claims.names()[held[0]]) &&
           claims.names()[held[0]] != group_name(old.section);
  };
  std::vector<char> changes;
  for (Index block = 0; block < std::ssize(elements.blocks()); ++block)
    changes.push_back(needs_change(block) ? 1 : 0);
  if (std::ranges::count(changes, 1) == 0) return std::nullopt;

  std::vector<NewSection> sections;
  for (Index block = 0; block < std::ssize(changes); ++block) {
    NewSection section = whole_section(elements, block);
    if (changes[block] == 0) {
      sections.push_back(std::move(section));
      continue;
    }
    for (NewSection& part : claims.split(section)) {
      const bool is_patch = claims.patch_of(part.elements[0]) >= 0;
      std::ranges::move(is_patch ? by_type(elements, part) : std::vector{part},
                        std::back_inserter(sections));
    }
  }
  plan.parts[0].sections = unite_namesakes(elements, sections);
  return plan;
}

/// Other programs take every range of a block's BC for one of vertices. A BC keeps its location
/// if it has data there.
void move_bcs_to_vertices(const Skin& skin) {
  const Block& block = skin.block().value();
  detach_subregions(skin.zone());
  for (const Bc bc : skin.zone().bcs()) {
    if (bc.location() == Location::Vertex || !bc.data_sets().empty() || !bc.user_data().empty() ||
        !bc.normals().empty())
      continue;
    std::vector<Index> faces = skin.faces_in(bc.node(), bc.location(), bc.points());
    make_set(faces);
    const std::vector<IndexRange> windows = block.windows(faces);
    if (windows.size() != 1 || std::ssize(faces) != bc.points().size()) continue;
    PointSet(windows[0], block.rank()).write(bc.node());
    bc.node().remove("GridLocation");
  }
  reattach_subregions(skin.zone());
}

}  // namespace

void append_faces(const Skin& skin, const std::string& name, std::vector<Index> faces,
                  std::vector<Index>& elements, NameScope& names, Index& next) {
  std::erase_if(faces, [&](Index face) { return elements[face] >= 0; });
  // The faces of hexahedra come as those of a block do: imin, imax, jmin and so on.
  constexpr std::array<int, 6> block_order = {4, 2, 1, 3, 0, 5};
  const auto order_of = [&](Index face) {
    const Index side = skin.exterior(face).side.side;
    return std::pair(skin.type(face).type, skin.type(face).shape == ElementShape::quad && side < 6
                                               ? block_order[side]
                                               : 0);
  };
  std::ranges::stable_sort(faces, {}, order_of);
  for (auto first = faces.begin(); first != faces.end();) {
    const ElementInfo& type = skin.type(*first);
    const auto end =
        std::find_if(first, faces.end(), [&](Index face) { return &skin.type(face) != &type; });
    const bool is_alone = first == faces.begin() && end == faces.end();
    std::vector<Index> connectivity;
    for (Index number = next; first != end; ++first) {
      elements[*first] = number++;
      for (Index node = 0; node < type.nodes; ++node)
        connectivity.push_back(skin.vertex(*first, node) + 1);
    }
    next = append_section(skin.zone(), names, name, is_alone ? "" : "_" + type.name, type.type,
                          Array::of_indices(std::move(connectivity)), next)
               .end;
  }
}

std::optional<Renumbering> write_boundary(const Skin& skin, const NewPatches& fresh,
                                          Patches& patches, Reporter& report) {
  const Zone zone = skin.zone();
  NameScope bc_names(fresh.empty() ? Node() : zone.bc_parent());
  if (const std::optional<Block>& block = skin.block()) {
    move_bcs_to_vertices(skin);
    for (const auto& [name, faces] : fresh) {
      for (const IndexRange& window : block->windows(faces))
        patches.add(zone, bc_names, name, Location::Vertex, {window, block->rank()});
    }
    return std::nullopt;
  }
  const Location location =
      location_for(std::max(skin.cell_dimension() - 1, 0), skin.cell_dimension());
  std::vector<Index> elements;
  for (Index face = 0; face < skin.size(); ++face)
    elements.push_back(location == Location::Vertex ? skin.vertex(face, 0)
                                                    : skin.exterior(face).element);
  const auto numbers_of = [&](std::vector<Index> faces) {
    for (Index& face : faces) face = elements[face];
    make_set(faces);
    return faces;
  };
  if (location != Location::Vertex) {
    NameScope names(zone.node());
    Index next = zone.element_count();
    std::vector<std::vector<Index>> converted;
    for (const Bc bc : zone.bcs()) {
      const std::vector<Index> faces = bc.location() == Location::Vertex
                                           ? skin.faces_in(bc.node(), Location::Vertex, bc.points())
                                           : std::vector<Index>();
      append_faces(skin, patches.name_of(bc), faces, elements, names, next);
      converted.push_back(numbers_of(faces));
    }
    for (const auto& [name, faces] : fresh) append_faces(skin, name, faces, elements, names, next);
    move_bcs_to_faces(zone, converted, report);
  }
  std::map<std::string, Bc> plain = plain_bcs(zone, patches, location);
  for (const auto& [name, faces] : fresh)
    add_to_patch(zone, patches, bc_names, plain, name, location, numbers_of(faces));
  return give_patches_sections(zone, fresh, patches);
}

}  // namespace cgnskit
