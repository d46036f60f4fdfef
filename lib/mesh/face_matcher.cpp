#include "cgnskit/mesh/face_matcher.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <mutex>

#include "cgnskit/mesh/face_entries.hpp"
#include "cgnskit/mesh/side_slots.hpp"
#include "cgnskit/tree/fail.hpp"

// The entries are dealt into buckets that fit the cache, and each bucket is matched in a hash
// table.
namespace cgnskit {
namespace {

using Word = std::uint64_t;
using Entry = FaceEntry;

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
        plan_{.elements = elements, .marks = std::move(watched)} {}

  void run() {
    const RangeList& faces = elements_.faces();
    result_.parents_ = IndexVector::filled(2 * faces.size(), plan_numbers(), -1);
    result_.twins_ = IndexVector::iota(faces.size());
    const bool faces_suffice = scope_ == Scope::skin && faces.size() > 0 &&
                               !elements_.is_polyhedral() && plan_.all_pair_up();
    if (faces_suffice) scope_ = Scope::parents;
    if (scope_ == Scope::parents && faces.size() == 0 && !lists_pairs_) return;
    if (scope_ == Scope::parents) mark_face_vertices();
    if (scope_ == Scope::neighbours)
      result_.neighbours_ = IndexVector::filled(slot_count(), Index{1} << plan_.id_bits, -1);
    plan_buckets();
    for (plan_.round = 0; plan_.round < plan_.rounds; ++plan_.round) {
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
        (scope_ == Scope::parents ? 16 * std::ranges::count(plan_.marks, 1) : slot_count());
    plan_.bucket_bits =
        std::min(static_cast<int>(std::bit_width(static_cast<Word>(expected >> 15))), 14);
    entries_.resize(slot_count() + faces.size());
    // A large mesh has its even and odd buckets matched in turn, which halves the entries in
    // memory.
    plan_.rounds = scope_ != Scope::parents && plan_.bucket_bits > 4 ? 2 : 1;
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
              has_cells ? plan_.of_cells(begin, end) : plan_.of_faces(begin, end);
          deal(found, pieces_[piece]);
        },
        1);
  }

  void match_buckets() {
    parallel_for(Index{1} << plan_.bucket_bits, 8, [&](Index begin, Index end) {
      Scratch scratch;
      for (Index bucket = begin + plan_.round; bucket < end; bucket += plan_.rounds)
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
    result_.slots_ = plan_.slots = slots;
    result_.side_bits_ = plan_.side_bits =
        static_cast<int>(std::bit_width(static_cast<Word>(most_sides - 1)));
    plan_.first_face_id = elements_.size() << result_.side_bits_;
    plan_.id_bits = static_cast<int>(
        std::bit_width(static_cast<Word>(plan_.first_face_id + elements_.faces().size())));
    return Index{1} << plan_.id_bits;
  }

  void mark_face_vertices() {
    plan_.marks.resize(elements_.vertex_count());
    elements_.visit(elements_.faces(), 0, elements_.faces().size(),
                    [&](Index, const Element& face) {
                      for (Index i = 0; i < face.corner_count(); ++i) plan_.marks[face[i]] = 1;
                    });
  }

  void deal(const Buffer<Entry>& found, Piece& piece) {
    const Word mask = (Word{1} << plan_.bucket_bits) - 1;
    std::vector<std::uint32_t> next(mask + 2);
    for (const Entry& entry : found) ++next[entry.key & mask];
    std::uint32_t total = 0;
    for (std::uint32_t& count : next) total += std::exchange(count, total);
    piece = {packed_end_.fetch_add(total), next};  // which touches the least memory
    Entry* const out = entries_.data() + piece.first;
    for (const Entry& entry : found) out[next[entry.key & mask]++] = entry;
  }

  Index slot_of(Index id) const {
    const Side side = result_.unpack(id);
    return result_.first_slot(elements_.cells().position_of(side.cell)) + side.side;
  }

  void join_group(Group& group, Index id, Scratch& scratch) const {
    const Index first = plan_.id_of(group.first);
    if (id >= plan_.first_face_id) {
      const Index position = id - plan_.first_face_id;
      if (group.face < 0) group.face = position;
      result_.twins_.set(position, group.face);
      result_.parents_.set(2 * position, first < plan_.first_face_id ? first : -1);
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
      writes[count++] = {slot_of(plan_.id_of(group.first)), group.second};
      writes[count++] = {slot_of(group.second), plan_.id_of(group.first)};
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
      const Index id = plan_.id_of(entry);
      for (Word place = entry.key >> 32;; ++place) {
        std::uint32_t& known = scratch.table[place & mask];
        if (known == 0) {
          known = ++groups;
          scratch.groups[known] = {entry, -1,
                                   id >= plan_.first_face_id ? id - plan_.first_face_id : -1};
          break;
        }
        Group& group = scratch.groups[known];
        if (plan_.have_same_corners(group.first, entry)) {
          join_group(group, id, scratch);
          break;
        }
      }
    }
    if (scope_ == Scope::neighbours)
      record_neighbours(std::span(scratch.groups).subspan(1, groups), scratch);
    for (const Group& group :
         std::span(scratch.groups).subspan(1, scope_ == Scope::parents ? 0 : groups)) {
      if (group.second >= 0 || plan_.id_of(group.first) >= plan_.first_face_id) continue;
      scratch.exterior.push_back({result_.unpack(plan_.id_of(group.first)),
                                  group.face < 0 ? -1 : elements_.faces()[group.face]});
    }
  }

  FaceMatch& result_;
  const Elements& elements_;
  Scope scope_;
  bool lists_pairs_;
  FaceEntries plan_;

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

}  // namespace cgnskit
