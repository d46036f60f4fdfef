#include "cgnskit/mesh/skin.hpp"

#include <algorithm>
#include <unordered_map>

#include "cgnskit/mesh/grouping.hpp"

namespace cgnskit {
namespace {

/// The shortest of some edges, leaving aside those that have collapsed.
class ShortestEdge {
 public:
  explicit ShortestEdge(const Skin& skin) : skin_(skin) {}
  void add(const Vec3& a, const Vec3& b) {
    const double squared = dot(a - b, a - b);
    if (squared < squared_ && !skin_.coincide(a, b)) squared_ = squared;
  }
  float length() const {
    return std::isfinite(squared_) ? static_cast<float>(std::min(std::sqrt(squared_), 1e38)) : 0;
  }

 private:
  const Skin& skin_;
  double squared_ = Bounds::infinity;
};

/// Fills in the points of `outer` vertices and of those `inner_steps` further in, in one pass
/// through the block. Each side's vertices ascend.
void read_sides(const std::vector<Array>& axes, const Buffer<Index>& vertices,
                const std::vector<Index>& side_starts, const std::vector<Index>& inner_steps,
                Points& outer, Points& inner) {
  constexpr Index slab = 1 << 15;
  parallel_for(axes[0].size(), slab, [&](Index begin, Index end) {
    Buffer<double> values(end - begin);
    for (int axis = 0; axis < 3; ++axis) {
      if (axis < std::ssize(axes)) {
        axes[axis].read(begin, std::span<double>(values));
      } else {
        std::ranges::fill(values, 0);
      }
      for (std::size_t side = 0; side < inner_steps.size(); ++side) {
        const std::span on_side(&vertices[side_starts[side]],
                                side_starts[side + 1] - side_starts[side]);
        for (const auto& [points, step] :
             {std::pair(outer.data(), Index{0}), std::pair(inner.data(), inner_steps[side])}) {
          for (auto at = std::ranges::lower_bound(on_side, begin - step);
               at != on_side.end() && *at + step < end; ++at) {
            points[&*at - vertices.data()][axis] = values[*at + step - begin];
          }
        }
      }
    }
  });
}

}  // namespace

Skin::Skin(Zone zone, Detail detail) : zone_(zone) {
  if (zone.is_structured()) {
    trace_block(detail);
    return;
  }
  const Elements elements(zone);
  const FaceMatch match(elements, FaceMatch::Scope::skin);
  match.require_manifold(elements);
  trace_elements(elements, match, detail);
}

Skin::Skin(const Elements& elements, const FaceMatch& match, Detail detail)
    : zone_(elements.zone()) {
  trace_elements(elements, match, detail);
}

bool Skin::coincide(const Vec3& a, const Vec3& b) const {
  // Only doubles have digits to spare: in single precision, a wall layer may be one step thick.
  const double noise = rounding_ < 1e-10 ? 16 * rounding_ : rounding_ / 1024;
  return dot(a - b, a - b) <= noise * noise * dot(a, a);
}

Vec3 Skin::normal(Index face) const {
  if (has_inside_) return unit(area(face));
  const Vec3 along = unit(point(face, corner_count(face) - 1) - point(face, 0));
  const Vec3 outward = point(face, 0) - behind_[face];
  return unit(outward - along * dot(along, outward));
}

void Skin::trace_block(Detail detail) {
  const Block& block = block_.emplace(zone_);
  const std::vector<Array> axes = core_coordinates(zone_);  // also shows that the sizes are real
  cell_dimension_ = block.rank();
  vertex_count_ = volume_of(block.vertices());
  has_inside_ = block.rank() > 1 && std::ssize(axes) == block.rank();
  rounding_ = rounding_of(axes);
  const bool flipped = detail == Detail::geometry && is_left_handed(zone_);
  const Index corners = block.face_type().corners;
  types_.assign(block.boundary_size(), &block.face_type());
  offsets_ = IndexVector(size() + 1, corners * size());
  for (Index face = 0; face <= size(); ++face) offsets_.set(face, corners * face);
  slots_ = IndexVector(corners * size(), corners * size());
  std::vector<Index> side_starts = {0};
  std::vector<Index> inner_steps;
  vertices_.reserve(size() + 4 * (block.vertices()[0] + block.vertices()[1] + block.vertices()[2]));
  for (int side = 0; side < 2 * block.rank(); ++side) {
    const int axis = side / 2;
    const Range faces = block.faces_on(side);
    const BlockFace first = block.boundary_face(faces.begin);
    const IndexRange window = block.vertex_range(first, block.boundary_face(faces.end - 1));
    for (Ijk at = window.first; at[2] <= window.last[2]; ++at[2]) {
      for (at[1] = window.first[1]; at[1] <= window.last[1]; ++at[1]) {
        for (at[0] = window.first[0]; at[0] <= window.last[0]; ++at[0])
          vertices_.push_back(flat_index(at, block.vertices()));
      }
    }
    std::array<Index, 4> steps{};
    std::ranges::transform(block.corners(first, flipped), steps.begin(), [&](Ijk corner) {
      corner[axis] = 0;
      return flat_index(corner, window.shape());
    });
    const Index row = block.rank() == 1 ? 1 : block.cells()[axis == 0 ? 1 : 0];
    for (Index face = faces.begin, slot = side_starts.back(); face < faces.end; ++slot) {
      for (const Index stop = face + row; face < stop; ++face, ++slot) {
        for (Index i = 0; i < corners; ++i) slots_.set(corners * face + i, slot + steps[i]);
      }
    }
    Ijk inward{};
    inward[axis] = side % 2 == 0 ? 1 : -1;
    inner_steps.push_back(flat_index(inward, block.vertices()));
    side_starts.push_back(std::ssize(vertices_));
  }
  if (detail == Detail::topology) return;
  points_.resize(vertices_.size());
  Points inner(vertices_.size());
  read_sides(axes, vertices_, side_starts, inner_steps, points_, inner);
  scales_.resize(size());
  behind_.resize(has_inside_ ? 0 : size());
  parallel_each(size(), [&](Index face) {
    if (!has_inside_) behind_[face] = inner[slots_[corners * face]];
    ShortestEdge shortest(*this);
    for (Index i = 0; i < corners; ++i) {
      const Index slot = slots_[corners * face + i];
      shortest.add(points_[slot], points_[slots_[corners * face + (i + 1 == corners ? 0 : i + 1)]]);
      shortest.add(points_[slot], inner[slot]);
    }
    scales_[face] = shortest.length();
  });
}

void Skin::list_exterior_nodes(const Elements& elements) {
  std::vector<Index> offsets = {0};
  std::vector<Index> all_nodes;
  std::vector<Index> nodes;
  types_.reserve(exterior_.size());
  for (const FaceMatch::Exterior& face : exterior_) {
    types_.push_back(&elements.side_nodes(elements[face.side.cell], face.side.side, nodes));
    all_nodes.insert(all_nodes.end(), nodes.begin(), nodes.end());
    offsets.push_back(std::ssize(all_nodes));
  }
  offsets_ = IndexVector::of(offsets);
  const IndexVector slot_of = IndexVector::filled(vertex_count_ + 1, vertex_count_, 0);
  for (const Index vertex : all_nodes) slot_of.set(vertex, 1);
  vertices_.resize(slot_of.exclusive_scan());
  slots_ = IndexVector(offsets.back(), vertex_count_);
  for (Index i = 0; i < slots_.size(); ++i) {
    slots_.set(i, slot_of[all_nodes[i]]);
    vertices_[slots_[i]] = all_nodes[i];
  }
}

void Skin::trace_elements(const Elements& elements, const FaceMatch& match, Detail detail) {
  cell_dimension_ = elements.cell_dimension();
  vertex_count_ = elements.vertex_count();
  element_count_ = elements.size();
  has_inside_ = cell_dimension_ > 1 && cell_dimension_ == zone_.base().physical_dimension();
  exterior_.reserve(match.exterior().size());
  std::ranges::copy_if(
      match.exterior(), std::back_inserter(exterior_),
      [&](const FaceMatch::Exterior& face) { return !elements.rind().contains(face.side.cell); });
  list_exterior_nodes(elements);
  for (Index position = 0; position < elements.faces().size(); ++position) {
    const Side side = match.parent(position, 0);
    if (!side || match.parent(position, 1)) continue;
    const auto found = std::ranges::lower_bound(exterior_, side, {}, &FaceMatch::Exterior::side);
    if (found != exterior_.end() && found->side == side)
      by_element_.emplace_back(elements.faces()[position], found - exterior_.begin());
  }
  if (detail == Detail::topology || size() == 0) return;
  rounding_ = rounding_of(zone_.grid().cartesian());
  const Points all = load_points(zone_);
  points_.resize(vertices_.size());
  parallel_each(std::ssize(points_), [&](Index slot) { points_[slot] = all[vertices_[slot]]; });
  scales_.resize(size());
  behind_.resize(has_inside_ ? 0 : size());
  parallel_for(size(), default_grain, [&](Index begin, Index end) {
    std::vector<Index> side_nodes;
    for (Index face = begin; face < end; ++face) {
      const Element cell = elements[exterior_[face].side.cell];
      ShortestEdge shortest(*this);
      if (!has_inside_) behind_[face] = centre_of(elements, all, cell);
      if (cell_dimension_ == 1) shortest.add(all[cell[0]], all[cell[1]]);
      for (Index side = 0; side < cell.side_count(); ++side) {
        const ElementInfo& type = elements.side_nodes(cell, side, side_nodes);
        const Index corners = type.is_fixed() ? type.corners : std::ssize(side_nodes);
        for (Index i = 0; i < corners; ++i)
          shortest.add(all[side_nodes[i]], all[side_nodes[(i + 1) % corners]]);
      }
      scales_[face] = shortest.length();
    }
  });
}

Index Skin::face_of_element(Index number) const {
  const auto found = std::ranges::lower_bound(by_element_, std::pair(number, Index{0}));
  return found != by_element_.end() && found->first == number ? found->second : -1;
}

std::vector<Index> Skin::faces_within(const std::vector<Index>& sorted_vertices) const {
  // Most joins of a partition are only an edge or a corner.
  if (std::ssize(sorted_vertices) < cell_dimension_) return {};
  if (is_listed_.empty()) {
    is_listed_.resize(vertices_.size());
    first_face_ = IndexVector::filled(std::ssize(vertices_), size(), -1);
    next_face_ = IndexVector(size(), size());
    for (Index face = 0; face < size(); ++face) {
      next_face_.set(face, first_face_[slots_[offsets_[face]]]);
      first_face_.set(slots_[offsets_[face]], face);
    }
  }
  std::vector<Index> listed;
  listed.reserve(sorted_vertices.size());
  auto found = vertices_.begin();
  for (const Index vertex : sorted_vertices) {
    found = std::lower_bound(found, vertices_.end(), vertex);
    if (found != vertices_.end() && *found == vertex) listed.push_back(found - vertices_.begin());
  }
  for (const Index slot : listed) is_listed_[slot] = 1;
  std::vector<Index> faces;
  for (const Index slot : listed) {
    for (Index face = first_face_[slot]; face >= 0; face = next_face_[face]) {
      bool is_within = true;
      for (Index i = 1; is_within && i < corner_count(face); ++i)
        is_within = is_listed_[slots_[offsets_[face] + i]] != 0;
      if (is_within) faces.push_back(face);
    }
  }
  for (const Index slot : listed) is_listed_[slot] = 0;
  make_set(faces);
  return faces;
}

std::vector<Index> Skin::faces_in(const Node& owner, Location location,
                                  const PointSet& points) const {
  std::vector<Index> faces;
  if (block_) {
    for (const BlockFace& face : block_->faces_of(owner, location, points))
      faces.push_back(block_->boundary_number(face));
  } else if (location == Location::Vertex) {
    std::vector<Index> vertices = points.flat(vertex_count_, owner);
    make_set(vertices);
    return faces_within(vertices);
  } else {
    for (const Index number : points.flat(element_count_, owner))
      faces.push_back(face_of_element(number));
  }
  std::erase(faces, -1);
  make_set(faces);
  return faces;
}

std::vector<Skin> skins_of(const std::vector<Zone>& zones, Skin::Detail detail) {
  std::vector<std::optional<Skin>> made(zones.size());
  parallel_each(
      std::ssize(zones), [&](Index i) { made[i].emplace(zones[i], detail); },
      zones.size() > 1 && zones[0].vertex_count() > 1000 ? 1 : 64);
  std::vector<Skin> skins;
  skins.reserve(zones.size());
  for (std::optional<Skin>& skin : made) skins.push_back(std::move(skin).value());
  return skins;
}

}  // namespace cgnskit
