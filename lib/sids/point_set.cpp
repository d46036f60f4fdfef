#include "cgnskit/sids/point_set.hpp"

#include <algorithm>

#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

constexpr std::array<std::string_view, 7> location_names = {
    "Vertex",      "CellCenter",  "FaceCenter", "IFaceCenter",
    "JFaceCenter", "KFaceCenter", "EdgeCenter"};

/// The node's integers, minus `origin`. The bound keeps later arithmetic from overflowing.
std::vector<Index> integers_of(const Node& node, Index origin) {
  constexpr Index most = Index{1} << 56;
  if (!is_integer(node.data.type())) fail(node, "holds no integers");
  std::vector<Index> values = node.data.values<Index>();
  for (Index& value : values) {
    if (value < -most || value > most) fail(node, "the index {} is impossible", value);
    value -= origin;
  }
  return values;
}

bool lies_in(const Ijk& point, const Ijk& shape) {
  return point[0] >= 0 && point[0] < shape[0] && point[1] >= 0 && point[1] < shape[1] &&
         point[2] >= 0 && point[2] < shape[2];
}

std::optional<Ijk> first_outside(const PointSet& set, const Ijk& shape) {
  if (const auto& range = set.range()) {
    if (!lies_in(range->first, shape)) return range->first;
    if (!lies_in(range->last, shape)) return range->last;
    return std::nullopt;
  }
  for (Index i = 0; i < set.size(); ++i) {
    if (!lies_in(set.point(i), shape)) return set.point(i);
  }
  return std::nullopt;
}

}  // namespace

std::string_view name_of(Location location) { return location_names[static_cast<int>(location)]; }

Location location_of(const Node& node, Location fallback) {
  const Node* child = node.first("GridLocation_t");
  if (child == nullptr) return fallback;
  const std::string name = child->data.text();
  const auto* found = std::ranges::find(location_names, name);
  if (found == location_names.end()) fail(*child, "'{}' does not say where the data lies", name);
  return static_cast<Location>(found - location_names.begin());
}

Location point_set_location(const Node& owner) {
  const bool inherits = owner.label == "BCDataSet_t" && owner.parent() != nullptr;
  return location_of(owner, inherits ? location_of(*owner.parent()) : Location::Vertex);
}

void set_location(Node& node, Location location) {
  if (Node* old = node.first("GridLocation_t")) {
    old->data = Array::of_text(name_of(location));
  } else if (location != Location::Vertex) {
    node.add("GridLocation", "GridLocation_t", Array::of_text(name_of(location)));
  }
}

Location location_for(int dimension, int cell_dimension) {
  if (dimension == 0) return Location::Vertex;
  if (dimension == cell_dimension) return Location::CellCenter;
  return dimension == 2 ? Location::FaceCenter : Location::EdgeCenter;
}

Ijk IndexRange::shape() const {
  return {std::abs(last[0] - first[0]) + 1, std::abs(last[1] - first[1]) + 1,
          std::abs(last[2] - first[2]) + 1};
}

Ijk IndexRange::point(Index position) const {
  Ijk point = point_at(position, shape());
  for (int axis = 0; axis < 3; ++axis) {
    point[axis] = first[axis] + (last[axis] < first[axis] ? -point[axis] : point[axis]);
  }
  return point;
}

IndexRange IndexRange::ascending() const {
  IndexRange result = *this;
  for (int axis = 0; axis < 3; ++axis) {
    if (last[axis] < first[axis]) std::swap(result.first[axis], result.last[axis]);
  }
  return result;
}

IndexRange IndexRange::read(const Node& node) {
  const Index size = node.data.size();
  if (size != 2 && size != 4 && size != 6) fail(node, "has {} values, which make no range", size);
  const std::vector<Index> values = integers_of(node, 1);
  IndexRange range;
  std::copy_n(values.begin(), size / 2, range.first.begin());
  std::copy_n(values.begin() + size / 2, size / 2, range.last.begin());
  return range;
}

Node IndexRange::to_node(std::string name, int rank) const {
  const std::array<Ijk, 2> ends = {first, last};
  return {std::move(name), "IndexRange_t", PointSet(ends, rank).to_node("").data};
}

PointSet::PointSet(std::span<const Ijk> points, int rank) : rank_(rank) {
  list_.reserve(points.size() * rank);
  for (const Ijk& point : points) list_.insert(list_.end(), point.begin(), point.begin() + rank);
}

PointSet PointSet::compact(std::vector<Index> indices) {
  const auto breaks = [](Index a, Index b) { return b != a + 1; };
  if (indices.empty() || std::ranges::adjacent_find(indices, breaks) != indices.end()) {
    return PointSet(std::move(indices));
  }
  return {IndexRange{{indices.front(), 0, 0}, {indices.back(), 0, 0}}, 1};
}

PointSet PointSet::read(const Node& node, int rank) {
  if (node.label == "IndexRange_t") {
    IndexRange range = IndexRange::read(node);
    if (node.data.size() < 2 * Index{rank}) fail(node, "needs {} indices at each end", rank);
    // Some writers give a flat zone's ranges one axis more.
    for (int axis = rank; axis < 3; ++axis) range.first[axis] = range.last[axis] = 0;
    return {range, rank};
  }
  if (node.data.empty()) return PointSet(std::vector<Index>(), rank);
  if (node.data.size() % rank != 0) fail(node, "needs {} indices for each point", rank);
  return PointSet(integers_of(node, 1), rank);
}

std::optional<PointSet> PointSet::of(const Node& owner, int rank) {
  for (const std::string_view name : {"PointRange", "PointList"}) {
    if (owner.find(name) != nullptr) return read(owner.at(name), rank);
  }
  return std::nullopt;
}

Node PointSet::to_node(std::string name) const {
  if (range_) return range_->to_node(std::move(name), rank_);
  std::vector<Index> values = list_;
  for (Index& value : values) ++value;
  return {std::move(name), "IndexArray_t", Array::of_indices(std::move(values), {rank_, size()})};
}

void PointSet::write(Node& owner, const std::string& suffix) const {
  Node node = to_node((range_ ? "PointRange" : "PointList") + suffix);
  Node* old = owner.find(node.name);
  if (old == nullptr) old = owner.find((range_ ? "PointList" : "PointRange") + suffix);
  if (old == nullptr) {
    owner.add(std::move(node));
    return;
  }
  for (Node& child : old->children()) node.add(std::move(child));
  *old = std::move(node);
}

Ijk PointSet::point(Index position) const {
  if (range_) return range_->point(position);
  Ijk point{};
  std::copy_n(&list_[position * rank_], rank_, point.begin());
  return point;
}

bool PointSet::fits(const Ijk& shape) const { return !first_outside(*this, shape); }

void PointSet::require_within(const Ijk& shape, const Node& owner) const {
  if (const std::optional<Ijk> outside = first_outside(*this, shape)) {
    fail(owner, "the index {} is out of range; the last is {}", to_string(*outside, rank_),
         to_string({shape[0] - 1, shape[1] - 1, shape[2] - 1}, rank_));
  }
}

std::vector<Index> PointSet::flat(const Ijk& shape, const Node& owner) const {
  const auto is_inside = [&](Index index) { return index >= 0 && index < shape[0]; };
  if (!range_ && rank_ == 1 && std::ranges::all_of(list_, is_inside)) return list_;
  require_within(shape, owner);
  std::vector<Index> indices(size());
  for (Index i = 0; i < std::ssize(indices); ++i) indices[i] = flat_index(point(i), shape);
  return indices;
}

bool has_point_set(const Node& owner) {
  return owner.find("PointRange") != nullptr || owner.find("PointList") != nullptr;
}

std::string to_string(const Ijk& point, int rank) {
  if (rank == 1) return std::to_string(point[0] + 1);
  if (rank == 2) return fmt::format("({}, {})", point[0] + 1, point[1] + 1);
  return fmt::format("({}, {}, {})", point[0] + 1, point[1] + 1, point[2] + 1);
}

Rind Rind::of(const Node& owner) {
  Rind rind;
  const Node* node = owner.first("Rind_t");
  if (node == nullptr) return rind;
  const Index size = node->data.size();
  if (size != 2 && size != 4 && size != 6) fail(*node, "needs two values for each axis");
  const std::vector<Index> planes = integers_of(*node, 0);
  if (std::ranges::min(planes) < 0) fail(*node, "has a negative count");
  for (Index i = 0; i < size; ++i) (i % 2 == 0 ? rind.before : rind.after)[i / 2] = planes[i];
  return rind;
}

void Rind::write(Node& owner, int rank) const {
  if (empty()) return owner.remove("Rind");
  std::vector<Index> planes;
  for (int axis = 0; axis < rank; ++axis) planes.insert(planes.end(), {before[axis], after[axis]});
  owner.set({"Rind", "Rind_t", Array::of_indices(std::move(planes))});
}

Ijk Rind::around(const Ijk& core) const {
  return {before[0] + core[0] + after[0], before[1] + core[1] + after[1],
          before[2] + core[2] + after[2]};
}

}  // namespace cgnskit
