#include "cgnskit/sids/zone.hpp"

#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

int base_dimension(const Node& base, Index which) {
  const bool is_readable = is_integer(base.data.type()) && base.data.size() == 2;
  const Index dimension = is_readable ? base.data.at<Index>(which) : -1;
  if (dimension < 0 || dimension > 3) fail(base, "does not give two dimensions of at most 3");
  return static_cast<int>(dimension);
}

Ijk zone_sizes(const Zone& zone, Index column) {
  Ijk sizes = {1, 1, 1};
  const int rank = zone.rank();
  zone.node().data.read(column * rank, std::span(sizes).first(rank));
  for (const Index size : sizes) {
    if (size < 0 || size > Index{1} << 56) fail(zone.node(), "has the impossible size {}", size);
  }
  return sizes;
}

template <class Typed>
std::vector<Typed> grandchildren(Node& zone, std::string_view parent_label,
                                 std::string_view label_start) {
  std::vector<Typed> found;
  for (Node* parent : zone.all(parent_label)) {
    for (Node& child : parent->children()) {
      if (child.label.starts_with(label_start)) found.emplace_back(child);
    }
  }
  return found;
}

Node& first_or_new(Node& zone, const std::string& name) {
  Node* old = zone.first(name + "_t");
  return old != nullptr ? *old : zone.add(name, name + "_t");
}

}  // namespace

Base Base::create(Node& root, std::string name, int cell_dimension, int physical_dimension) {
  const Base base(root.add(std::move(name), "CGNSBase_t"));
  base.set_dimensions(cell_dimension, physical_dimension);
  return base;
}

int Base::cell_dimension() const { return base_dimension(node(), 0); }
int Base::physical_dimension() const { return base_dimension(node(), 1); }

void Base::set_dimensions(int cell_dimension, int physical_dimension) const {
  node().data = Array::of<std::int32_t>({cell_dimension, physical_dimension});
}

std::vector<Zone> Base::zones() const { return views<Zone>("Zone_t"); }

std::optional<Family> Base::find_family(const std::string& family_name) const {
  Node* found = family_name.starts_with('/') ? nullptr : node().find(family_name);
  if (found == nullptr && node().parent() != nullptr &&
      family_name.find('/') != std::string::npos) {
    found = node().parent()->find(family_name.substr(family_name.starts_with('/') ? 1 : 0));
  }
  if (found == nullptr || found->label != "Family_t") return std::nullopt;
  return Family(*found);
}

Zone Zone::create_structured(Base base, std::string name, const Shape& vertices) {
  const Zone zone(base.node().add(std::move(name), "Zone_t"));
  zone.set_structured_size(vertices);
  return zone;
}

Zone Zone::create_unstructured(Base base, std::string name, Index vertices, Index cells) {
  const Zone zone(base.node().add(std::move(name), "Zone_t"));
  zone.set_unstructured_size(vertices, cells);
  return zone;
}

bool Zone::is_structured() const {
  const std::string type = node().text_of("ZoneType", "Structured");
  if (type != "Structured" && type != "Unstructured") {
    fail(node(), "its ZoneType '{}' is neither Structured nor Unstructured", type);
  }
  return type == "Structured";
}

int Zone::rank() const {
  const Index size = node().data.size();
  if (!is_integer(node().data.type()) ||
      (size != 3 && (!is_structured() || (size != 6 && size != 9)))) {
    fail(node(), "does not give its sizes as three integers for each axis");
  }
  return static_cast<int>(size / 3);
}

Ijk Zone::vertex_shape() const { return zone_sizes(*this, 0); }

Ijk Zone::cell_shape() const {
  if (!is_structured()) return zone_sizes(*this, 1);
  Ijk shape = vertex_shape();
  for (Index& size : shape) size = std::max<Index>(size - 1, 1);  // a flat block has one layer
  return shape;
}

Index Zone::element_count() const {
  Index count = 0;
  for (const Section section : sections()) count = std::max(count, section.range().end);
  return count;
}

std::optional<Ijk> Zone::shape_at(Location location) const {
  if (location == Location::Vertex) return vertex_shape();
  if (location == Location::CellCenter) return cell_shape();
  const int axis = static_cast<int>(location) - static_cast<int>(Location::IFaceCenter);
  if (axis < 0 || axis >= rank() || !is_structured()) return std::nullopt;
  Ijk shape = cell_shape();
  shape[axis] = vertex_shape()[axis];
  return shape;
}

void Zone::set_structured_size(const Shape& vertices) const {
  std::vector<Index> sizes = vertices;
  for (const Index size : vertices) sizes.push_back(size - 1);
  sizes.resize(3 * vertices.size());
  node().data = Array::of_indices(std::move(sizes), {std::ssize(vertices), 3});
  node().set({"ZoneType", "ZoneType_t", Array::of_text("Structured")});
}

void Zone::set_unstructured_size(Index vertices, Index cells, Index boundary_vertices) const {
  node().data = Array::of_indices({vertices, cells, boundary_vertices}, {1, 3});
  node().set({"ZoneType", "ZoneType_t", Array::of_text("Unstructured")});
}

Grid Zone::grid() const {
  Node* any = node().first("GridCoordinates_t");
  return Grid(any != nullptr && node().find("GridCoordinates") == nullptr
                  ? *any
                  : node().at("GridCoordinates"));
}

std::vector<Solution> Zone::solutions() const {
  std::vector<Solution> found;
  for (Node& child : node().children()) {
    if (child.label == "FlowSolution_t" || child.label == "DiscreteData_t")
      found.emplace_back(child);
  }
  return found;
}

std::vector<Bc> Zone::bcs() const { return grandchildren<Bc>(node(), "ZoneBC_t", "BC_t"); }

std::vector<Join> Zone::joins() const {
  return grandchildren<Join>(node(), "ZoneGridConnectivity_t", "GridConnectivity");
}

std::vector<OversetHoles> Zone::holes() const {
  return grandchildren<OversetHoles>(node(), "ZoneGridConnectivity_t", "OversetHoles_t");
}

Node& Zone::bc_parent() const { return first_or_new(node(), "ZoneBC"); }
Node& Zone::join_parent() const { return first_or_new(node(), "ZoneGridConnectivity"); }

std::vector<Base> bases_of(Node& root) {
  std::vector<Base> bases;
  for (Node* node : root.all("CGNSBase_t")) bases.emplace_back(*node);
  return bases;
}

std::vector<Zone> zones_of(Node& root) {
  std::vector<Zone> zones;
  for (const Base base : bases_of(root)) {
    for (const Zone zone : base.zones()) zones.push_back(zone);
  }
  return zones;
}

}  // namespace cgnskit
