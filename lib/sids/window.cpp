#include "cgnskit/sids/window.hpp"

#include "cgnskit/tree/array_ops.hpp"

namespace cgnskit {

Array window_of(const Array& array, const Ijk& shape, const Ijk& start, const Ijk& size) {
  if (size == shape) return array.reshaped({array.size()});
  const auto rows =
      Array::generate<Index>({volume_of(size)}, [=](Index first, std::span<Index> out) {
        const Index corner = flat_index(start, shape);
        for (Index& row : out) row = corner + flat_index(point_at(first++, size), shape);
      });
  return Gatherer(array)(rows);
}

}  // namespace cgnskit
