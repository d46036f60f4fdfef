#include "cgnskit/mesh/welds.hpp"

#include <algorithm>
#include <unordered_map>

#include "cgnskit/mesh/skin_coverage.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

using Flags = std::vector<std::vector<char>>;

Ijk index_bounds(Zone zone, Location location) {
  if (zone.is_structured()) return zone.shape_at(location).value_or(Ijk{});
  return {location == Location::Vertex ? stored_vertex_count(zone) : zone.element_count(), 1, 1};
}

bool has_only_quadrangles(const Skin& skin) {
  for (Index face = 0; face < skin.size(); ++face) {
    if (skin.corner_count(face) != 4) return false;
  }
  return true;
}

class Welder {
 public:
  Welder(const std::vector<Skin>& skins, const MergeOptions& options)
      : skins_(skins), options_(options), donors_(root_of(skins[0].zone().node())) {
    welds_.first_vertices = {0};
    for (const Skin& skin : skins) {
      numbers_[&skin.zone().node()] = std::ssize(welds_.is_welded);
      welds_.first_vertices.push_back(welds_.first_vertices.back() +
                                      volume_of(index_bounds(skin.zone(), Location::Vertex)));
      welds_.is_welded.emplace_back(skin.size());
    }
    welds_.leaves_bcs = welds_.is_welded;
    welds_.vertices = DisjointSets(welds_.first_vertices.back());
  }

  Welds run() {
    const Flags is_stored = faces_with_joins(skins_, [&](Join join) {
      return is_closable(join) && join.kind() == JoinKind::one_to_one;
    });
    const Flags stays_open = faces_with_joins(
        skins_, [&](Join join) { return !is_closable(join) && join.kind() != JoinKind::overset; });
    FacePairs found = find_face_pairs(skins_, stays_open, {options_.tolerance, {}});
    keep_walls_apart(found, is_stored);
    keep_mismatched_apart(found.pairs);
    for (const FacePair& pair : found.pairs) weld(pair);
    close_stored_joins(is_stored);
    std::erase_if(found.near_misses, [&](const FacePair& pair) {
      return welds_.is_welded[pair.a.skin][pair.a.face] != 0;
    });
    Reporter misses;
    report_near_misses(skins_, found.near_misses, misses);
    std::ranges::copy(misses.warnings(), std::back_inserter(welds_.warnings));
    weld_collapsed_edges();
    return std::move(welds_);
  }

 private:
  Index donor_number(Join join) const {
    const std::optional<Zone> donor = donors_.find(join);
    const auto found = donor ? numbers_.find(&donor->node()) : numbers_.end();
    return found == numbers_.end() ? -1 : found->second;
  }

  bool is_closable(Join join) const {
    return join.kind() != JoinKind::overset && !join.periodic() && donor_number(join) >= 0;
  }

  void weld(const FacePair& pair) {
    for_each_node_pair(skins_, pair, [&](Index a, Index b) {
      welds_.vertices.unite(welds_.first_vertices[pair.a.skin] + a,
                            welds_.first_vertices[pair.b.skin] + b);
    });
    for (const SkinFace& side : {pair.a, pair.b}) {
      welds_.is_welded[side.skin][side.face] = 1;
      if (skins_[side.skin].block() && has_bc_[side.skin][side.face] != 0)
        welds_.touches_block_bcs = true;
    }
    welds_.faces.push_back(pair);
  }

  void keep_walls_apart(FacePairs& found, const Flags& is_stored) {
    const Patches patches(skins_[0].zone().base());
    Flags is_named = welds_.is_welded;
    for (std::size_t number = 0; number < skins_.size(); ++number) {
      has_bc_.push_back(faces_with_bcs(skins_[number]));
      for (const Bc bc : options_.weld.empty() ? std::vector<Bc>() : skins_[number].zone().bcs()) {
        if (!matches_any(options_.weld, patches.name_of(bc)) &&
            !matches_any(options_.weld, bc.name()))
          continue;
        for (const Index face : skins_[number].faces_in(bc.node(), bc.location(), bc.points()))
          is_named[number][face] = 1;
      }
    }
    const auto count_of_sides = [](const Flags& flags, const FacePair& pair) {
      return flags[pair.a.skin][pair.a.face] + flags[pair.b.skin][pair.b.face];
    };
    const auto is_wall = [&](const FacePair& pair) {
      return count_of_sides(has_bc_, pair) > 0 && count_of_sides(is_stored, pair) == 0 &&
             count_of_sides(is_named, pair) == 0;
    };
    const auto one_sided = std::ranges::count_if(found.pairs, [&](const FacePair& pair) {
      return is_wall(pair) && count_of_sides(has_bc_, pair) == 1;
    });
    if (one_sided > 0) {
      welds_.warnings.push_back(
          fmt::format("left {} apart that coincide but have a BC on one side; name its patch with "
                      "--weld to join them",
                      counted(one_sided, "pair of faces", "pairs of faces")));
    }
    std::erase_if(found.pairs, is_wall);
    std::erase_if(found.near_misses, is_wall);
    for (const FacePair& pair : found.pairs) {
      if (count_of_sides(is_named, pair) > 0)
        welds_.leaves_bcs[pair.a.skin][pair.a.face] = welds_.leaves_bcs[pair.b.skin][pair.b.face] =
            1;
    }
  }

  /// A mismatched interface closes if all its faces match after all, and otherwise nowhere.
  void keep_mismatched_apart(std::vector<FacePair>& pairs) {
    Flags is_paired = welds_.is_welded;
    for (const FacePair& pair : pairs)
      is_paired[pair.a.skin][pair.a.face] = is_paired[pair.b.skin][pair.b.face] = 1;
    const Flags is_open = faces_with_joins(skins_, [&](Join join) {
      if (join.kind() != JoinKind::mismatched || !is_closable(join)) return false;
      const Index number = numbers_.at(&join.zone().node());
      const std::vector<Index> faces = faces_of_join(skins_[number], join);
      if (faces.empty() ||
          std::ranges::any_of(faces, [&](Index face) { return is_paired[number][face] == 0; }))
        return true;
      welds_.closed.push_back(join);
      return false;
    });
    std::erase_if(pairs, [&](const FacePair& pair) {
      return is_open[pair.a.skin][pair.a.face] + is_open[pair.b.skin][pair.b.face] > 0;
    });
  }

  void refuse(Join join, const std::string& cause) {
    if (!options_.tolerates_bad_joins) fail(join.node(), "{}", cause);
    open_joins_.push_back(join.node().path() + ": " + cause);
  }

  /// Unites the vertices that a join pairs and position has not; returns the widest gap among them.
  std::optional<double> close_vertices(Join join, Index own, Index other,
                                       const std::vector<Index>& faces) {
    std::vector<std::pair<Index, Index>> pairs = paired_indices(join, skins_[other].zone());
    std::erase_if(pairs, [&](const auto& pair) {
      return welds_.vertices.find(welds_.first_vertices[own] + pair.first) ==
             welds_.vertices.find(welds_.first_vertices[other] + pair.second);
    });
    if (pairs.empty()) return 0;
    std::array<std::vector<Index>, 2> vertices;
    for (const auto& [a, b] : pairs) {
      vertices[0].push_back(a);
      vertices[1].push_back(b);
    }
    std::array<Points, 2> points;
    for (int side = 0; side < 2; ++side) {
      make_set(vertices[side]);
      points[side] =
          read_points(core_coordinates(skins_[side == 0 ? own : other].zone()), vertices[side]);
    }
    const auto point = [&](int side, Index vertex) {
      return points[side]
                   [std::ranges::lower_bound(vertices[side], vertex) - vertices[side].begin()];
    };
    const double allowed = allowed_gap(own, faces);
    double widest = 0;
    for (const auto& [a, b] : pairs) {
      const double gap = norm(point(0, a) - point(1, b));
      widest = std::max(widest, gap);
      if (gap <= std::max(allowed, 4 * skins_[own].rounding() * norm(point(0, a)))) continue;
      refuse(join, fmt::format("its two sides do not coincide: the vertex at {} lies {:.3g} from "
                               "its partner. Find the joins anew with "
                               "cgns-connect --replace, or give a --tolerance",
                               to_string(point(0, a)), gap));
      return std::nullopt;
    }
    for (const auto& [a, b] : pairs)
      welds_.vertices.unite(welds_.first_vertices[own] + a, welds_.first_vertices[other] + b);
    return widest;
  }

  double allowed_gap(Index number, const std::vector<Index>& faces) const {
    return options_.tolerance.value_or(allowed_join_gap(skins_[number], faces));
  }

  void close_stored_joins(const Flags& is_stored) {
    std::vector<std::pair<Join, std::vector<Index>>> by_faces;
    double widest = 0;
    for (Index own = 0; own < std::ssize(skins_); ++own) {
      for (const Join join : skins_[own].zone().joins()) {
        if (!donors_.find(join))
          refuse(join,
                 fmt::format(
                     "its donor zone '{}' is missing; name its file too, or remove the join with "
                     "cgns-connect --replace",
                     join.donor_name()));
        if (join.kind() != JoinKind::one_to_one || !is_closable(join)) continue;
        std::vector<Index> faces = faces_of_join(skins_[own], join);
        const Index other = donor_number(join);
        if (join.location() != Location::Vertex ||
            !(join.has_transform() || join.donor_points(skins_[other].zone().rank()))) {
          std::erase_if(faces, [&](Index face) { return welds_.is_welded[own][face] != 0; });
          if (!faces.empty()) widest = std::max(widest, allowed_gap(own, faces));
          by_faces.emplace_back(join, std::move(faces));
        } else if (const std::optional<double> gap = close_vertices(join, own, other, faces)) {
          widest = std::max(widest, *gap);
          welds_.closed.push_back(join);
        }
      }
    }
    if (widest > 0) {  // their faces are still to be paired
      Flags excluded = welds_.is_welded;
      for (std::size_t number = 0; number < skins_.size(); ++number) {
        for (std::size_t face = 0; face < excluded[number].size(); ++face)
          excluded[number][face] |= is_stored[number][face] == 0 ? char{1} : char{0};
      }
      for (const FacePair& pair : find_face_pairs(skins_, excluded, {1.001 * widest, {}}).pairs) {
        const auto is_united = [&] {
          bool all = true;
          for_each_node_pair(skins_, pair, [&](Index a, Index b) {
            all = all && welds_.vertices.find(welds_.first_vertices[pair.a.skin] + a) ==
                             welds_.vertices.find(welds_.first_vertices[pair.b.skin] + b);
          });
          return all;
        };
        if (pair.gap < 0.45 * skins_[pair.a.skin].scale(pair.a.face) || is_united()) weld(pair);
      }
    }
    for (const auto& [join, faces] : by_faces) {
      const Index own = numbers_.at(&join.zone().node());
      const auto open =
          std::ranges::find_if(faces, [&](Index face) { return welds_.is_welded[own][face] == 0; });
      if (open == faces.end()) {
        welds_.closed.push_back(join);
      } else {
        refuse(
            join,
            fmt::format("its two sides do not coincide: no face of the donor lies on the one at {}",
                        to_string(skins_[own].centre(*open))));
      }
    }
    if (!open_joins_.empty())
      welds_.warnings.push_back(fmt::format(
          "left {} open, such as {}", counted(std::ssize(open_joins_), "join"), open_joins_[0]));
  }

  void weld_collapsed_edges() {
    for (std::size_t number = 0; number < skins_.size(); ++number) {
      const Skin& skin = skins_[number];
      // Polygons count only if they may be a block's. A cut-cell mesh has slivers that must stay.
      const bool welds_polygons = !skin.block() && has_only_quadrangles(skin);
      const auto edges = parallel_collect<std::pair<Index, Index>>(
          skin.size(), [&](Index begin, Index end, auto& found) {
            for (Index face = begin; face < end; ++face) {
              const ElementInfo& type = skin.type(face);
              const Index corners = (type.is_fixed() ? type.order == 1 : welds_polygons)
                                        ? skin.corner_count(face)
                                        : 0;
              for (Index i = 0, before = corners - 1; corners > 1 && i < corners; before = i++) {
                if (skin.coincide(skin.point(face, i), skin.point(face, before)))
                  found.emplace_back(skin.vertex(face, i), skin.vertex(face, before));
              }
            }
          });
      for (const auto& [a, b] : edges)
        welds_.vertices.unite(welds_.first_vertices[number] + a, welds_.first_vertices[number] + b);
      welds_.has_collapsed_edges = welds_.has_collapsed_edges || !edges.empty();
    }
  }

  const std::vector<Skin>& skins_;
  const MergeOptions& options_;
  Donors donors_;
  std::unordered_map<const Node*, Index> numbers_;
  Flags has_bc_;
  std::vector<std::string> open_joins_;
  Welds welds_;
};

}  // namespace

std::vector<std::pair<Index, Index>> paired_indices(Join join, Zone donor) {
  const std::optional<PointSet> theirs = join.donor_points(donor.rank());
  if (!theirs) return {};
  const std::vector<Index> own =
      join.points().flat(index_bounds(join.zone(), join.location()), join.node());
  const std::vector<Index> other = theirs->flat(index_bounds(donor, join.location()), join.node());
  if (own.size() != other.size())
    fail(join.node(), "pairs {} with {} of its donor", counted(std::ssize(own), "point"),
         with_commas(std::ssize(other)));
  std::vector<std::pair<Index, Index>> pairs(own.size());
  for (std::size_t i = 0; i < own.size(); ++i) pairs[i] = {own[i], other[i]};
  return pairs;
}

double allowed_join_gap(const Skin& skin, const std::vector<Index>& faces) {
  double total = faces.empty() && skin.size() > 0 ? skin.scale(0) : 0;
  for (const Index face : faces) total += skin.scale(face);
  return 0.1 * total / static_cast<double>(std::max<std::size_t>(faces.size(), 1));
}

Welds find_welds(const std::vector<Skin>& skins, const MergeOptions& options) {
  return Welder(skins, options).run();
}

}  // namespace cgnskit
