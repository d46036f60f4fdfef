#pragma once

#include "cgnskit/io/printer.hpp"
#include "cgnskit/sids/zone.hpp"

/// NASA's neutral map files, which give the BCs and joins of a Plot3D grid.
namespace cgnskit::plot3d {

/// A zone with the sizes that it has in the Plot3D file. A size of 1 is no axis of the zone.
struct GridBlock {
  Zone zone;
  Ijk sizes;
};

/// Each type of BC becomes a patch of that name.
void read_map(const std::string& path, const std::vector<GridBlock>& blocks, Reporter& report);
void write_map(Writer& out, const std::vector<GridBlock>& blocks, Reporter& report);

/// A window in the three axes of the map. The faces are numbered kmin, kmax, imin, imax, jmin,
/// jmax. A window gives its two other axes in cyclic order, and a join says whether the donor's are
/// swapped.
struct Window {
  std::size_t block;
  int axis;
  IndexRange range;

  int along(int which) const { return (axis + 1 + which) % 3; }
};

/// The BC type that the name of a patch suggests.
std::string bc_type_for(const std::string& name);

}  // namespace cgnskit::plot3d
