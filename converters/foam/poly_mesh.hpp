#pragma once

#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit::foam {

/// A mesh in the order that OpenFOAM demands: inner faces by owner and then by neighbour, each
/// pointing from the lower cell to the higher, and then the boundary faces patch by patch.
struct PolyMesh {
  struct Patch {
    std::string name;
    std::string type;
    std::string entries;  ///< more lines of its dictionary
    Range faces;
  };

  using VisitFace = std::function<void(std::span<const Index>)>;

  Array points;
  /// Visits the corners, counted from 0, of faces [begin, end). May run on several threads. It
  /// alone keeps the connectivity in memory.
  std::function<void(Index begin, Index end, const VisitFace&)> visit_faces;
  Array owners, neighbours;
  Index cell_count = 0;
  std::vector<Patch> patches;
  std::vector<std::pair<std::string, RangeList>> cell_zones;
};

/// From an unstructured zone of linear cells. A plane mesh becomes one layer with empty sides.
PolyMesh poly_mesh_of(Zone zone, Reporter& report);

}  // namespace cgnskit::foam
