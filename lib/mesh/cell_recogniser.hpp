#pragma once

#include "cgnskit/sids/element_type.hpp"

namespace cgnskit {

/// Collects the faces of one cell, and finds the standard element that they make.
class CellRecogniser {
 public:
  /// Adds an outward face. Repeated corners count once, and what has no area is ignored.
  void add_face(std::span<const Index> corners);
  /// The type, with its nodes in `nodes`; nothing for any other polyhedron.
  std::optional<ElementType> recognise(std::vector<Index>& nodes) const;

 private:
  struct Face {
    std::array<Index, 4> corners;
    int size;
  };
  bool has_sides_of(const ElementInfo& type, const std::vector<Index>& nodes) const;

  std::array<Face, 6> faces_{};
  int count_ = 0;  ///< above 6 once the cell cannot be a standard one
};

/// Removes each corner that equals the one before it, round a polygon.
void drop_repeated_corners(std::vector<Index>& corners);

}  // namespace cgnskit
