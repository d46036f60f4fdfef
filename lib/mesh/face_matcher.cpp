#include "cgnskit/mesh/face_matcher.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>

#include "cgnskit/tree/fail.hpp"

// Each side and face element becomes a 16-byte entry: a fingerprint of its corners, which does not
// depend on their order, and its number. The entries are dealt into buckets that fit the cache, and
// each bucket is matched in a hash table. Fingerprints have about 100 bits, so the odds of a false
// match among a billion faces are under one in a billion.
namespace cgnskit {
namespace {

using Word = std::uint64_t;

struct Entry {
  Word key;
  Word tail;  ///< more of the fingerprint, above the side's packed number
};

Entry fingerprint(Index vertex) {
  const auto fold = [](Word a, Word b) {
    const auto product = static_cast<__uint128_t>(a) * b;
    return static_cast<Word>(product) ^ static_cast<Word>(product >> 64);
  };
  const Word mixed = fold(vertex ^ 0x2D358DCCAA6C78A5, 0x8BB84B93962EACC9);
  return {fold(mixed, mixed ^ 0x4B33A62ED433D4A3),
          fold(mixed ^ 0x4D5A2DA51DE1AA47, mixed + 0x9E3779B97F4A7C15)};
}

/// The entries that one stretch of elements gave, sorted by bucket.
struct Piece {
  Index first = 0;
  std::vector<std::uint32_t> bucket_starts;
};

}  // namespace

class FaceMatch::Matcher {
 public:
  Matcher(FaceMatch& result, const Elements& elements, Scope scope)
      : result_(result), elements_(elements), scope_(scope) {}

  void run() {
    const RangeList& cells = elements_.cells();
    const RangeList& faces = elements_.faces();
    result_.parents_ = IndexVector::filled(2 * faces.size(), count_slots(), -1);
    result_.twins_ = IndexVector::iota(faces.size());
    if (scope_ == Scope::parents && faces.size() == 0) return;
    if (scope_ == Scope::parents) mark_face_vertices();
    const Index slot_count = result_.slots_.back();
    if (scope_ == Scope::neighbours) {
      result_.neighbours_ = IndexVector::filled(slot_count, Index{1} << id_bits_, -1);
    }
    const Index expected = scope_ == Scope::parents ? 3 * faces.size() : slot_count + faces.size();
    bucket_bits_ =
        std::min(static_cast<int>(std::bit_width(static_cast<Word>(expected >> 15))), 14);
    entries_.resize(slot_count + faces.size());

    const Index grain = std::max(default_grain, piece_count(elements_.size(), 512));
    const Index cell_pieces = piece_count(cells.size(), grain);
    pieces_.resize(cell_pieces + piece_count(faces.size(), grain));
    parallel_each(
        std::ssize(pieces_),
        [&](Index piece) {
          const bool has_cells = piece < cell_pieces;
          const Index begin = (has_cells ? piece : piece - cell_pieces) * grain;
          const Index end = std::min(begin + grain, (has_cells ? cells : faces).size());
          const Buffer<Entry> found =
              has_cells ? side_entries(begin, end) : face_entries(begin, end);
          deal(found, has_cells ? result_.slots_[begin] : slot_count + begin, pieces_[piece]);
        },
        1);
    parallel_for(Index{1} << bucket_bits_, 8, [&](Index begin, Index end) {
      Scratch scratch;
      for (Index bucket = begin; bucket < end; ++bucket) match_bucket(bucket, scratch);
      const std::lock_guard lock(mutex_);
      std::ranges::copy(scratch.exterior, std::back_inserter(result_.exterior_));
      std::ranges::copy(scratch.crowded, std::back_inserter(result_.crowded_));
    });
    std::ranges::sort(result_.exterior_, {}, &Exterior::side);
    std::ranges::sort(result_.crowded_, {}, &Crowded::side);
  }

 private:
  /// The entries of one bucket that have the same corners.
  struct Group {
    Entry first;
    Index second;  ///< the packed number of the second side, or -1
    Index face;    ///< the position of the first face element, or -1
  };
  struct Scratch {
    Buffer<std::uint32_t> table;
    Buffer<Group> groups;
    std::vector<Exterior> exterior;
    std::vector<Crowded> crowded;
  };

  /// Numbers the sides, and returns a bound on their packed numbers.
  Index count_slots() {
    const RangeList& cells = elements_.cells();
    result_.slots_ = IndexVector(cells.size() + 1, 2 * elements_.value_count());
    std::atomic<Index> most_sides = 1;
    parallel_for(cells.size(), default_grain, [&](Index begin, Index end) {
      Index most = 0;
      elements_.visit(cells, begin, end, [&](Index, const Element& cell) {
        result_.slots_.set(begin++, cell.side_count());
        most = std::max(most, cell.side_count());
      });
      for (Index known = most_sides;
           most > known && !most_sides.compare_exchange_weak(known, most);) {
      }
    });
    result_.slots_.set(cells.size(), 0);
    result_.slots_.exclusive_scan();
    if (result_.slots_.back() == most_sides * cells.size()) common_sides_ = most_sides;
    result_.side_bits_ = static_cast<int>(std::bit_width(static_cast<Word>(most_sides - 1)));
    first_face_id_ = elements_.size() << result_.side_bits_;
    id_bits_ = static_cast<int>(
        std::bit_width(static_cast<Word>(first_face_id_ + elements_.faces().size())));
    return Index{1} << id_bits_;
  }

  void mark_face_vertices() {
    on_face_.resize(elements_.vertex_count());
    elements_.visit(elements_.faces(), 0, elements_.faces().size(),
                    [&](Index, const Element& face) {
                      for (Index i = 0; i < face.corner_count(); ++i) on_face_[face[i]] = 1;
                    });
  }

  /// Appends the entry of the polygon whose corner `i` has the fingerprint `print(i)`.
  template <class Print>
  void add_entry(Index corners, const Print& print, Index id, Entry*& out) const {
    Entry sum{0, 0};
    Index distinct = 0;
    Word previous = corners == 1 ? 0 : print(corners - 1).key;
    for (Index i = 0; i < corners; ++i) {
      const Entry corner = print(i);
      if (std::exchange(previous, corner.key) == corner.key) continue;
      sum = {sum.key + corner.key, sum.tail + corner.tail};
      ++distinct;
    }
    if (distinct >= elements_.cell_dimension()) *out++ = {sum.key, sum.tail << id_bits_ | id};
  }

  void add_fixed_cell(const Element& cell, Index id, Entry*& out) const {
    if (!on_face_.empty()) {
      int marked = 0;
      for (int i = 0; i < cell.info->corners; ++i) marked += on_face_[cell[i]];
      if (marked < cell.info->dimension) return;
    }
    std::array<Entry, 8> prints;
    for (int i = 0; i < cell.info->corners; ++i) prints[i] = fingerprint(cell[i]);
    for (const ElementSide& side : cell.info->sides) {
      const int* nodes = side.nodes.data();
      const auto print = [&](Index i) { return prints[nodes[i]]; };
      if (side.corners == 3) {  // a constant lets the compiler unroll the commonest case
        add_entry(3, print, id++, out);
      } else {
        add_entry(side.corners, print, id++, out);
      }
    }
  }

  Buffer<Entry> side_entries(Index begin, Index end) const {
    Buffer<Entry> found(result_.slots_[end] - result_.slots_[begin]);
    Entry* out = found.data();
    std::vector<Index> nodes;
    elements_.visit(elements_.cells(), begin, end, [&](Index number, const Element& cell) {
      const Index id = number << result_.side_bits_;
      if (cell.info->is_fixed()) return add_fixed_cell(cell, id, out);
      for (Index side = 0; side < cell.size; ++side) {
        elements_.side_nodes(cell, side, nodes);
        add_entry(
            std::ssize(nodes), [&](Index i) { return fingerprint(nodes[i]); }, id + side, out);
      }
    });
    found.resize(out - found.data());
    return found;
  }

  Buffer<Entry> face_entries(Index begin, Index end) const {
    Buffer<Entry> found(end - begin);
    Entry* out = found.data();
    elements_.visit(elements_.faces(), begin, end, [&](Index, const Element& face) {
      add_entry(
          face.corner_count(), [&](Index i) { return fingerprint(face[i]); },
          first_face_id_ + begin++, out);
    });
    found.resize(out - found.data());
    return found;
  }

  void deal(const Buffer<Entry>& found, Index first, Piece& piece) {
    const Word mask = (Word{1} << bucket_bits_) - 1;
    std::vector<std::uint32_t> next(mask + 2);
    for (const Entry& entry : found) ++next[entry.key & mask];
    std::uint32_t total = 0;
    for (std::uint32_t& count : next) total += std::exchange(count, total);
    // Few entries pass the filter on vertices, and packing them touches the least memory.
    piece = {on_face_.empty() ? first : packed_end_.fetch_add(total), next};
    Entry* const out = entries_.data() + piece.first;
    for (const Entry& entry : found) out[next[entry.key & mask]++] = entry;
  }

  Index id_of(const Entry& entry) const {
    return static_cast<Index>(entry.tail & ((Word{1} << id_bits_) - 1));
  }

  Index slot_of(Index id) const {
    const Side side = result_.unpack(id);
    const Index position = elements_.cells().position_of(side.cell);
    return (common_sides_ > 0 ? position * common_sides_ : result_.slots_[position]) + side.side;
  }

  void join_group(Group& group, Index id, Scratch& scratch) const {
    const Index first = id_of(group.first);
    if (id >= first_face_id_) {
      const Index position = id - first_face_id_;
      if (group.face < 0) group.face = position;
      result_.twins_.set(position, group.face);
      result_.parents_.set(2 * position, first < first_face_id_ ? first : -1);
      result_.parents_.set(2 * position + 1, group.second);
    } else if (group.second >= 0) {
      scratch.crowded.push_back(
          {result_.unpack(id), result_.unpack(first).cell, result_.unpack(group.second).cell});
    } else {
      group.second = id;
    }
  }

  /// Apart from the matching, so that its scattered writes overlap in time.
  void record_neighbours(std::span<const Group> groups) const {
    for (const Group& group : groups) {
      if (group.second < 0) continue;
      result_.neighbours_.set(slot_of(id_of(group.first)), group.second);
      result_.neighbours_.set(slot_of(group.second), id_of(group.first));
    }
  }

  /// Sides arrive in ascending order, and before any face element.
  void match_bucket(Index bucket, Scratch& scratch) const {
    Word count = 0;
    for (const Piece& piece : pieces_)
      count += piece.bucket_starts[bucket + 1] - piece.bucket_starts[bucket];
    const Word mask = std::bit_ceil(4 * count + 1) - 1;
    scratch.table.assign(mask + 1, 0);
    scratch.groups.resize(count + 1);
    std::uint32_t groups = 0;
    for (const Piece& piece : pieces_) {
      const Entry* const first = entries_.data() + piece.first;
      for (const Entry& entry : std::span(first + piece.bucket_starts[bucket],
                                          first + piece.bucket_starts[bucket + 1])) {
        const Index id = id_of(entry);
        for (Word place = entry.key >> 32;; ++place) {
          std::uint32_t& known = scratch.table[place & mask];
          if (known == 0) {
            known = ++groups;
            scratch.groups[known] = {entry, -1, id >= first_face_id_ ? id - first_face_id_ : -1};
            break;
          }
          Group& group = scratch.groups[known];
          if (group.first.key == entry.key && (group.first.tail ^ entry.tail) >> id_bits_ == 0) {
            join_group(group, id, scratch);
            break;
          }
        }
      }
    }
    if (scope_ == Scope::neighbours)
      record_neighbours(std::span(scratch.groups).subspan(1, groups));
    for (const Group& group :
         std::span(scratch.groups).subspan(1, scope_ == Scope::parents ? 0 : groups)) {
      if (group.second >= 0 || id_of(group.first) >= first_face_id_) continue;
      scratch.exterior.push_back({result_.unpack(id_of(group.first)),
                                  group.face < 0 ? -1 : elements_.faces()[group.face]});
    }
  }

  FaceMatch& result_;
  const Elements& elements_;
  Scope scope_;
  Index common_sides_ = 0;  ///< if all cells have as many, which saves looking their slots up
  Index first_face_id_ = 0;
  int id_bits_ = 0;
  int bucket_bits_ = 0;
  std::vector<std::uint8_t> on_face_;
  Buffer<Entry> entries_;
  std::atomic<Index> packed_end_ = 0;
  std::vector<Piece> pieces_;
  std::mutex mutex_;
};

FaceMatch::FaceMatch(const Elements& elements, Scope scope) {
  Matcher(*this, elements, scope).run();
}

void FaceMatch::require_manifold(const Elements& elements) const {
  // Curves and surfaces may branch; only what fills its space cannot.
  if (crowded_.empty() || elements.cell_dimension() < elements.zone().base().physical_dimension())
    return;
  const Crowded& first = crowded_.front();
  elements.fail_at(first.side.cell,
                   fmt::format("shares its face {} with elements {} and {}; a face shared by three "
                               "cells has no inside and outside",
                               first.side.side + 1, first.first_cell + 1, first.second_cell + 1));
}

bool points_outward(const Elements& elements, const Element& face, Side side,
                    std::vector<Index>& scratch) {
  const ElementInfo& type = elements.side_nodes(elements[side.cell], side.side, scratch);
  const std::vector<Index>& outward = scratch;
  const Index corners = face.corner_count();
  if (corners <= 2) return face[0] == outward[0];
  const Index count = type.is_fixed() ? type.corners : std::ssize(outward);
  for (Index i = 0; i < corners; ++i) {
    const Index from = face[i];
    const Index to = face[(i + 1) % corners];
    if (from == to) continue;
    for (Index k = 0; k < count; ++k) {
      if (outward[k] == from && outward[(k + 1) % count] == to) return true;
    }
    return false;
  }
  return true;
}

}  // namespace cgnskit
