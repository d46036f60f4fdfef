#include "cgnskit/mesh/face_entries.hpp"

#include <algorithm>
#include <atomic>

namespace cgnskit {
namespace {

using Word = std::uint64_t;
using Entry = FaceEntry;

Word fold(Word a, Word b) {
  const auto product = static_cast<__uint128_t>(a) * b;
  return static_cast<Word>(product) ^ static_cast<Word>(product >> 64);
}

Entry fingerprint(Index vertex) {
  const Word mixed = fold(vertex ^ 0x2D358DCCAA6C78A5, 0x8BB84B93962EACC9);
  return {fold(mixed, mixed ^ 0x4B33A62ED433D4A3),
          fold(mixed ^ 0x4D5A2DA51DE1AA47, mixed + 0x9E3779B97F4A7C15)};
}

struct Corner {
  Entry print;
  Word bucket;
};
constexpr int scale_bits = 48;

class Maker {
 public:
  explicit Maker(const FaceEntries& plan)
      : plan_(plan),
        bucket_scale_((Word{1} << (scale_bits + plan.bucket_bits)) /
                      (plan.elements.vertex_count() + 1)) {}

  Buffer<Entry> of_cells(Index begin, Index end) const {
    Buffer<Entry> found(plan_.slots.start(end) - plan_.slots.start(begin));
    Entry* out = found.data();
    std::vector<Index> nodes;
    plan_.elements.visit(
        plan_.elements.cells(), begin, end, [&](Index number, const Element& cell) {
          const Index id = number << plan_.side_bits;
          if (cell.info->is_fixed()) return add_fixed_cell(cell, id, out);
          if (cell.is_polyhedron()) plan_.elements.prefetch_faces_after(cell);
          for (Index side = 0; side < cell.size; ++side) {
            plan_.elements.side_nodes(cell, side, nodes);
            const auto is_marked = [&](Index vertex) { return plan_.marks[vertex] != 0; };
            if (!plan_.marks.empty() && !std::ranges::all_of(nodes, is_marked)) continue;
            add_entry(
                std::ssize(nodes), [&](Index i) { return corner_at(nodes[i]); }, id + side, out);
          }
        });
    found.resize(out - found.data());
    return found;
  }

  Buffer<Entry> of_faces(Index begin, Index end) const {
    Buffer<Entry> found(end - begin);
    Entry* out = found.data();
    plan_.elements.visit(plan_.elements.faces(), begin, end, [&](Index, const Element& face) {
      add_entry(
          face.corner_count(), [&](Index i) { return corner_at(face[i]); },
          plan_.first_face_id + begin++, out);
    });
    found.resize(out - found.data());
    return found;
  }

 private:
  Corner corner_at(Index vertex) const {
    return {fingerprint(vertex), static_cast<Word>(vertex) * bucket_scale_ >> scale_bits};
  }

  /// Appends the entry of the polygon whose corners are `corner(i)`, if it belongs to this round.
  template <class GetCorner>
  void add_entry(Index corners, const GetCorner& corner, Index id, Entry*& out) const {
    Entry sum{0, 0};
    Word bucket = 0;
    Index distinct = 0;
    Word previous = corners == 1 ? 0 : corner(corners - 1).print.key;
    for (Index i = 0; i < corners; ++i) {
      const Corner next = corner(i);
      if (std::exchange(previous, next.print.key) == next.print.key) continue;
      sum = {sum.key + next.print.key, sum.tail + next.print.tail};
      bucket = std::max(bucket, next.bucket);
      ++distinct;
    }
    *out = {sum.key << plan_.bucket_bits | bucket, sum.tail << plan_.id_bits | id};
    const bool is_due = static_cast<Index>(bucket & (plan_.rounds - 1)) == plan_.round;
    if (distinct >= plan_.elements.cell_dimension())
      out += static_cast<int>(is_due);  // no branch to guess
  }

  void add_fixed_cell(const Element& cell, Index id, Entry*& out) const {
    if (!plan_.marks.empty()) {
      int marked = 0;
      for (int i = 0; i < cell.info->corners; ++i) marked += plan_.marks[cell[i]];
      if (marked < cell.info->dimension) return;
    }
    std::array<Corner, 8> corners;
    for (int i = 0; i < cell.info->corners; ++i) corners[i] = corner_at(cell[i]);
    for (const ElementSide& side : cell.info->sides) {
      const int* nodes = side.nodes.data();
      const auto corner = [&](Index i) { return corners[nodes[i]]; };
      if (side.corners == 3) {  // a constant lets the compiler unroll the commonest case
        add_entry(3, corner, id++, out);
      } else {
        add_entry(side.corners, corner, id++, out);
      }
    }
  }

  const FaceEntries& plan_;
  Word bucket_scale_;
};

}  // namespace

Buffer<FaceEntry> FaceEntries::of_cells(Index begin, Index end) const {
  return Maker(*this).of_cells(begin, end);
}

Buffer<FaceEntry> FaceEntries::of_faces(Index begin, Index end) const {
  return Maker(*this).of_faces(begin, end);
}

bool FaceEntries::all_pair_up() const {
  std::atomic<Word> total = 0;  // in an exclusive or, each entry cancels against its partner
  for (const bool cells : {true, false}) {
    const Index count = (cells ? elements.cells() : elements.faces()).size();
    parallel_for(count, 1 << 12, [&](Index begin, Index end) {
      Word sum = 0;
      for (const Entry& entry : cells ? of_cells(begin, end) : of_faces(begin, end))
        sum ^= fold(entry.key, entry.tail >> id_bits ^ 0xE7037ED1A0B428DB);
      total ^= sum;
    });
  }
  return total == 0;
}

}  // namespace cgnskit
