#include "cgnskit/mesh/prepare.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/flat_blocks.hpp"
#include "cgnskit/mesh/polyhedra.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

bool is_boundary_set(const Node& node) {
  return node.label == "BC_t" || node.label == "BCDataSet_t" ||
         node.label.starts_with("GridConnectivity");
}

bool lacks_direction(Location location) {
  return location == Location::FaceCenter || location == Location::EdgeCenter;
}

/// The one axis along which all points have the same index, preferring a side of the block.
int normal_axis(Zone zone, const Node& owner, const PointSet& points) {
  const Ijk vertices = zone.vertex_shape();
  int best = -1;
  int best_rank = 0;
  for (int axis = 0; axis < zone.rank() && points.size() > 0; ++axis) {
    const Index layer = points.point(0)[axis];
    bool is_level = !points.range() || points.range()->last[axis] == layer;
    for (Index i = 1; is_level && !points.range() && i < points.size(); ++i)
      is_level = points.point(i)[axis] == layer;
    // No cell has the last vertex's index, and an axis of one cell is level in any case.
    const int rank = !is_level                     ? 0
                     : layer == vertices[axis] - 1 ? 4
                     : vertices[axis] == 2         ? 1
                     : layer == 0                  ? 3
                                                   : 2;
    if (rank > best_rank) std::tie(best, best_rank) = std::pair(axis, rank);
  }
  if (best < 0)
    fail(owner,
         "its FaceCenter points lie in no one plane; use IFaceCenter, JFaceCenter or KFaceCenter");
  return best;
}

/// True if a BC that claims faces or cells can only be a range of vertices.
bool overshoots(Zone zone, Bc bc) {
  const Location location = bc.location();
  const std::optional<PointSet> points = PointSet::of(bc.node(), zone.rank());
  if (location == Location::Vertex || !points || !points->fits(zone.vertex_shape())) return false;
  if (!lacks_direction(location)) return !points->fits(zone.shape_at(location).value_or(Ijk{}));
  for (int axis = 0; axis < zone.rank(); ++axis) {
    if (points->fits(zone.shape_at(face_location(axis)).value_or(Ijk{}))) return false;
  }
  return true;
}

/// A data set may lie on the faces within its BC's range of vertices.
void spell_out_face_data(Zone zone, Bc bc) {
  for (const BcDataSet data_set : bc.data_sets()) {
    const std::optional<IndexRange> range = bc.points().range();
    if (has_point_set(data_set.node()) || !range ||
        location_of(data_set.node()) == Location::Vertex)
      continue;
    const int normal = normal_axis(zone, bc.node(), bc.points());
    IndexRange faces = range->ascending();
    for (int axis = 0; axis < zone.rank(); ++axis) {
      if (axis != normal && faces.last[axis] > faces.first[axis]) --faces.last[axis];
    }
    PointSet(faces, zone.rank()).write(data_set.node());
    set_location(data_set.node(), face_location(normal));
  }
}

void prepare_blocks(const std::vector<Zone>& blocks, Reporter& report) {
  // A writer that gives one such BC in vertices gives them all so.
  std::map<Location, bool> means_vertices;
  for (const Zone zone : blocks) {
    for (const Bc bc : zone.bcs()) means_vertices[bc.location()] |= overshoots(zone, bc);
  }
  for (const Zone zone : blocks) {
    for (const Bc bc : zone.bcs()) {
      if (means_vertices[bc.location()]) {
        report.note(fmt::format("{}: says {} but lists vertices", bc.node().path(),
                                name_of(bc.location())));
        set_location(bc.node(), Location::Vertex);
      }
      if (bc.location() == Location::Vertex) spell_out_face_data(zone, bc);
    }
    walk(zone.node(), [&](Node& node) {
      if (!has_point_set(node) || !lacks_direction(location_of(node))) return;
      if (location_of(node) == Location::EdgeCenter && zone.rank() == 3) return;
      const PointSet points = *PointSet::of(node, zone.rank());
      const Location location = face_location(normal_axis(zone, node, points));
      const bool is_vertices =
          is_boundary_set(node) && !points.fits(zone.shape_at(location).value_or(Ijk{}));
      set_location(node, is_vertices ? Location::Vertex : location);
    });
  }
}

/// Some early writers counted the elements of their BCs from 0.
void count_bcs_from_one(Zone zone, Reporter& report) {
  const Index last = zone.element_count();
  std::vector<std::pair<Bc, std::vector<Index>>> lists;
  Index low = 0;
  Index high = -1;
  for (const Bc bc : zone.bcs()) {
    if (bc.location() == Location::Vertex || bc.node().find("PointList") == nullptr) continue;
    const PointSet points = bc.points();
    std::vector<Index>& shifted = lists.emplace_back(bc, points.size()).second;
    for (Index i = 0; i < points.size(); ++i) {
      shifted[i] = points.point(i)[0] + 1;
      low = std::min(low, shifted[i] - 1);
      high = std::max(high, shifted[i]);
    }
  }
  if (low != -1 || high != last - 1 || lists.size() != zone.bcs().size()) return;
  for (auto& [bc, shifted] : lists) PointSet(std::move(shifted)).write(bc.node());
  report.warn(fmt::format(
      "{}: its BCs list element 0 and not the last one, so they are taken to count from 0",
      zone.node().path()));
}

/// Lets the elements that a BC lists decide its location.
void relocate_bcs(Zone zone, Reporter& report) {
  std::map<Index, Section> by_end;
  for (const Section section : zone.sections()) {
    if (section.range().size() > 0) by_end.emplace(section.range().end, section);
  }
  const int cell_dimension = cell_dimension_of(zone);
  for (const Bc bc : zone.bcs()) {
    if (bc.location() == Location::Vertex) continue;
    const PointSet points = bc.points();
    const Index first = points.size() > 0 ? points.point(0)[0] : -1;
    const auto holder = by_end.upper_bound(first);
    if (first < 0 || holder == by_end.end()) continue;
    const int dimension = dimension_at(holder->second, first);
    const Location location = location_for(dimension, cell_dimension);
    if (location == bc.location()) continue;
    if (dimension == 0) {  // NODE elements stand for their vertices
      Elements elements(zone, Elements::Load::on_demand);
      std::vector<Index> vertices = points.flat(elements.size(), bc.node());
      for (Index& number : vertices) {
        elements.load(elements.block_of(number));
        if (elements[number].info->dimension != 0)
          fail(bc.node(), "lists elements of several dimensions");
        number = elements[number][0];
      }
      PointSet(std::move(vertices)).write(bc.node());
    }
    report.note(fmt::format("{}: says {} but lies at {}", bc.node().path(), name_of(bc.location()),
                            name_of(location)));
    set_location(bc.node(), location);
  }
}

/// Drops a donor list that is a single 0, which some writers put where they have none.
void drop_dummy_donors(Zone zone) {
  for (const Join join : zone.joins()) {
    join.node().remove_if([](const Node& list) {
      return list.name.ends_with("ListDonor") && is_integer(list.data.type()) &&
             (list.data.empty() || (list.data.size() == 1 && list.data.at<double>(0) == 0));
    });
  }
}

/// Mismatched and overset joins often give their donors in a writer's own way, which no edit could
/// keep true. The join itself stays, since it says which faces are no boundary.
void drop_private_donors(Join join, const Donors& donors, std::vector<std::string>& dropped) {
  const std::optional<Zone> donor = donors.find(join);
  if (!donor || join.kind() == JoinKind::one_to_one) return;
  const Index values = join.points().size() * donor->rank();
  const auto is_private = [&](const Node& child) {
    return child.name.ends_with("Donor") && child.name != "InterpolantsDonor" &&
           (!child.label.starts_with("Index") ||
            (child.label == "IndexArray_t" && child.data.size() != values));
  };
  if (std::ranges::none_of(join.node().children(), is_private)) return;
  dropped.push_back(join.node().path());
  join.node().remove_if([](const Node& child) {
    return child.name.ends_with("Donor") || child.name == "PointListPosition";
  });
}

void correct_cell_dimension(Base base, Reporter& report) {
  const std::vector<Zone> zones = base.zones();
  const int dimension = cell_dimension_of(zones.front());
  const auto agrees = [&](Zone zone) { return cell_dimension_of(zone) == dimension; };
  if (dimension == base.cell_dimension() || dimension == 0 ||
      dimension > base.physical_dimension() || !std::ranges::all_of(zones, agrees)) {
    return;
  }
  report.warn(fmt::format("{}: its cells have dimension {}, not {}; corrected that",
                          base.node().path(), dimension, base.cell_dimension()));
  base.set_dimensions(dimension, base.physical_dimension());
}

}  // namespace

void prepare(const std::vector<Zone>& zones, Reporter& report) {
  if (zones.empty()) return;
  for (const std::vector<Zone>& group : by_base(zones)) {
    if (is_whole_base(group)) flatten_blocks(group[0].base(), report);
  }
  const Donors donors(root_of(zones[0].node()));
  std::vector<std::string> dropped;
  for (const Zone zone : zones) {
    drop_dummy_donors(zone);
    for (const Join join : zone.joins()) drop_private_donors(join, donors, dropped);
    if (!zone.is_structured()) count_bcs_from_one(zone, report);
  }
  if (!dropped.empty()) {
    report.warn(
        fmt::format("left out the donor points of {}, which are not as the standard gives them: {}",
                    counted(std::ssize(dropped), "join"), listed(dropped, 3)));
  }
  repair_numbering(zones, report);
  for (const std::vector<Zone>& group : by_base(zones)) {
    std::vector<Zone> blocks;
    for (const Zone zone : group) {
      if (zone.is_structured()) {
        blocks.push_back(zone);
        continue;
      }
      complete_polyhedra(zone, report);
      relocate_bcs(zone, report);
    }
    prepare_blocks(blocks, report);
    if (is_whole_base(group)) correct_cell_dimension(group.front().base(), report);
  }
}

}  // namespace cgnskit
