#include "cgnskit/mesh/face_bcs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "cgnskit/mesh/carry.hpp"
#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/mesh/subregion_links.hpp"

namespace cgnskit {
namespace {

/// True if `node` has values for the `length` points that it inherits.
bool has_local_data(const Node& node, Index length) {
  if (has_point_set(node)) return false;
  return std::ranges::any_of(node.children(), [&](const Node& child) {
    if (child.label == "DataArray_t")
      return length > 1 && values_per_point(node, child, length) > 0;
    return has_local_data(child, length);
  });
}

Array face_normals(Bc bc, std::span<const Index> faces, Index components) {
  Elements elements(bc.zone(), Elements::Load::on_demand);
  std::unordered_map<Index, Index> position_of;
  for (const Index vertex : bc.points().flat(elements.vertex_count(), bc.node())) {
    position_of.emplace(vertex, std::ssize(position_of));
  }
  const std::vector<double> at_vertices = bc.normals().values<double>();
  std::vector<double> means(components * faces.size());
  for (Index i = 0; i < std::ssize(faces); ++i) {
    elements.load(elements.block_of(faces[i]));
    const Element face = elements[faces[i]];
    for (Index corner = 0; corner < face.corner_count(); ++corner) {
      for (Index axis = 0; axis < components; ++axis) {
        means[components * i + axis] += at_vertices[components * position_of[face[corner]] + axis] /
                                        static_cast<double>(face.corner_count());
      }
    }
  }
  return Array::of(std::move(means), {components, std::ssize(faces)}).as(bc.normals().type());
}

void move_to_faces(Bc bc, const std::vector<Index>& faces, Reporter& report) {
  const PointSet old = bc.points();
  const Location location = bc.location();
  for (Node& child : bc.node().children()) {
    if (child.label != "BCDataSet_t" && child.label != "UserDefinedData_t") continue;
    if (has_local_data(child, old.size())) old.write(child);
    if (has_point_set(child) && (child.label == "BCDataSet_t" || location != Location::Vertex)) {
      // Spelled out, since a data set's default is its BC's location.
      child.set({"GridLocation", "GridLocation_t",
                 Array::of_text(name_of(location_of(child, location)))});
    } else if (!has_point_set(child) && child.label == "BCDataSet_t") {
      child.remove("GridLocation");
    }
  }
  if (Node* normals = bc.node().find("InwardNormalList")) {
    const Index components = values_per_point(bc.node(), *normals, old.size());
    if (location == Location::Vertex && components > 0) {
      normals->data = face_normals(bc, faces, components);
    } else {
      report.warn(fmt::format("{}: left out, since the normals do not lie at the BC's vertices",
                              normals->path()));
      bc.node().remove("InwardNormalList");
    }
  }
  PointSet(faces).write(bc.node());
  const int dimension = bc.zone().base().cell_dimension();
  set_location(bc.node(), location_for(dimension - 1, dimension));
}

}  // namespace

void move_bcs_to_faces(Zone zone, const std::vector<std::vector<Index>>& faces, Reporter& report) {
  if (std::ranges::all_of(faces, [](const auto& list) { return list.empty(); })) return;
  std::vector<Node> markers;  // subregions without data mean their BC, wherever it lies
  for (const Subregion subregion : zone.subregions()) {
    if (subregion.arrays().empty() && !has_point_set(subregion.node()))
      markers.push_back(subregion.node());
  }
  detach_subregions(zone);
  const std::vector<Bc> bcs = zone.bcs();
  for (std::size_t i = 0; i < std::min(bcs.size(), faces.size()); ++i) {
    if (!faces[i].empty()) move_to_faces(bcs[i], faces[i], report);
  }
  reattach_subregions(zone);
  for (Node& marker : markers) {
    marker.remove("GridLocation");
    zone.node().set(std::move(marker));
  }
}

}  // namespace cgnskit
