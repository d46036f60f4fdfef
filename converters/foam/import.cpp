#include <algorithm>
#include <filesystem>

#include "cgnskit/converters/foam/foam.hpp"
#include "cgnskit/converters/foam/foam_file.hpp"
#include "cgnskit/converters/zone_builder.hpp"
#include "cgnskit/io/input.hpp"
#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/join_writer.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/periodic.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::foam {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> find_file(const fs::path& folder, const std::string& name) {
  std::error_code error;
  for (const std::string& spelling : {name, name + ".gz"}) {
    if (fs::is_regular_file(folder / spelling, error)) return folder / spelling;
  }
  return std::nullopt;
}

std::optional<fs::path> find_mesh(const fs::path& folder) {
  for (const fs::path& place : {folder / "constant" / "polyMesh", folder / "polyMesh", folder}) {
    if (find_file(place, "faces") || find_file(place, "points")) return place;
  }
  return std::nullopt;
}

class Importer {
 public:
  Importer(fs::path folder, Reporter& report) : folder_(std::move(folder)), report_(report) {}

  Document run() {
    FoamFile points = open("points");
    const std::vector<Array> axes = separate_axes(points.points().loaded());
    faces_ = open("faces").faces(axes[0].size());
    Ragged cells = read_cells();
    boundary_ = open("boundary").dictionaries(0);

    Document document;
    document.format = points.is_binary() ? "OpenFOAM polyMesh, binary" : "OpenFOAM polyMesh, text";
    const Base base = Base::create(document.root, "Base", 3, 3);
    Patches patches(base);
    ZoneBuilder builder(base, patches, "Zone", axes);
    const Zone zone = builder.zone();
    add_faces(builder, "NgonElements", {0, inner_faces_});
    add_patches(builder, patches);
    append_section(zone, builder.names(), "cells", "", ElementType::NFACE_n,
                   cells.values.to_array(), face_count(), cells.offsets.to_array());
    set_group_number(zone.node().children().back(), ungrouped);
    zone.set_unstructured_size(zone.vertex_count(), cells.offsets.size() - 1);
    add_cyclic_joins(zone);
    if (find_file(folder_, "cellZones"))
      add_regions(zone, builder.names(), open("cellZones").dictionaries(zone.cell_count()));
    faces_ = cells = {};  // or they would outlive their sections
    if (has_only_standard_cells(zone)) to_separate({zone}, report_);
    orient_imported(zone, report_);
    report_extras();
    return document;
  }

 private:
  Index face_count() const { return faces_.offsets.size() - 1; }

  FoamFile open(const std::string& name) {
    const std::optional<fs::path> path = find_file(folder_, name);
    if (!path) throw Error(folder_ / name, "is missing");
    return {open_input(*path, report_), report_};
  }

  Ragged read_cells() {
    const IndexVector owners = open("owner").labels(0, face_count(), "cell");
    const IndexVector neighbours = open("neighbour").labels(-1, face_count(), "cell");
    if (owners.size() != face_count() || neighbours.size() > face_count()) {
      throw Error(folder_ / "owner",
                  fmt::format("there are {} owners and {} neighbours for {} faces", owners.size(),
                              neighbours.size(), face_count()));
    }
    while (inner_faces_ < neighbours.size() && neighbours[inner_faces_] >= 0)
      ++inner_faces_;  // old files pad with -1
    const double last =
        std::max(value_range(owners.to_array()).second, value_range(neighbours.to_array()).second);
    const Ragged cells =
        faces_of_cells(face_count(), static_cast<Index>(last) + 1, [&](Index face, int which) {
          return which == 0 ? owners[face] : face < inner_faces_ ? neighbours[face] : -1;
        });
    for (Index cell = 0; cell + 1 < cells.offsets.size(); ++cell) {
      if (cells.offsets[cell + 1] - cells.offsets[cell] < 4)
        throw Error(folder_ / "owner", fmt::format("cell {} has fewer than four faces", cell));
    }
    return cells;
  }

  void add_faces(ZoneBuilder& builder, const std::string& name, Range range) const {
    if (range.size() == 0) return;
    const Index start = faces_.offsets[range.begin];
    const Array offsets = faces_.offsets.slice(range.begin, range.size() + 1).to_array();
    append_section(builder.zone(), builder.names(), name, "", ElementType::NGON_n,
                   faces_.values.slice(start, faces_.offsets[range.end] - start).to_array(),
                   range.begin,
                   start == 0 ? offsets : map_values<Index>(offsets, [start](Index offset) {
                                            return offset - start;
                                          }).as(offsets.type()));
  }

  Range range_of(const Dictionary& patch) const {
    const Index first = parse_integer(patch.text("startFace")).value_or(-1);
    const Index count = parse_integer(patch.text("nFaces")).value_or(-1);
    if (first < 0 || count < 0 || count > face_count() - first) {
      throw Error(folder_ / "boundary",
                  fmt::format("the patch {} needs a startFace and nFaces within the {} faces",
                              patch.name, face_count()));
    }
    return {first, first + count};
  }

  void add_patches(ZoneBuilder& builder, Patches& patches) const {
    Index next = inner_faces_;
    for (const Dictionary& patch : boundary_) {
      const Range range = range_of(patch);
      if (range.size() == 0) {
        report_.note(fmt::format("the patch {} has no faces", patch.name));
        continue;
      }
      if (range.begin != std::exchange(next, range.end))
        throw Error(
            folder_ / "boundary",
            fmt::format("the patch {} does not start where the faces before it end", patch.name));
      add_faces(builder, patch.name, range);
      const Bc bc = builder.add_patch(patch.name, RangeList(range).numbers());
      patches.set_type(bc, bc_type_for(patch.text("type")));
      std::string entries;
      for (const auto& [key, value] : patch.entries) {
        if (key != "type" && key != "nFaces" && key != "startFace")
          entries += fmt::format("{} {};\n", key, value);
      }
      if (patch.text("type") == "patch" && entries.empty()) continue;
      bc.set_descriptor("OriginalType", patch.text("type"));
      if (!entries.empty() && patch.text("type") != "cyclic")
        bc.set_descriptor("FoamEntries", entries);
    }
    if (next != face_count())
      throw Error(folder_ / "boundary",
                  fmt::format("the patches end at face {} of {}", next, face_count()));
  }

  /// Face i of a cyclic patch lies on face i of its neighbour, and both start at the same point.
  void add_cyclic_joins(Zone zone) const {
    JoinWriter writer;
    std::optional<Points> points;
    for (auto patch = boundary_.begin(); patch != boundary_.end(); ++patch) {
      if (patch->text("type") != "cyclic" || range_of(*patch).size() == 0) continue;
      const auto other =
          patch->text("neighbourPatch").empty()
              ? patch
              : std::ranges::find(boundary_, patch->text("neighbourPatch"), &Dictionary::name);
      if (other == boundary_.end() || range_of(*other).size() != range_of(*patch).size()) {
        throw Error(
            folder_ / "boundary",
            fmt::format("the cyclic patch {} has no neighbourPatch of its own size", patch->name));
      }
      if (other < patch) continue;
      if (!points) points = load_points(zone);
      const Index count = range_of(*patch).size() /
                          (other == patch ? 2 : 1);  // old files have both halves in one patch
      std::vector<std::pair<Index, Index>> pairs;
      std::vector<std::pair<Vec3, Vec3>> places;
      for (Index i = 0; i < count; ++i) {
        const auto [a, b] =
            pairs.emplace_back(range_of(*patch).begin + i, range_of(*other).end - count + i);
        const auto corners = [&](Index face) {
          return faces_.offsets[face + 1] - faces_.offsets[face];
        };
        const auto corner = [&](Index face, Index k) {
          return (*points)[faces_.values[faces_.offsets[face] + k % corners(face)] - 1];
        };
        for (Index k = 0; k < corners(a); ++k)
          places.emplace_back(corner(a, k), corner(b, std::abs(corners(b) - k)));
      }
      if (const std::optional<Affine> motion = fit_motion(places)) {
        writer.add(zone, zone, Location::FaceCenter, pairs, motion, {patch->name, other->name});
      } else {
        report_.warn(
            fmt::format("the cyclic patch {} makes no periodic join, since no rotation or "
                        "translation takes it onto {}",
                        patch->name, other->name));
      }
    }
  }

  /// A cell goes into the section of its first zone; a zone that overlaps another is also a
  /// subregion.
  void add_regions(Zone zone, NameScope& names, const std::vector<Dictionary>& cell_zones) const {
    if (cell_zones.empty()) return;
    const Index count = std::ssize(cell_zones);
    const IndexVector region_of = IndexVector::filled(zone.cell_count(), count, count);
    for (Index region = 0; region < count; ++region) {
      const auto& [name, entries, cells] = cell_zones[region];
      bool overlaps = false;
      for (Index i = 0; i < cells.size(); ++i) {
        overlaps = overlaps || region_of[cells[i]] < region;
        region_of.set(cells[i], std::min(region_of[cells[i]], region));
      }
      if (!overlaps) continue;
      std::vector<Index> numbers =
          map_values<Index>(cells.to_array(), [first = face_count()](Index cell) {
            return first + cell;
          }).values<Index>();
      const Subregion subregion =
          Subregion::create(zone, "", 3, Location::CellCenter, PointSet(std::move(numbers)));
      set_names(subregion.node(), names.claim(name, "_all"), name);
    }
    Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
    const Elements& elements = *plan.elements;
    for (Index block = 0; block < std::ssize(elements.blocks()); ++block)
      plan.parts[0].sections.push_back(whole_section(elements, block));
    const NewSection all = plan.parts[0].sections.back();
    plan.parts[0].sections.pop_back();
    Index region = 0;
    for (const IndexVector& cells :
         group_values(all.elements, count + 1, elements.size(),
                      [&](Index number) { return region_of[number - face_count()]; })) {
      plan.parts[0].sections.push_back({.name = region < count ? cell_zones[region].name : all.name,
                                        .extras = region < count ? Node() : all.extras,
                                        .type = all.type,
                                        .dimension = 3,
                                        .elements = cells,
                                        .boundary_size = 0});
      ++region;
    }
    renumber(std::move(plan), report_);
  }

  void report_extras() {
    std::vector<std::string> extras;
    for (const std::string name : {"faceZones", "pointZones"}) {
      const std::optional<fs::path> path = find_file(folder_, name);
      if (path && open_input(*path, report_)->head(1 << 13).find("Labels") != std::string::npos)
        extras.push_back(name);
    }
    std::error_code error;
    if (fs::is_directory(folder_ / "sets", error) && !fs::is_empty(folder_ / "sets", error))
      report_.note("the folder sets is no part of the mesh");
    if (!extras.empty()) report_.warn(fmt::format("left out the {}", join(extras, " and the ")));
  }

  fs::path folder_;
  Reporter& report_;
  Ragged faces_;
  Index inner_faces_ = 0;
  std::vector<Dictionary> boundary_;
};

}  // namespace

std::string bc_type_for(const std::string& patch_type) {
  if (to_lower(patch_type).ends_with("wall")) return "BCWall";
  return patch_type.starts_with("symmetry") ? "BCSymmetryPlane"
         : patch_type == "wedge"            ? "BCAxisymmetricWedge"
                                            : "UserDefined";
}

Document read(const std::string& folder, Reporter& report) {
  const std::optional<fs::path> mesh = find_mesh(folder);
  if (!mesh) throw Error(folder, "is no OpenFOAM case: it has no constant/polyMesh/points");
  return Importer(*mesh, report).run();
}

Format format() {
  return {"foam",
          "/",
          true,
          [](const Input& input) { return !input.file && find_mesh(input.path); },
          [](const Input& input, Reporter& report) { return read(input.path, report); },
          [](Document document, const Destination& to, Reporter& report) {
            write(std::move(document), to, false, report);
          }};
}

}  // namespace cgnskit::foam
