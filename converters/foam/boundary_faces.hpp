#pragma once

#include "cgnskit/converters/exporting.hpp"
#include "cgnskit/converters/foam/poly_mesh.hpp"
#include "cgnskit/mesh/face_matcher.hpp"

namespace cgnskit::foam {

/// A face by its owner: the cell's position, its side, and the corner at which the face starts.
struct FaceSource {
  /// The sides of a plane cell that face along z.
  static constexpr std::int32_t back = -1, front = -2;

  Index cell;
  std::int32_t side;
  std::int32_t first_corner;
};

/// The faces that one motion takes onto each other.
using CyclicPairs = std::vector<std::pair<FaceSource, FaceSource>>;
std::vector<CyclicPairs> cyclic_pairs(Zone zone);

struct BoundaryFaces {
  std::vector<PolyMesh::Patch> patches;  ///< with ranges of `faces`
  std::vector<FaceSource> faces;
};

/// Every exterior face must have a BC. Those of `cyclics` leave it for a pair of cyclic patches.
BoundaryFaces boundary_faces(const Elements& elements, const FaceMatch& match,
                             const std::vector<CyclicPairs>& cyclics, Reporter& report);

/// The names as OpenFOAM can spell them, with a warning for those that change.
std::vector<std::string> foam_words(const std::vector<PatchFaces>& named, Reporter& report);

}  // namespace cgnskit::foam
