#include "cgnskit/converters/foam/poly_mesh.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/converters/foam/boundary_faces.hpp"
#include "cgnskit/converters/foam/inner_faces.hpp"
#include "cgnskit/mesh/cell_recogniser.hpp"
#include "cgnskit/mesh/measure.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/array_ops.hpp"

namespace cgnskit::foam {
namespace {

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
    if (face.side == FaceSource::back) std::reverse(corners.begin() + 1, corners.end());
    for (Index& corner : corners) corner += face.side == FaceSource::front ? lift : 0;
  } else {
    elements.side_nodes(cell, face.side, corners);
    if (elements.cell_dimension() == 2)
      corners = {corners[0], corners[1], corners[1] + lift, corners[0] + lift};
  }
  std::ranges::rotate(corners, corners.begin() + face.first_corner);
  drop_repeated_corners(corners);
}

/// The inner faces, and behind them those of the boundary.
struct AllFaces {
  InnerFaces inner;
  std::vector<FaceSource> boundary;

  Index size() const { return inner.size() + std::ssize(boundary); }

  /// Calls `visit(source)` for faces [begin, end).
  template <class Visit>
  void visit(Index begin, Index end, const Visit& visit) const {
    for (const InnerFaces::Face& face : inner.list(begin, std::min(end, inner.size())))
      visit(FaceSource{face.owner, static_cast<std::int32_t>(face.side), 0});
    for (Index face = std::max(begin, inner.size()); face < end; ++face)
      visit(boundary[face - inner.size()]);
  }
};

void add_faces(const std::shared_ptr<const Elements>& elements,
               const std::vector<CyclicPairs>& cyclics, PolyMesh& mesh, Reporter& report) {
  FaceMatch match(*elements, FaceMatch::Scope::neighbours);
  match.require_manifold(*elements);
  BoundaryFaces boundary = boundary_faces(*elements, match, cyclics, report);
  const auto faces = std::make_shared<const AllFaces>(
      AllFaces{{elements->cells(), std::move(match)}, std::move(boundary.faces)});
  const Index inner = faces->inner.size();

  mesh.cell_count = elements->cells().size();
  mesh.patches = std::move(boundary.patches);
  for (PolyMesh::Patch& patch : mesh.patches)
    patch.faces = {inner + patch.faces.begin, inner + patch.faces.end};
  mesh.owners = generate_rows(
      Rows::fixed(faces->size(), 1), mesh.cell_count, [faces](Index begin, Index end, auto& sink) {
        faces->visit(begin, end, [&](const FaceSource& face) { sink(face.cell); });
      });
  mesh.neighbours = generate_rows(
      Rows::fixed(inner, 1), mesh.cell_count, [faces](Index begin, Index end, auto& sink) {
        for (const InnerFaces::Face& face : faces->inner.list(begin, end)) sink(face.neighbour);
      });
  mesh.visit_faces = [elements, faces](Index begin, Index end, const PolyMesh::VisitFace& visit) {
    std::vector<Index> corners;
    faces->visit(begin, end, [&](const FaceSource& face) {
      corners_of(*elements, face, corners);
      visit(corners);
    });
  };
}

Array points_of(const Elements& elements) {
  const Zone zone = elements.zone();
  Array points = interleaved_coordinates(zone, 3, DataType::R8);
  if (elements.cell_dimension() != 2) return points;
  // The layer is about as thick as a cell is wide, in a round number.
  const double width = zone.grid().measure_bounds().diagonal() /
                       std::sqrt(static_cast<double>(elements.cells().size()));
  std::vector<Array> axes = core_coordinates(zone);
  axes.resize(2);
  axes.push_back(constant_array(DataType::R8, zone.vertex_count(),
                                std::pow(10.0, std::round(std::log10(width)))));
  return concatenate({points, interleave(axes, DataType::R8)});
}

}  // namespace

PolyMesh poly_mesh_of(Zone zone, Reporter& report) {
  // Cells keep their positions while the boundary is named, so these stay true.
  const std::vector<CyclicPairs> cyclics = cyclic_pairs(zone);
  PolyMesh mesh;
  mesh.cell_zones = cell_zones_of(zone);
  name_all_boundaries(zone, report);
  const auto elements = std::make_shared<const Elements>(zone);
  add_faces(elements, cyclics, mesh, report);
  mesh.points = points_of(*elements);
  std::vector<PatchFaces> named;
  named.reserve(mesh.cell_zones.size());
  for (const auto& [name, cells] : mesh.cell_zones) named.push_back({name, zone, {}});
  const std::vector<std::string> words = foam_words(named, report);
  for (std::size_t i = 0; i < words.size(); ++i) mesh.cell_zones[i].first = words[i];
  return mesh;
}

}  // namespace cgnskit::foam
