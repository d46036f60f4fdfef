#include "cgnskit/mesh/cell_recogniser.hpp"

#include <algorithm>

namespace cgnskit {

void drop_repeated_corners(std::vector<Index>& corners) {
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
}

void CellRecogniser::add_face(std::span<const Index> corners) {
  Face face{{}, 0};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    if (corners[i] == corners[(i + 1) % corners.size()]) continue;
    if (face.size < 4) face.corners[face.size] = corners[i];
    ++face.size;
  }
  if (face.size < 3) return;
  if (face.size > 4 || count_ >= 6) {
    count_ = 7;
  } else {
    faces_[count_++] = face;
  }
}

bool CellRecogniser::has_sides_of(const ElementInfo& type, const std::vector<Index>& nodes) const {
  return std::ranges::all_of(type.sides, [&](const ElementSide& side) {
    return std::ranges::any_of(std::span(faces_).first(count_), [&](const Face& face) {
      const auto start =
          std::ranges::find(face.corners, nodes[side.nodes[0]]) - face.corners.begin();
      bool is_same = face.size == side.corners && start < face.size;
      for (int i = 1; is_same && i < face.size; ++i)
        is_same = face.corners[(start + i) % face.size] == nodes[side.nodes[i]];
      return is_same;
    });
  });
}

std::optional<ElementType> CellRecogniser::recognise(std::vector<Index>& nodes) const {
  if (count_ < 4 || count_ > 6) return std::nullopt;
  const std::span faces = std::span(faces_).first(count_);
  const auto quads = std::ranges::count(faces, 4, &Face::size);
  const ElementInfo& type = info_of(count_ == 4   ? ElementType::TETRA_4
                                    : count_ == 6 ? ElementType::HEXA_8
                                    : quads == 1  ? ElementType::PYRA_5
                                                  : ElementType::PENTA_6);
  const int base_size =
      type.shape == ElementShape::tetra || type.shape == ElementShape::penta ? 3 : 4;
  const auto base = std::ranges::find(faces, base_size, &Face::size);
  if (base == faces.end()) return std::nullopt;
  nodes.clear();
  for (int i = 0; i < base_size; ++i) nodes.push_back(base->corners[(base_size - i) % base_size]);
  // Each further node is the end of the edge that leaves the base at a node before it.
  const auto in_base = [&](Index vertex) {
    return std::find(nodes.begin(), nodes.begin() + base_size, vertex) != nodes.begin() + base_size;
  };
  for (int from = 0; std::ssize(nodes) < type.nodes; ++from) {
    Index above = -1;
    for (const Face& face : faces) {
      for (int i = 0; i < face.size; ++i) {
        const Index next = face.corners[i + 1 == face.size ? 0 : i + 1];
        if (face.corners[i] == nodes[from] && !in_base(next)) above = next;
      }
    }
    if (above < 0 || std::ranges::count(nodes, above) > 0) return std::nullopt;
    nodes.push_back(above);
  }
  return has_sides_of(type, nodes) ? std::optional(type.type) : std::nullopt;
}

}  // namespace cgnskit
