#pragma once

#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/tree/row_array.hpp"

namespace cgnskit {

/// A side of a cell: the cell's element number and the side's place in it, both counted from 0.
struct Side {
  Index cell = -1;
  Index side = 0;

  explicit operator bool() const { return cell >= 0; }
  auto operator<=>(const Side&) const = default;
};

/// Which sides of cells and which face elements have the same corners. A side that has collapsed
/// to a line or a point matches nothing and is not exterior.
class FaceMatch {
 public:
  enum class Scope {
    parents,   ///< only the cells at each face element, which is much the quickest
    exterior,  ///< also the sides that no other cell shares
    skin,  ///< the same, and quick if all of those have elements; but four cells at a face may pass
    neighbours,  ///< also the other cell at every side
  };
  FaceMatch(const Elements& elements, Scope scope);
  /// `Scope::parents`, and `pairs()`. `watched` has a 0 or 1 for each vertex.
  FaceMatch(const Elements& elements, std::vector<std::uint8_t> watched);

  /// Sides that two cells share, the lower cell's first, ascending: all those whose corners are
  /// watched, and some near them.
  const std::vector<std::pair<Side, Side>>& pairs() const { return pairs_; }

  /// The cell with the lower number (0) or the other one (1) at face element `position` of
  /// `elements.faces()`, if there is one.
  Side parent(Index position, int which) const { return unpack(parents_[2 * position + which]); }
  /// The position of the first face element with the same corners, which may be its own.
  Index first_twin(Index position) const { return twins_[position]; }

  struct Exterior {
    Side side;
    Index element;  ///< the first face element that lies on it, or -1
  };
  /// Ascending by cell and side.
  const std::vector<Exterior>& exterior() const { return exterior_; }

  /// Numbers every side: those of cell `position` of `elements.cells()` start at this slot.
  Index first_slot(Index position) const { return slots_.start(position); }
  const Rows& slots() const { return slots_; }
  Side neighbour(Index slot) const { return unpack(neighbours_[slot]); }

  /// The sides that come third or later at one face, with the first two cells there.
  struct Crowded {
    Side side;
    Index first_cell;
    Index second_cell;
  };
  const std::vector<Crowded>& crowded() const { return crowded_; }
  /// Throws if any face is shared by three cells.
  void require_manifold(const Elements& elements) const;

 private:
  class Matcher;
  Side unpack(Index packed) const {
    return {packed >> side_bits_, packed & ((Index{1} << side_bits_) - 1)};
  }

  int side_bits_ = 3;
  Rows slots_;
  IndexVector parents_, twins_, neighbours_;
  std::vector<Exterior> exterior_;
  std::vector<Crowded> crowded_;
  std::vector<std::pair<Side, Side>> pairs_;
};

}  // namespace cgnskit
