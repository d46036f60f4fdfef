#include "cgnskit/converters/foam/inner_faces.hpp"

#include <algorithm>

namespace cgnskit::foam {
namespace {

constexpr Index cells_per_stretch = 64;

}  // namespace

/// Calls `visit(position, number, slots)` for each cell.
template <class Visit>
void InnerFaces::visit_cells(Index stretch, const Visit& visit) const {
  Index cell = stretch * cells_per_stretch;
  cells_.visit(cell, std::min(cell + cells_per_stretch, cells_.size()), [&](Range numbers) {
    for (Index number = numbers.begin; number < numbers.end; ++number, ++cell)
      visit(cell, number, Range{match_.first_slot(cell), match_.first_slot(cell + 1)});
  });
}

InnerFaces::InnerFaces(RangeList cells, FaceMatch match)
    : cells_(std::move(cells)),
      match_(std::move(match)),
      first_faces_(piece_count(cells_.size(), cells_per_stretch) + 1,
                   match_.first_slot(cells_.size())) {
  parallel_each(
      first_faces_.size(),
      [&](Index stretch) {
        Index count = 0;
        visit_cells(stretch, [&](Index, Index number, Range slots) {
          for (Index slot = slots.begin; slot < slots.end; ++slot)
            count += match_.neighbour(slot).cell > number ? 1 : 0;
        });
        first_faces_.set(stretch, count);
      },
      default_grain / cells_per_stretch);
  first_faces_.exclusive_scan();
}

Buffer<InnerFaces::Face> InnerFaces::list(Index begin, Index end) const {
  if (begin >= end) return {};
  const Range stretches{first_faces_.find_interval(begin), first_faces_.find_interval(end - 1) + 1};
  const Index first = first_faces_[stretches.begin];
  Buffer<Face> faces(first_faces_[stretches.end] - first + 1);
  Face* next = faces.data();
  for (Index stretch = stretches.begin; stretch < stretches.end; ++stretch) {
    visit_cells(stretch, [&](Index cell, Index number, Range slots) {
      Face* const owned = next;
      for (Index slot = slots.begin; slot < slots.end; ++slot) {
        *next = {cell, match_.neighbour(slot).cell, slot - slots.begin};
        next += static_cast<int>(next->neighbour > number);  // no branch to guess
      }
      std::sort(owned, next, [](const Face& a, const Face& b) {
        return std::pair(a.neighbour, a.side) < std::pair(b.neighbour, b.side);
      });
    });
  }
  faces.resize(end - first);
  faces.erase(faces.begin(), faces.begin() + (begin - first));
  for (Face& face : faces) face.neighbour = cells_.position_of(face.neighbour);
  return faces;
}

}  // namespace cgnskit::foam
