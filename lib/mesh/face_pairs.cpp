#include "cgnskit/mesh/face_pairs.hpp"

#include <algorithm>
#include <bit>

#include "cgnskit/mesh/point_search.hpp"
#include "cgnskit/sids/lattice.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

// Most partners agree to many digits, and a hash of their rounded centres finds them. Of the faces
// left, only those near one that looks the other way go into a search tree.
namespace cgnskit {
namespace {

// As fractions of the shortest edge of the two cells.
constexpr double default_tolerance = 0.01;
constexpr double widest_rounding = 0.25;
constexpr double widest_miss = 0.45;
/// Faces that share a corner must be closer to count as a miss, or every trailing edge would.
constexpr double widest_hinged_miss = 0.1;

struct Candidate {
  Vec3 centre;
  float scale;
  std::int32_t skin;
  Index face;
  std::uint8_t looks;     ///< a bit for each of -x, +x, -y, ... that its normal has much of
  std::uint8_t opposite;  ///< the bit that a partner must have
  bool is_taken;
};

class PairFinder {
 public:
  PairFinder(const std::vector<Skin>& skins, const PairSearch& search)
      : skins_(skins), search_(search) {}

  FacePairs find(const std::vector<std::vector<char>>& excluded) {
    collect(excluded);
    if (!search_.motion) pair_by_hash();
    pair_by_search(search_.motion ? open_candidates() : facing_candidates());
    if (!std::ranges::is_sorted(result_.pairs, {}, &FacePair::a))
      std::ranges::stable_sort(result_.pairs, {}, &FacePair::a);
    return std::move(result_);
  }

 private:
  static SkinFace face_of(const Candidate& candidate) { return {candidate.skin, candidate.face}; }

  void collect(const std::vector<std::vector<char>>& excluded) {
    std::vector<Index> starts = {0};
    for (const Skin& skin : skins_) starts.push_back(starts.back() + skin.size());
    candidates_.resize(starts.back());
    parallel_for(starts.back(), default_grain, [&](Index begin, Index end) {
      auto number = std::ranges::upper_bound(starts, begin) - starts.begin() - 1;
      for (Index i = begin; i < end; ++i) {
        while (i >= starts[number + 1]) ++number;
        const Index face = i - starts[number];
        candidates_[i] = excluded[number][face] != 0 ? Candidate{{}, 0, 0, 0, 0, 0, true}
                                                     : describe(number, face);
      }
    });
  }

  Candidate describe(Index number, Index face) const {
    const Skin& skin = skins_[number];
    const Index corners = skin.corner_count(face);
    Index edges = 0;
    for (Index i = 0; i < corners; ++i) {
      edges += skin.coincide(skin.point(face, i), skin.point(face, i + 1 == corners ? 0 : i + 1))
                   ? 0
                   : 1;
    }
    const bool has_collapsed = corners > 1 && edges < skin.cell_dimension();
    const Vec3 centre = skin.centre(face);
    Candidate candidate{
        centre, static_cast<float>(skin.scale(face)), static_cast<std::int32_t>(number), face, 0xFF,
        0xFF,   has_collapsed || !is_finite(centre)};
    if (!skin.has_inside()) return candidate;
    const Vec3 area = skin.area(face);
    const double largest = std::max({std::abs(area.x), std::abs(area.y), std::abs(area.z)});
    candidate.looks = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const int bit = 2 * axis + (area[axis] > 0 ? 1 : 0);
      if (std::abs(area[axis]) >= 0.25 * largest)
        candidate.looks |= static_cast<std::uint8_t>(1 << bit);
      if (std::abs(area[axis]) == largest)
        candidate.opposite = static_cast<std::uint8_t>(1 << (bit ^ 1));
    }
    return candidate;
  }

  double tolerance_for(const Candidate& a, const Candidate& b) const {
    if (search_.tolerance) return *search_.tolerance;
    const double scale = std::min(a.scale, b.scale);
    const double rounding = 4 * std::max(skins_[a.skin].rounding(), skins_[b.skin].rounding()) *
                            (norm(a.centre) + norm(b.centre));
    return std::clamp(rounding, default_tolerance * scale, widest_rounding * scale);
  }

  /// Centres lie no further apart than corners do, but for rounding.
  double reach_of(const Candidate& candidate) const {
    return 1.01 * std::max(search_.tolerance.value_or(0), widest_miss * candidate.scale);
  }

  std::optional<FacePair> try_pair(const Candidate& a, const Candidate& b) const {
    const std::optional<FacePair> pair =
        align_faces(skins_, face_of(a), face_of(b), search_.motion);
    const Skin& skin = skins_[a.skin];
    if (!pair || skin.cell_dimension() != skins_[b.skin].cell_dimension()) return std::nullopt;
    if (!skin.has_inside()) return pair;
    const Vec3 area = search_.motion ? search_.motion->turn(skin.area(a.face)) : skin.area(a.face);
    return dot(area, skins_[b.skin].area(b.face)) < 0 ? pair : std::nullopt;
  }

  void pair_by_hash() {
    const Index count = std::ssize(candidates_);
    const IndexVector table = IndexVector::filled(
        static_cast<Index>(std::bit_ceil(2 * candidates_.size() + 1)), count, -1);
    const IndexVector partners = IndexVector::filled(count, count, -1);
    Buffer<std::uint64_t> hashes(count);
    parallel_each(count, [&](Index i) { hashes[i] = hash_of_place(candidates_[i].centre); });
    const std::uint64_t mask = table.size() - 1;
    for (Index i = 0; i < count; ++i) {
      table.prefetch(static_cast<Index>(hashes[std::min(i + 16, count - 1)] & mask));
      if (candidates_[i].is_taken) continue;
      auto place = static_cast<Index>(hashes[i] & mask);
      while (table[place] >= 0 && hashes[table[place]] != hashes[i])
        place = static_cast<Index>((place + 1) & mask);
      if (table[place] < 0) {
        table.set(place, i);
      } else {  // of three in one place, the search picks the best two
        partners.set(table[place], partners[table[place]] == -1 ? i : -2);
      }
    }
    result_.pairs = parallel_collect<FacePair>(count, [&](Index begin, Index end, auto& found) {
      for (Index i = begin; i < end; ++i) {
        if (partners[i] < 0) continue;
        Candidate& a = candidates_[i];
        Candidate& b = candidates_[partners[i]];
        const std::optional<FacePair> pair = try_pair(a, b);
        if (!pair || pair->gap > std::min(tolerance_for(a, b), widest_rounding * a.scale)) continue;
        found.push_back(*pair);
        a.is_taken = b.is_taken = true;
      }
    });
  }

  std::vector<Index> open_candidates() const {
    return parallel_select(std::ssize(candidates_),
                           [&](Index i) { return !candidates_[i].is_taken; });
  }

  std::vector<Index> facing_candidates() const {
    std::vector<Index> open = open_candidates();
    Bounds bounds;
    for (const Index i : open) bounds.add(candidates_[i].centre);
    const Index size = std::clamp<Index>(
        static_cast<Index>(std::sqrt(static_cast<double>(open.size()))) / 8, 1, 64);
    const double per_length = static_cast<double>(size) / std::max(bounds.diagonal(), 1e-300);
    const auto cell_of = [&](const Vec3& place) {
      Ijk cell{};
      for (int axis = 0; axis < 3; ++axis) {
        const double along = (place[axis] - bounds.low[axis]) * per_length;
        cell[axis] =
            along > 0 ? static_cast<Index>(std::min(along, static_cast<double>(size - 1))) : 0;
      }
      return cell;
    };
    std::vector<std::uint8_t> looks(size * size * size);
    for (const Index i : open)
      looks[flat_index(cell_of(candidates_[i].centre), {size, size, size})] |= candidates_[i].looks;
    return parallel_collect<Index>(std::ssize(open), [&](Index begin, Index end, auto& found) {
      for (const Index i : std::span(open).subspan(begin, end - begin)) {
        const Candidate& candidate = candidates_[i];
        const Vec3 reach = Vec3{1, 1, 1} * reach_of(candidate);
        const IndexRange cells{cell_of(candidate.centre - reach),
                               cell_of(candidate.centre + reach)};
        int seen = cells.first == cells.last ? looks[flat_index(cells.first, {size, size, size})]
                   : cells.size() > 27       ? 0xFF
                                             : 0;
        for (Index k = 0; cells.first != cells.last && seen != 0xFF && k < cells.size(); ++k)
          seen |= looks[flat_index(cells.point(k), {size, size, size})];
        if ((seen & candidate.opposite) != 0) found.push_back(i);
      }
    });
  }

  bool is_near_miss(const FacePair& pair, const Candidate& a, const Candidate& b) const {
    const Skin& skin = skins_[a.skin];
    const Index corners = skin.corner_count(a.face);
    double widest = widest_miss;
    for (Index i = 0; i < corners; ++i) {
      const Vec3 corner =
          search_.motion ? (*search_.motion)(skin.point(a.face, i)) : skin.point(a.face, i);
      if (norm(corner - skins_[b.skin].point(b.face, pair.corner_of_b(i, corners))) <=
          tolerance_for(a, b))
        widest = widest_hinged_miss;
    }
    return pair.gap <= widest * std::min(a.scale, b.scale);
  }

  void pair_by_search(const std::vector<Index>& open) {
    struct Offer {
      FacePair pair;
      Index a, b;
    };
    Points centres(open.size());
    for (std::size_t i = 0; i < open.size(); ++i) centres[i] = candidates_[open[i]].centre;
    const PointSearch tree(std::move(centres));
    std::vector<Offer> offers =
        parallel_collect<Offer>(std::ssize(open), [&](Index begin, Index end, auto& found) {
          for (const Index i : std::span(open).subspan(begin, end - begin)) {
            const Candidate& a = candidates_[i];
            const PointSearch::Found near =
                tree.near(search_.motion ? (*search_.motion)(a.centre) : a.centre, reach_of(a));
            for (const Index position : std::span(near.points).first(near.count)) {
              const Index other = open[position];
              if (search_.motion ? other == i : other <= i) continue;
              const std::optional<FacePair> pair = try_pair(a, candidates_[other]);
              if (pair && (pair->gap <= tolerance_for(a, candidates_[other]) ||
                           is_near_miss(*pair, a, candidates_[other]))) {
                found.push_back({*pair, i, other});
              }
            }
          }
        });
    std::ranges::stable_sort(offers, {}, [](const Offer& offer) { return offer.pair.gap; });
    for (const Offer& offer : offers) {
      Candidate& a = candidates_[offer.a];
      Candidate& b = candidates_[offer.b];
      if (a.is_taken || b.is_taken) continue;
      (offer.pair.gap <= tolerance_for(a, b) ? result_.pairs : result_.near_misses)
          .push_back(offer.pair);
      a.is_taken = b.is_taken = true;
    }
  }

  const std::vector<Skin>& skins_;
  const PairSearch& search_;
  Buffer<Candidate> candidates_;
  FacePairs result_;
};

}  // namespace

std::optional<FacePair> align_faces(const std::vector<Skin>& skins, SkinFace a, SkinFace b,
                                    const std::optional<Affine>& motion) {
  const Skin& from = skins[a.skin];
  const Skin& to = skins[b.skin];
  const auto corners = static_cast<int>(from.corner_count(a.face));
  if (corners != to.corner_count(b.face)) return std::nullopt;
  FacePair best{a, b, 0, -1, Bounds::infinity};
  for (const int step : {-1, 1}) {  // faces that look at each other run opposite ways
    for (int shift = 0; shift < corners && best.gap > 0; ++shift) {
      double squared = 0;
      for (int i = 0, corner = shift; i < corners && squared < best.gap; ++i) {
        const Vec3 apart = (motion ? (*motion)(from.point(a.face, i)) : from.point(a.face, i)) -
                           to.point(b.face, corner);
        squared = std::max(squared, dot(apart, apart));
        corner += step;
        corner = corner < 0 ? corners - 1 : corner == corners ? 0 : corner;
      }
      if (squared < best.gap) best = {a, b, shift, step, squared};
    }
  }
  best.gap = std::sqrt(best.gap);
  return best;
}

FacePairs find_face_pairs(const std::vector<Skin>& skins,
                          const std::vector<std::vector<char>>& excluded,
                          const PairSearch& search) {
  return PairFinder(skins, search).find(excluded);
}

void for_each_node_pair(const std::vector<Skin>& skins, const FacePair& pair,
                        const std::function<void(Index, Index)>& visit) {
  const Skin& a = skins[pair.a.skin];
  const Skin& b = skins[pair.b.skin];
  const Index corners = a.corner_count(pair.a.face);
  for (Index i = 0; i < corners; ++i)
    visit(a.vertex(pair.a.face, i), b.vertex(pair.b.face, pair.corner_of_b(i, corners)));
  const ElementInfo& own = a.type(pair.a.face);
  const ElementInfo& other = b.type(pair.b.face);
  if (own.order == 1 || own.order != other.order) return;
  CornerList places;
  for (Index i = 0; i < corners; ++i)
    places.push_back(static_cast<int>(pair.corner_of_b(i, corners)));
  for (Index node = corners; node < own.nodes; ++node) {
    const int twin = other.node_at(point_on(other.lattice, places, own.order, own.lattice[node]));
    if (twin >= 0) visit(a.vertex(pair.a.face, node), b.vertex(pair.b.face, twin));
  }
}

void report_near_misses(const std::vector<Skin>& skins, const std::vector<FacePair>& misses,
                        Reporter& report) {
  if (misses.empty()) return;
  const FacePair& widest = *std::ranges::max_element(misses, {}, &FacePair::gap);
  const Skin& skin = skins[widest.a.skin];
  report.warn(fmt::format(
      "{}: faces that nearly coincide but were not joined. The widest gap is {:.3g}, between {} "
      "and {} near {}; "
      "a --tolerance above that joins them",
      counted(std::ssize(misses), "near miss", "near misses"), widest.gap, skin.zone().name(),
      skins[widest.b.skin].zone().name(), to_string(skin.centre(widest.a.face))));
}

}  // namespace cgnskit
