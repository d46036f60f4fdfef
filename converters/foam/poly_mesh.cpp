#include "cgnskit/converters/foam/poly_mesh.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/converters/exporting.hpp"
#include "cgnskit/converters/foam/foam.hpp"
#include "cgnskit/mesh/cell_recogniser.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/periodic.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::foam {
namespace {

constexpr std::string_view forbidden = "\"'/\\;{}()[]$#,:=";
// The sides of a plane cell that face the other way along z.
constexpr Index back_side = -1;
constexpr Index front_side = -2;

/// A face by its owner: the cell's position, its side, and the corner at which the face starts.
struct FaceSource {
  Index cell;
  std::int32_t side;
  std::int32_t first_corner;
};
using CyclicPairs = std::vector<std::pair<FaceSource, FaceSource>>;

std::vector<CyclicPairs> cyclic_pairs(Zone zone) {
  if (std::ranges::none_of(zone.joins(), [](Join join) { return join.periodic().has_value(); }))
    return {};
  const Elements elements(zone, Elements::Load::on_demand);
  const std::vector<Skin> skins = skins_of({zone});
  std::vector<CyclicPairs> interfaces;
  for (const PeriodicInterface& interface : periodic_interfaces(skins)) {
    interfaces.emplace_back();
    for (const FacePair& pair : interface.faces) {
      const auto source = [&](Index face, int corner) {
        const Side side = skins[0].exterior(face).side;
        return FaceSource{elements.cells().position_of(side.cell),
                          static_cast<std::int32_t>(side.side), corner};
      };
      interfaces.back().emplace_back(source(pair.a.face, 0), source(pair.b.face, pair.shift));
    }
  }
  return interfaces;
}

std::vector<std::pair<std::string, RangeList>> cell_zones_of(Zone zone) {
  const Elements elements(zone, Elements::Load::on_demand);
  const RangeList& cells = elements.cells();
  std::map<std::string, std::vector<Range>> by_name;
  const auto add = [&](const std::string& name, Range numbers) {
    while (numbers.size() > 0 && !cells.contains(numbers.begin)) ++numbers.begin;
    while (numbers.size() > 0 && !cells.contains(numbers.end - 1)) --numbers.end;
    if (numbers.size() > 0)
      by_name[name].push_back(
          {cells.position_of(numbers.begin), cells.position_of(numbers.end - 1) + 1});
  };
  for (const Elements::Block& block : elements.blocks()) {
    if (block.dimension == elements.cell_dimension() &&
        group_number(block.section.node()) != ungrouped)
      add(group_name(block.section), block.range);
  }
  for (const Subregion subregion : zone.subregions()) {
    if (subregion.location() != Location::CellCenter) continue;
    const std::string name = original_name(subregion.node());
    for (const Index number :
         subregion.points().value_or(PointSet({})).flat(elements.size(), subregion.node()))
      add(name, {number, number + 1});
  }
  std::vector<std::pair<std::string, RangeList>> cell_zones;
  for (auto& [name, runs] : by_name) {
    std::ranges::sort(runs, {}, &Range::begin);
    RangeList& members = cell_zones.emplace_back(name, RangeList()).second;
    for (Index covered = 0; const Range run : runs) {
      members.add({std::max(run.begin, covered), run.end});
      covered = std::max(covered, run.end);
    }
  }
  return cell_zones;
}

void corners_of(const Elements& elements, const FaceSource& face, std::vector<Index>& corners) {
  const Element cell = elements[elements.cells()[face.cell]];
  const Index lift = elements.vertex_count();
  if (face.side < 0) {
    elements.vertices_of(cell, corners);
    if (face.side == back_side) std::reverse(corners.begin() + 1, corners.end());
    for (Index& corner : corners) corner += face.side == front_side ? lift : 0;
  } else {
    elements.side_nodes(cell, face.side, corners);
    if (elements.cell_dimension() == 2)
      corners = {corners[0], corners[1], corners[1] + lift, corners[0] + lift};
  }
  std::ranges::rotate(corners, corners.begin() + face.first_corner);
  drop_repeated_corners(corners);
}

/// A word cannot start as a number does.
std::string as_word(std::string name) {
  return std::string_view("0123456789+-.").find(name[0]) == std::string::npos ? name : "_" + name;
}

class Builder {
 public:
  Builder(Zone zone, Reporter& report)
      : shared_elements_(std::make_shared<Elements>(zone)),
        elements_(*shared_elements_),
        match_(elements_, FaceMatch::Scope::neighbours),
        is_plane_(elements_.cell_dimension() == 2),
        report_(report) {
    match_.require_manifold(elements_);
  }

  PolyMesh build(const std::vector<CyclicPairs>& cyclics) {
    mesh_.cell_count = elements_.cells().size();
    add_patches(cyclics);
    if (is_plane_) {
      std::vector<FaceSource> sides;
      for (const Index side : {back_side, front_side}) {
        for (Index cell = 0; cell < mesh_.cell_count; ++cell)
          sides.push_back({cell, static_cast<std::int32_t>(side), 0});
      }
      add_patch(unique("frontAndBack"), "empty", "", sides);
    }
    add_inner_faces();
    make_faces();
    make_points();
    return std::move(mesh_);
  }

 private:
  void add_inner_faces() {
    const RangeList& cells = elements_.cells();
    const auto higher_neighbour = [&](Index cell, Index slot) {
      const Side other = match_.neighbour(slot);
      return other && other.cell > cells[cell] ? cells.position_of(other.cell) : -1;
    };
    const IndexVector starts(cells.size() + 1, match_.first_slot(cells.size()));
    parallel_each(cells.size() + 1, [&](Index cell) {
      Index count = 0;
      for (Index slot = match_.first_slot(cell);
           cell < cells.size() && slot < match_.first_slot(cell + 1); ++slot)
        count += higher_neighbour(cell, slot) >= 0 ? 1 : 0;
      starts.set(cell, count);
    });
    mesh_.neighbours = IndexVector(starts.exclusive_scan(), cells.size());
    inner_sides_ = IndexVector(starts.back(), std::numeric_limits<std::int32_t>::max());
    mesh_.owners = IndexVector(starts.back() + std::ssize(boundary_), cells.size());
    parallel_for(cells.size(), default_grain, [&](Index begin, Index end) {
      std::vector<std::pair<Index, Index>> found;
      for (Index cell = begin; cell < end; ++cell) {
        found.clear();
        for (Index slot = match_.first_slot(cell); slot < match_.first_slot(cell + 1); ++slot) {
          if (const Index other = higher_neighbour(cell, slot); other >= 0)
            found.emplace_back(other, slot - match_.first_slot(cell));
        }
        std::ranges::sort(found);
        for (Index face = starts[cell]; const auto& [other, side] : found) {
          mesh_.owners.set(face, cell);
          inner_sides_.set(face, side);
          mesh_.neighbours.set(face++, other);
        }
      }
    });
  }

  std::string unique(const std::string& wanted) {
    std::string name = as_word(wanted);
    for (int count = 2; !names_.insert(name).second; ++count)
      name = fmt::format("{}_{}", as_word(wanted), count);
    return name;
  }

  void add_patch(const std::string& name, const std::string& type, const std::string& entries,
                 const std::vector<FaceSource>& faces) {
    const Index first = std::ssize(boundary_);
    mesh_.patches.push_back({name, type, entries, {first, first + std::ssize(faces)}});
    boundary_.insert(boundary_.end(), faces.begin(), faces.end());
  }

  void add_typed_patch(const std::string& name, Bc bc, const Patches& patches,
                       const std::vector<FaceSource>& faces) {
    const std::string type = patches.type_of(bc);
    const std::string original = bc.descriptor("OriginalType").value_or("cyclic");
    if (original != "cyclic" && bc_type_for(original) == type &&
        original.find_first_of(forbidden) == std::string::npos) {
      return add_patch(name, original, bc.descriptor("FoamEntries").value_or(""), faces);
    }
    const std::string usual = type.starts_with("BCWall")      ? "wall"
                              : type == "BCSymmetryPlane"     ? "symmetry"
                              : type == "BCAxisymmetricWedge" ? "wedge"
                                                              : "patch";
    if (usual == "patch" && type != "UserDefined" && type != "Null")
      return add_patch(name, usual, fmt::format("physicalType {};\n", NameScope().claim(type)),
                       faces);
    add_patch(name, usual, "", faces);
  }

  void add_patches(const std::vector<CyclicPairs>& cyclics) {
    const std::vector<PatchFaces> patches = faces_by_patch(elements_, "OpenFOAM", report_);
    const std::vector<std::string> words = names_as_words(patches, forbidden, "OpenFOAM", report_);
    std::map<std::pair<Index, Index>, std::size_t> patch_of;  // by cell and side
    std::vector<std::vector<FaceSource>> faces(patches.size());
    Index inner = 0;
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
      for (const Index number : patches[patch].faces) {
        const Index position = elements_.faces().position_of(number);
        const Side side = match_.parent(position, 0);
        inner += !side || match_.parent(position, 1) ? 1 : 0;
        const FaceSource face{elements_.cells().position_of(side.cell),
                              static_cast<std::int32_t>(side.side), 0};
        if (side && !match_.parent(position, 1) &&
            patch_of.try_emplace({face.cell, face.side}, patch).second)
          faces[patch].push_back(face);
      }
    }
    if (inner > 0)
      report_.warn(
          fmt::format("left {} out of the patches, since OpenFOAM takes only boundary faces",
                      counted(inner, "inner face")));
    std::multimap<std::size_t, std::pair<std::size_t, CyclicPairs>> couples;  // by the first patch
    for (const CyclicPairs& pairs : cyclics) {
      std::map<std::pair<std::size_t, std::size_t>, CyclicPairs> by_patches;
      for (const auto& [a, b] : pairs)
        by_patches[{patch_of.at({a.cell, a.side}), patch_of.at({b.cell, b.side})}].emplace_back(a,
                                                                                                b);
      for (const auto& [a, b] : pairs)
        patch_of.erase({a.cell, a.side}), patch_of.erase({b.cell, b.side});
      for (auto& [both, members] : by_patches)
        couples.emplace(both.first, std::pair(both.second, std::move(members)));
    }
    const Patches types(elements_.zone().base());
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
      std::erase_if(faces[patch], [&](const FaceSource& face) {
        return !patch_of.contains({face.cell, face.side});
      });
      if (!faces[patch].empty())
        add_typed_patch(unique(words[patch]), Bc(patches[patch].owner.node()), types, faces[patch]);
      for (auto [couple, end] = couples.equal_range(patch); couple != end; ++couple) {
        const std::array<std::string, 2> names = {unique(words[patch]),
                                                  unique(words[couple->second.first])};
        for (int side = 0; side < 2; ++side) {
          std::vector<FaceSource> members;
          for (const auto& [a, b] : couple->second.second) members.push_back(side == 0 ? a : b);
          add_patch(names[side], "cyclic", fmt::format("neighbourPatch {};\n", names[1 - side]),
                    members);
        }
      }
    }
  }

  /// Puts the boundary faces behind the inner ones.
  void make_faces() {
    const Index inner = mesh_.neighbours.size();
    for (PolyMesh::Patch& patch : mesh_.patches)
      patch.faces = {inner + patch.faces.begin, inner + patch.faces.end};
    for (Index face = inner; const FaceSource& source : boundary_)
      mesh_.owners.set(face++, source.cell);
    mesh_.corners_of = [elements = shared_elements_, owners = mesh_.owners, sides = inner_sides_,
                        boundary = std::move(boundary_)](Index face, std::vector<Index>& corners) {
      corners_of(*elements,
                 face < sides.size()
                     ? FaceSource{owners[face], static_cast<std::int32_t>(sides[face]), 0}
                     : boundary[face - sides.size()],
                 corners);
    };
  }

  void make_points() {
    const Zone zone = elements_.zone();
    mesh_.points = interleaved_coordinates(zone, 3, DataType::R8);
    if (!is_plane_) return;
    // The layer is about as thick as a cell is wide, in a round number.
    const double width =
        zone.grid().measure_bounds().diagonal() / std::sqrt(static_cast<double>(mesh_.cell_count));
    std::vector<Array> axes = core_coordinates(zone);
    axes.resize(2);
    axes.push_back(constant_array(DataType::R8, zone.vertex_count(),
                                  std::pow(10.0, std::round(std::log10(width)))));
    mesh_.points = concatenate({mesh_.points, interleave(axes, DataType::R8)});
  }

  std::shared_ptr<const Elements> shared_elements_;
  const Elements& elements_;
  FaceMatch match_;
  bool is_plane_;
  Reporter& report_;
  PolyMesh mesh_;
  IndexVector inner_sides_;  ///< of their owners
  std::vector<FaceSource> boundary_;
  std::set<std::string> names_;
};

}  // namespace

PolyMesh poly_mesh_of(Zone zone, Reporter& report) {
  // Cells keep their positions while the boundary is named, so these stay true.
  const std::vector<CyclicPairs> cyclics = cyclic_pairs(zone);
  auto cell_zones = cell_zones_of(zone);
  name_all_boundaries(zone, report);
  PolyMesh mesh = Builder(zone, report).build(cyclics);
  std::vector<PatchFaces> named;
  named.reserve(cell_zones.size());
  for (const auto& [name, cells] : cell_zones) named.push_back({name, zone, {}});
  const std::vector<std::string> words = names_as_words(named, forbidden, "OpenFOAM", report);
  for (std::size_t i = 0; i < words.size(); ++i)
    mesh.cell_zones.emplace_back(as_word(words[i]), std::move(cell_zones[i].second));
  return mesh;
}

}  // namespace cgnskit::foam
