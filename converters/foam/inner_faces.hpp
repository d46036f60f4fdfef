#pragma once

#include "cgnskit/mesh/face_matcher.hpp"

namespace cgnskit::foam {

/// The faces between two cells, by owner and then by neighbour. They are listed when asked for, so
/// they take no memory beside the match.
class InnerFaces {
 public:
  /// Cells are given by their positions; the owner's is the lower.
  struct Face {
    Index owner;
    Index neighbour;
    Index side;  ///< of the owner
  };

  /// `match` must have the scope `neighbours`.
  InnerFaces(RangeList cells, FaceMatch match);

  Index size() const { return first_faces_.back(); }
  /// Faces [begin, end). May run on several threads.
  Buffer<Face> list(Index begin, Index end) const;

 private:
  template <class Visit>
  void visit_cells(Index stretch, const Visit& visit) const;

  RangeList cells_;
  FaceMatch match_;
  IndexVector first_faces_;  ///< for each stretch of cells, and one to spare
};

}  // namespace cgnskit::foam
