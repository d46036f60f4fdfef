#include <algorithm>

#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/report/findings.hpp"
#include "cgnskit/sids/versions.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

std::string shape_text(const Shape& shape) {
  return shape.empty() ? "no" : join_numbers(shape, " x ");
}

void check_sizes(Zone zone, Findings& findings) {
  const Node& node = zone.node();
  const int rank = zone.rank();
  const Ijk vertices = zone.vertex_shape();
  zone.cell_count();
  if (node.first("ZoneType_t") == nullptr)
    findings.warning("required", node, "has no ZoneType, and is taken to be structured");
  if (!zone.is_structured()) {
    if (node.data.at<Index>(2) > vertices[0])
      findings.error("size", node, "its VertexSizeBoundary is above its number of vertices");
    if (vertices[0] == 0) fail(node, "has no vertices");
    return;
  }
  if (rank != zone.base().cell_dimension()) {
    findings.error("dimension", node,
                   fmt::format("has {}, but its base has cells of dimension {}",
                               counted(rank, "index", "indices"), zone.base().cell_dimension()));
  }
  for (int axis = 0; axis < rank; ++axis) {
    const auto cells = node.data.at<Index>(rank + axis);
    if (vertices[axis] < 2)
      fail(node, "has no cells, since it is only one vertex thick along {}", "ijk"[axis]);
    if (cells != vertices[axis] - 1)
      findings.error("size", node,
                     fmt::format("has {} vertices along {}, but says that it has {} cells",
                                 vertices[axis], "ijk"[axis], cells));
  }
}

/// The standard's DataSize and ListLength rules.
void check_arrays(Fields fields, Findings& findings) {
  const bool is_subregion = fields.node().label == "ZoneSubRegion_t";
  if (is_subregion) {
    const int ways = static_cast<int>(fields.node().find("PointRange") != nullptr) +
                     static_cast<int>(fields.node().find("PointList") != nullptr) +
                     static_cast<int>(fields.descriptor("BCRegionName").has_value()) +
                     static_cast<int>(fields.descriptor("GridConnectivityRegionName").has_value());
    if (ways != 1) fail(fields.node(), "must give its extent in exactly one way, not {}", ways);
    const int dimension = Subregion(fields.node()).dimension();
    if (dimension < 0 || dimension > fields.zone().base().cell_dimension())
      fail(fields.node(), "its dimension {} does not fit its base's", dimension);
  }
  const Shape shape = fields.data_shape();
  for (const Node* array : fields.arrays()) {
    const bool is_flat = fields.points().has_value() || array->data.shape().size() == 1;
    if (array->data.size() == count_of(shape) &&
        (is_flat || array->data.shape() == shape || shape.size() == 1))
      continue;
    findings.error("size", *array,
                   fmt::format("has {} values but needs {}", shape_text(array->data.shape()),
                               shape_text(shape)));
  }
}

void check_grid(Grid grid, Findings& findings) {
  const int dimension = grid.zone().base().physical_dimension();
  for (const Node* array : grid.arrays()) {
    if (!is_real(array->data.type()) && array->name.starts_with("Coordinate"))
      findings.error("type", *array, "coordinates must be reals");
    if (!array->name.starts_with("Coordinate"))
      findings.warning("name", *array, "is not a standard name of a coordinate");
  }
  if (std::ssize(grid.arrays()) < dimension) {
    findings.error("required", grid.node(),
                   fmt::format("has {}, but its base has {} physical dimensions",
                               counted(std::ssize(grid.arrays()), "coordinate"), dimension));
  }
  if (const std::optional<Bounds> stored = grid.bounding_box();
      stored && grid.system() == CoordinateSystem::cartesian) {
    Bounds both = grid.measure_bounds();
    both.add(*stored);
    if (norm(both.low - stored->low) + norm(both.high - stored->high) > 1e-6 * both.diagonal())
      findings.warning("bounding-box", grid.node(), "has points outside its BoundingBox");
  }
}

void check_section(Section section, int version, Findings& findings) {
  const Node& node = section.node();
  const ElementInfo& info = info_of(section.type());
  const Range range = section.range();
  if (range.begin < 0)
    fail(node, "its ElementRange starts at {}, not at 1 or above", range.begin + 1);
  if (section.boundary_size() < 0 || section.boundary_size() > range.size()) {
    findings.error("size", node,
                   fmt::format("its ElementSizeBoundary is {}, but it has {}",
                               section.boundary_size(), counted(range.size(), "element")));
  }
  section.parents();
  section.parent_positions();
  if (info.is_fixed()) return;
  const Index stored = section.connectivity().size();
  const bool lacked_offsets = upgrade_layout(section);
  if (lacked_offsets && version >= 4000)
    findings.error("layout", node, "has no ElementStartOffset, which its version needs", 1,
                   "cgns-convert --cgns-version 4.0");
  if (!lacked_offsets && version < 3400)
    findings.error("layout", node,
                   "has ElementStartOffset, which readers of its version do not expect", 1,
                   "cgns-convert --cgns-version 4.0");
  const Index used =
      section.connectivity().size() + (info.type == ElementType::MIXED ? 0 : range.size());
  if (lacked_offsets && used != stored)
    findings.error("size", node,
                   fmt::format("has {} of connectivity, but its elements use {}",
                               counted(stored, "value"), with_commas(used)));
}

void check_sections(Zone zone, int version, Findings& findings) {
  std::vector<Section> sections = zone.sections();
  if (zone.is_structured()) {
    if (!sections.empty())
      findings.warning("elements", zone.node(), "is structured, but has element sections");
    return;
  }
  if (sections.empty()) findings.error("required", zone.node(), "has no element sections");
  std::erase_if(sections, [&](Section section) {
    return !findings.attempt("elements", section.node(), [&] {
      check_section(section, version, findings);
    }) || section.range().size() == 0;
  });
  std::ranges::stable_sort(sections, {}, [](Section section) { return section.range().begin; });
  Index next = 0;
  const Section* before = nullptr;
  for (const Section& section : sections) {
    const Range range = section.range();
    if (range.begin < next && before != nullptr) {
      findings.error("overlap", section.node(),
                     fmt::format("its ElementRange {} to {} overlaps that of {}", range.begin + 1,
                                 range.end, before->name()),
                     std::min(next, range.end) - range.begin, "cgns-elements");
    } else if (range.begin > next && sections.size() == zone.sections().size()) {
      findings.warning(
          "gap", section.node(),
          fmt::format("no section has the elements {} to {} before it", next + 1, range.begin),
          range.begin - next, "cgns-elements");
    }
    if (range.end > next) before = &section;
    next = std::max(next, range.end);
  }
  findings.attempt(
      "dimension", zone.node(),
      [&] {
        const int dimension = cell_dimension_of(zone);
        if (sections.empty() || dimension == zone.base().cell_dimension()) return;
        fail(zone.node(), "its cells have dimension {}, but its base says {}", dimension,
             zone.base().cell_dimension());
      },
      "cgns-elements");
}

}  // namespace

bool check_zone(Zone zone, int version, Findings& findings) {
  if (!findings.attempt("size", zone.node(), [&] { check_sizes(zone, findings); })) return false;
  if (zone.node().find("GridCoordinates") == nullptr)
    findings.error("required", zone.node(), "has no GridCoordinates");
  for (const Grid grid : zone.grids())
    findings.attempt("size", grid.node(), [&] { check_grid(grid, findings); });
  check_sections(zone, version, findings);
  for (Node& child : zone.node().children()) {
    if (child.label == "GridCoordinates_t" || child.label == "FlowSolution_t" ||
        child.label == "DiscreteData_t" || child.label == "ZoneSubRegion_t") {
      findings.attempt(child.label == "ZoneSubRegion_t" ? "subregion" : "location", child,
                       [&] { check_arrays(Fields(child), findings); });
    }
  }
  return true;
}

}  // namespace cgnskit
