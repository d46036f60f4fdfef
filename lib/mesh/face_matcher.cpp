#include "cgnskit/mesh/face_matcher.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>

#include "cgnskit/mesh/side_slots.hpp"
#include "cgnskit/tree/fail.hpp"

// Each side and face element becomes a 16-byte entry: a fingerprint of its corners, which does not
// depend on their order, and its number. The entries are dealt into buckets that fit the cache, and
// each bucket is matched in a hash table. A face's highest vertex picks its bucket, so that a
// bucket's cells lie together in a mesh that is numbered with any order. Within a bucket,
// fingerprints have about 80 bits, so the odds of a false match among a billion faces are under one
// in a billion.
namespace cgnskit {
namespace {

using Word = std::uint64_t;

struct Entry {
  Word key;
  Word tail;  ///< more of the fingerprint, above the side's packed number
};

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

/// The entries that one stretch of elements gave, sorted by bucket.
struct Piece {
  Index first = 0;
  std::vector<std::uint32_t> bucket_starts;
};

}  // namespace

class FaceMatch::Matcher {
 public:
  Matcher(FaceMatch& result, const Elements& elements, Scope scope,
          std::vector<std::uint8_t> watched)
      : result_(result),
        elements_(elements),
        scope_(scope),
        lists_pairs_(!watched.empty()),
        marks_(std::move(watched)) {}

  void run() {
    const RangeList& faces = elements_.faces();
    result_.parents_ = IndexVector::filled(2 * faces.size(), plan_numbers(), -1);
    result_.twins_ = IndexVector::iota(faces.size());
    const bool faces_suffice = scope_ == Scope::skin && faces_are_the_exterior();
    if (faces_suffice) scope_ = Scope::parents;
    if (scope_ == Scope::parents && faces.size() == 0 && !lists_pairs_) return;
    if (scope_ == Scope::parents) mark_face_vertices();
    if (scope_ == Scope::neighbours)
      result_.neighbours_ = IndexVector::filled(slot_count(), Index{1} << id_bits_, -1);
    plan_buckets();
    for (round_ = 0; round_ < rounds_; ++round_) {
      deal_entries();
      match_buckets();
    }
    if (faces_suffice) take_exterior_from_faces();
    std::ranges::sort(result_.exterior_, {}, &Exterior::side);
    std::ranges::sort(result_.crowded_, {}, &Crowded::side);
    std::ranges::sort(result_.pairs_);
  }

 private:
  Index slot_count() const { return result_.first_slot(result_.slots_.count); }

  void plan_buckets() {
    const RangeList& faces = elements_.faces();
    const Index expected =
        faces.size() +
        (scope_ == Scope::parents ? 16 * std::ranges::count(marks_, 1) : slot_count());
    bucket_bits_ =
        std::min(static_cast<int>(std::bit_width(static_cast<Word>(expected >> 15))), 14);
    bucket_scale_ = (Word{1} << (scale_bits + bucket_bits_)) / (elements_.vertex_count() + 1);
    entries_.resize(slot_count() + faces.size());
    rounds_ = scope_ != Scope::parents && bucket_bits_ > 4 ? 2 : 1;
  }

  void deal_entries() {
    const RangeList& cells = elements_.cells();
    const RangeList& faces = elements_.faces();
    packed_end_ = 0;

    const Index grain = std::max(default_grain, piece_count(elements_.size(), 1024));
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
          deal(found, pieces_[piece]);
        },
        1);
  }

  void match_buckets() {
    parallel_for(Index{1} << bucket_bits_, 8, [&](Index begin, Index end) {
      Scratch scratch;
      for (Index bucket = begin + round_; bucket < end; bucket += rounds_)
        match_bucket(bucket, scratch);
      const std::lock_guard lock(mutex_);
      std::ranges::copy(scratch.exterior, std::back_inserter(result_.exterior_));
      std::ranges::copy(scratch.crowded, std::back_inserter(result_.crowded_));
      std::ranges::copy(scratch.pairs, std::back_inserter(result_.pairs_));
    });
  }

  void take_exterior_from_faces() {
    const RangeList& faces = elements_.faces();
    for (Index position = 0; position < faces.size(); ++position) {
      const Side side = result_.parent(position, 0);
      if (side && !result_.parent(position, 1) && result_.first_twin(position) == position)
        result_.exterior_.push_back({side, faces[position]});
    }
  }

  /// The entries of one bucket that have the same corners.
  struct Group {
    Entry first;
    Index second;  ///< the packed number of the second side, or -1
    Index face;    ///< the position of the first face element, or -1
  };
  struct Write {
    Index slot;
    Index side;
  };
  struct Scratch {
    Buffer<Entry> entries;
    Buffer<Write> writes;
    Buffer<std::uint32_t> table;
    Buffer<Group> groups;
    std::vector<Exterior> exterior;
    std::vector<Crowded> crowded;
    std::vector<std::pair<Side, Side>> pairs;
  };

  /// Decides how sides and faces are packed into numbers, and returns a bound on those.
  Index plan_numbers() {
    const auto [slots, most_sides] = number_sides(elements_);
    result_.slots_ = slots;
    result_.side_bits_ = static_cast<int>(std::bit_width(static_cast<Word>(most_sides - 1)));
    first_face_id_ = elements_.size() << result_.side_bits_;
    id_bits_ = static_cast<int>(
        std::bit_width(static_cast<Word>(first_face_id_ + elements_.faces().size())));
    return Index{1} << id_bits_;
  }

  /// Without storing a side: in an exclusive or, each cancels against its neighbour or its element.
  bool faces_are_the_exterior() const {
    if (elements_.faces().size() == 0 || elements_.is_polyhedral()) return false;
    std::atomic<Word> total = 0;
    for (const bool of_cells : {true, false}) {
      const Index count = (of_cells ? elements_.cells() : elements_.faces()).size();
      parallel_for(count, 1 << 12, [&](Index begin, Index end) {
        Word sum = 0;
        for (const Entry& entry : of_cells ? side_entries(begin, end) : face_entries(begin, end))
          sum ^= fold(entry.key, entry.tail >> id_bits_ ^ 0xE7037ED1A0B428DB);
        total ^= sum;
      });
    }
    return total == 0;
  }

  void mark_face_vertices() {
    marks_.resize(elements_.vertex_count());
    elements_.visit(elements_.faces(), 0, elements_.faces().size(),
                    [&](Index, const Element& face) {
                      for (Index i = 0; i < face.corner_count(); ++i) marks_[face[i]] = 1;
                    });
  }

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
    *out = {sum.key << bucket_bits_ | bucket, sum.tail << id_bits_ | id};
    const bool is_due = static_cast<Index>(bucket & (rounds_ - 1)) == round_;
    if (distinct >= elements_.cell_dimension())
      out += static_cast<int>(is_due);  // no branch to guess
  }

  void add_fixed_cell(const Element& cell, Index id, Entry*& out) const {
    if (!marks_.empty()) {
      int marked = 0;
      for (int i = 0; i < cell.info->corners; ++i) marked += marks_[cell[i]];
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

  Buffer<Entry> side_entries(Index begin, Index end) const {
    Buffer<Entry> found(result_.first_slot(end) - result_.first_slot(begin));
    Entry* out = found.data();
    std::vector<Index> nodes;
    elements_.visit(elements_.cells(), begin, end, [&](Index number, const Element& cell) {
      const Index id = number << result_.side_bits_;
      if (cell.info->is_fixed()) return add_fixed_cell(cell, id, out);
      if (cell.is_polyhedron()) elements_.prefetch_faces_after(cell);
      for (Index side = 0; side < cell.size; ++side) {
        elements_.side_nodes(cell, side, nodes);
        const auto is_marked = [&](Index vertex) { return marks_[vertex] != 0; };
        if (!marks_.empty() && !std::ranges::all_of(nodes, is_marked)) continue;
        add_entry(
            std::ssize(nodes), [&](Index i) { return corner_at(nodes[i]); }, id + side, out);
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
          face.corner_count(), [&](Index i) { return corner_at(face[i]); },
          first_face_id_ + begin++, out);
    });
    found.resize(out - found.data());
    return found;
  }

  void deal(const Buffer<Entry>& found, Piece& piece) {
    const Word mask = (Word{1} << bucket_bits_) - 1;
    std::vector<std::uint32_t> next(mask + 2);
    for (const Entry& entry : found) ++next[entry.key & mask];
    std::uint32_t total = 0;
    for (std::uint32_t& count : next) total += std::exchange(count, total);
    piece = {packed_end_.fetch_add(total), next};  // which touches the least memory
    Entry* const out = entries_.data() + piece.first;
    for (const Entry& entry : found) out[next[entry.key & mask]++] = entry;
  }

  Index id_of(const Entry& entry) const {
    return static_cast<Index>(entry.tail & ((Word{1} << id_bits_) - 1));
  }

  Index slot_of(Index id) const {
    const Side side = result_.unpack(id);
    return result_.first_slot(elements_.cells().position_of(side.cell)) + side.side;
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
      if (lists_pairs_) scratch.pairs.emplace_back(result_.unpack(first), result_.unpack(id));
    }
  }

  /// Apart from the matching, so that its scattered writes overlap in time.
  void record_neighbours(std::span<const Group> groups, Scratch& scratch) const {
    auto& writes = scratch.writes;
    writes.resize(2 * groups.size());
    Index count = 0;
    for (const Group& group : groups) {
      if (group.second < 0) continue;
      writes[count++] = {slot_of(id_of(group.first)), group.second};
      writes[count++] = {slot_of(group.second), id_of(group.first)};
    }
    result_.neighbours_.visit([&]<class T>(T* neighbours) {
      for (Index i = 0; i < count; ++i) {
        __builtin_prefetch(neighbours + writes[std::min(i + 48, count - 1)].slot, 1);
        neighbours[writes[i].slot] = static_cast<T>(writes[i].side);
      }
    });
  }

  /// Copies the entries of a bucket together. Its runs lie far apart, so the next are sent for.
  void collect_bucket(Index bucket, Buffer<Entry>& entries) const {
    const auto run_of = [&](const Piece& piece) {
      const Entry* const first = entries_.data() + piece.first;
      return std::span(first + piece.bucket_starts[bucket],
                       first + piece.bucket_starts[bucket + 1]);
    };
    std::size_t count = 0;
    for (const Piece& piece : pieces_) count += run_of(piece).size();
    entries.resize(count);
    Entry* out = entries.data();
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      const std::span ahead = run_of(pieces_[std::min(i + 2, pieces_.size() - 1)]);
      for (std::size_t k = 0; k < std::min<std::size_t>(ahead.size(), 32); k += 4)
        __builtin_prefetch(&ahead[k]);
      out = std::ranges::copy(run_of(pieces_[i]), out).out;
    }
  }

  /// Sides arrive in ascending order, and before any face element.
  void match_bucket(Index bucket, Scratch& scratch) const {
    collect_bucket(bucket, scratch.entries);
    const Word count = scratch.entries.size();
    const Word mask = std::bit_ceil(4 * count + 1) - 1;
    scratch.table.assign(mask + 1, 0);
    scratch.groups.resize(count + 1);
    std::uint32_t groups = 0;
    for (const Entry& entry : scratch.entries) {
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
    if (scope_ == Scope::neighbours)
      record_neighbours(std::span(scratch.groups).subspan(1, groups), scratch);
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
  bool lists_pairs_;
  std::vector<std::uint8_t> marks_;  ///< if not empty, only sides on these vertices are of interest
  Index first_face_id_ = 0;
  int id_bits_ = 0;
  int bucket_bits_ = 0;
  Word bucket_scale_ = 0;
  /// A large mesh has its even and odd buckets matched in turn, which halves the entries in memory.
  Index rounds_ = 1;
  Index round_ = 0;

  Buffer<Entry> entries_;
  std::atomic<Index> packed_end_ = 0;
  std::vector<Piece> pieces_;
  std::mutex mutex_;
};

FaceMatch::FaceMatch(const Elements& elements, Scope scope) {
  Matcher(*this, elements, scope, {}).run();
}

FaceMatch::FaceMatch(const Elements& elements, std::vector<std::uint8_t> watched) {
  Matcher(*this, elements, Scope::parents, std::move(watched)).run();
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
