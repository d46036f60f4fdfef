#include <algorithm>
#include <filesystem>
#include <map>

#include "cgnskit/converters/exporting.hpp"
#include "cgnskit/converters/ugrid/ugrid.hpp"
#include "cgnskit/io/fortran_records.hpp"
#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/measure.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::ugrid {
namespace {

/// Elements under one id, with the line that the .mapbc file has for them.
struct Surface {
  PatchFaces members;
  Index id = 0;
  Index bc_number = 0;
};

/// FUN3D has a number for each of the planes x, y and z.
Index symmetry_number(const Elements& elements, Index face) {
  const std::vector<Array> axes = elements.zone().grid().cartesian();
  const Element element = elements[face];
  const Vec3 area = area_vector(
      element.size, [&](Index i) { return read_points(axes, std::array{element[i]})[0]; });
  return 6661 + std::ranges::max({0, 1, 2}, {}, [&](int axis) { return std::abs(area[axis]); });
}

std::vector<Surface> numbered(const Elements& elements, std::vector<PatchFaces> patches,
                              const std::function<std::string(const PatchFaces&)>& type_of) {
  std::vector<std::optional<Index>> preferred;
  preferred.reserve(patches.size());
  for (const PatchFaces& patch : patches) preferred.push_back(group_number(patch.owner.node()));
  const std::vector<Index> ids = assign_numbers(preferred);
  std::vector<Surface> surfaces;
  for (PatchFaces& patch : patches) {
    const std::string type = type_of(patch);
    const std::optional<Index> stored =
        parse_integer(patch.owner.descriptor("FUN3DType").value_or(""));
    const Index number = stored && bc_type_for(*stored) == type ? *stored
                         : type == "BCSymmetryPlane" ? symmetry_number(elements, patch.faces[0])
                                                     : bc_number_for(type);
    surfaces.push_back({std::move(patch), ids[surfaces.size()], number});
  }
  return surfaces;
}

/// The regions of a surface or plane mesh.
std::vector<Surface> regions_of(const Elements& elements) {
  std::vector<PatchFaces> regions;
  std::map<std::pair<std::string, std::optional<Index>>, std::size_t> numbers;
  for (const Elements::Block& block : elements.blocks()) {
    if (block.dimension != 2) continue;
    const auto [entry, is_new] = numbers.try_emplace(
        {group_name(block.section), group_number(block.section.node())}, regions.size());
    if (is_new) regions.push_back({entry->first.first, block.section, {}});
    if (block.section.descriptor("FUN3DType")) regions[entry->second].owner = block.section;
    for (Index number = block.range.begin; number < block.range.end; ++number)
      regions[entry->second].faces.push_back(number);
  }
  std::map<std::string, std::string> types;
  for (const Family family : elements.zone().base().families())
    types[original_name(family.node())] = family.bc_type();
  return numbered(elements, std::move(regions),
                  [&](const PatchFaces& region) { return types[region.name]; });
}

class GridWriter {
 public:
  GridWriter(Writer& out, const Form& form) : out_(out), form_(form) {}

  void add(const Array& values, Index per_line) {
    if (!values.empty())
      waiting_.emplace_back(is_real(values.type()) ? values.as(form_.real)
                            : form_.is_text()      ? values
                                                   : values.as(form_.integer),
                            per_line);
  }

  void end_record() {
    std::vector<Array> arrays;
    for (const auto& [values, per_line] : std::exchange(waiting_, {})) {
      if (form_.is_text()) out_.print_array(values, per_line);
      if (!form_.is_text() && !form_.has_records) out_.write_array(values, form_.order);
      arrays.push_back(values);
    }
    if (form_.has_records) write_record(out_, arrays, form_.order);
  }

 private:
  Writer& out_;
  const Form& form_;
  std::vector<std::pair<Array, Index>> waiting_;
};

Array cells_of_type(const Elements& elements, ElementType type) {
  std::vector<Array> parts;
  for (const Elements::Block& block : elements.blocks()) {
    if (block.info->type != type) continue;
    const IndexVector nodes = type == ElementType::PYRA_5 ? block.values.clone() : block.values;
    parallel_each(type == ElementType::PYRA_5 ? nodes.size() : 0,
                  [&](Index i) { nodes.set(i - i % 5 + pyramid_order[i % 5], block.values[i]); });
    parts.push_back(nodes.to_array());
  }
  return concatenate(parts);
}

void write_grid(GridWriter& out, const Elements& elements, const std::vector<Surface>& surfaces,
                const std::vector<Surface>& edges) {
  const bool is_volume = elements.cell_dimension() == 3;
  std::array<std::vector<Index>, 2> nodes;
  std::array<std::vector<Index>, 2> ids;
  for (const Surface& surface : surfaces) {
    for (const Index number : surface.members.faces) {
      const Element face = elements[number];
      // The boundary of a volume points into it.
      for (Index i = 0; i < face.size; ++i)
        nodes[face.size - 3].push_back(face[is_volume ? face.flipped_node(i) : i] + 1);
      ids[face.size - 3].push_back(surface.id);
    }
  }
  std::vector<Array> lists = {Array::of_indices(nodes[0]), Array::of_indices(nodes[1])};
  std::vector<Index> counts = {elements.vertex_count()};
  for (std::size_t list = 0; list < list_types.size(); ++list) {
    if (list >= 2) lists.push_back(cells_of_type(elements, list_types[list]));
    counts.push_back(lists[list].size() / info_of(list_types[list]).nodes);
  }
  out.add(Array::of_indices(counts), 7);
  out.end_record();
  out.add(interleaved_coordinates(elements.zone(), 3, DataType::R8), 3);
  for (std::size_t list = 0; list < lists.size(); ++list) {
    out.add(lists[list], info_of(list_types[list]).nodes);
    if (list == 1) out.add(concatenate({Array::of_indices(ids[0]), Array::of_indices(ids[1])}), 1);
  }
  out.end_record();
  std::vector<Index> edge_values;
  for (const Surface& edge : edges) {
    for (const Index number : edge.members.faces)
      edge_values.insert(edge_values.end(),
                         {elements[number][0] + 1, elements[number][1] + 1, edge.id});
  }
  if (edge_values.empty()) return;
  out.add(Array::of_indices({std::ssize(edge_values) / 3}), 1);
  out.end_record();
  out.add(Array::of_indices(edge_values), 3);
  out.end_record();
}

void write_mapbc(const File& file, std::vector<Surface> surfaces, Reporter& report) {
  std::ranges::sort(surfaces, {}, &Surface::id);
  std::vector<PatchFaces> patches;
  std::vector<std::string> untyped;
  for (Surface& surface : surfaces) {
    if (surface.bc_number == 0) untyped.push_back(surface.members.name);
    patches.push_back(std::move(surface.members));
  }
  const std::vector<std::string> names = names_as_words(patches, "", "a .mapbc file", report);
  std::string text = fmt::format("{}\n", surfaces.size());
  for (std::size_t i = 0; i < surfaces.size(); ++i)
    text += fmt::format("{} {} {}\n", surfaces[i].id, surfaces[i].bc_number, names[i]);
  file.append(text);
  if (!untyped.empty()) {
    report.warn(
        fmt::format("{} no BC type that FUN3D knows, and the number 0 in the .mapbc file; set one "
                    "with cgns-boundary --bc-type: {}",
                    counted(std::ssize(untyped), "patch has", "patches have"), listed(untyped, 6)));
  }
}

}  // namespace

void write(Document document, const Destination& to, const Form& form, const std::string& mapbc,
           Reporter& report) {
  const std::vector<Zone> zones = zones_to_export(document, "UGRID", report);
  const int dimension = cell_dimension_of(zones[0]);
  if (dimension < 2) fail(zones[0].node(), "has only lines, and UGRID needs surfaces or volumes");
  report_losses(zones[0].base(), "UGRID", dimension == 2 ? "patch BCType regions" : "patch BCType",
                report);
  const Zone zone = single_zone(zones, report);
  if (dimension == 3 || zone.base().physical_dimension() == 2) {
    lay_out_for_solver(zone, "UGRID", report);
  } else {  // an open surface has no need of a boundary
    to_linear_loudly({zone}, "UGRID has only linear ones", report);
    to_separate({zone}, report);
    add_boundary({zone}, {{}, {}, false}, report);
  }
  const Elements elements(zone);
  const Patches patches(zone.base());
  const std::vector<Surface> boundaries =
      numbered(elements, faces_by_patch(elements, "UGRID", report, true),
               [&](const PatchFaces& patch) { return patches.type_of(Bc(patch.owner.node())); });
  const std::vector<Surface> regions =
      dimension == 2 ? regions_of(elements) : std::vector<Surface>();
  Writer out(to.outputs.open(to.path), report);
  GridWriter grid(out, form);
  write_grid(grid, elements, dimension == 3 ? boundaries : regions,
             dimension == 3 ? regions : boundaries);
  out.flush();
  std::error_code error;
  const bool is_file = to.path != "-" &&
                       (!std::filesystem::exists(to.path, error) ||
                        std::filesystem::is_regular_file(to.path, error)) &&
                       !to.path.starts_with("/dev/");
  if (mapbc.empty() && !is_file)
    return report.warn(
        "the names and BC types of the patches need a .mapbc file; name one with --mapbc");
  write_mapbc(to.outputs.open(mapbc.empty() ? mapbc_beside(to.path) : mapbc),
              boundaries.empty() ? regions : boundaries, report);
}

}  // namespace cgnskit::ugrid
