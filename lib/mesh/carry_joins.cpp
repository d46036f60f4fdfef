#include <algorithm>
#include <map>
#include <numeric>

#include "cgnskit/mesh/carrier.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

const Node* donor_list_of(Join join) {
  for (const char* name : {"PointListDonor", "PointRangeDonor", "CellListDonor"}) {
    if (const Node* list = join.node().find(name)) return list;
  }
  return nullptr;
}

std::vector<Index> positions_of(const Share& share) {
  if (share.positions) return share.positions->values<Index>();
  std::vector<Index> all(share.points.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// The pieces of a zone that stays a block; the whole of it, unchanged, if it does not move.
std::span<const BlockPiece> pieces_of(const Move* move) {
  constexpr Index far = Index{1} << 57;
  static const BlockPiece everything{{{-far, -far, -far}, {far, far, far}}, {}, {1, 1, 1}};
  return move == nullptr || move->pieces().empty() ? std::span(&everything, 1) : move->pieces();
}

bool stays_structured(const Move* move) {
  return move == nullptr || Zone(const_cast<Node&>(move->parts[0])).is_structured();
}

/// The image of `range`, running along each new axis the way that `range` does along the old one.
IndexRange image_of(const IndexRange& range, const BlockPiece& piece) {
  IndexRange image{piece(range.first), piece(range.last)};
  for (const int to : piece.transform.axes) {
    if (to < 0) std::swap(image.first[-to - 1], image.last[-to - 1]);
  }
  return image;
}

}  // namespace

const Move* Carrier::move_of_donor(Join join) const {
  const std::optional<Zone> donor = donors_.find(join);
  const auto found = donor ? by_zone_.find(&donor->node()) : by_zone_.end();
  return found == by_zone_.end() ? nullptr : found->second;
}

std::vector<Carrier::Fragment> Carrier::fragments_of(Join join, const Move& move,
                                                     const Move* donor_move) {
  std::vector<Fragment> fragments;
  const PointSet points = join.points();
  if (join.has_transform() && move.zone.is_structured() && stays_structured(&move) &&
      stays_structured(donor_move)) {
    const IndexTransform to_donor = join.transform();
    const std::span<const BlockPiece> donor_pieces = pieces_of(donor_move);
    for (const Share& share : move.share(join.node(), Location::Vertex, points)) {
      const BlockPiece& piece = pieces_of(&move)[share.part];
      const IndexRange reach = to_donor(*piece.clip(*points.range()));
      for (const Index part :
           donor_move == nullptr ? std::vector<Index>{0} : donor_move->parts_touching(reach)) {
        const std::optional<IndexRange> theirs = donor_pieces[part].clip(reach);
        if (!theirs) continue;
        const IndexRange own = to_donor.inverse()(*theirs);
        IndexTransform transform =
            piece.transform.inverse().then(to_donor).then(donor_pieces[part].transform);
        transform.from = piece(own.first);
        transform.to = donor_pieces[part](theirs->first);
        if (transform(piece(own.last)) != donor_pieces[part](theirs->last)) {
          fail(join.node(), "its two sides would no longer have the same size");
        }
        fragments.push_back(
            {{share.part, Location::Vertex, {image_of(own, piece), points.rank()}, {}},
             part,
             {},
             transform});
      }
    }
    return fragments;
  }

  const std::vector<Share> shares = move.share(join.node(), join.location(), points);
  const Node* list = donor_list_of(join);
  if (list == nullptr) {
    if (donor_move != nullptr && donor_move->parts.size() > 1)
      unaimed_.push_back(join.node().path());
    for (const Share& share : shares) fragments.push_back({share, 0, {}, {}});
    return fragments;
  }
  const std::optional<Zone> donor = donors_.find(join);
  const Shape& stored = list->data.shape();
  const int rank = donor                ? donor->rank()
                   : stored.size() == 2 ? static_cast<int>(std::clamp<Index>(stored[0], 1, 3))
                                        : 1;
  const bool lists_cells = list->name == "CellListDonor";
  const PointSet theirs = *(lists_cells ? join.donor_cells(rank) : join.donor_points(rank));
  if (theirs.size() != points.size()) {
    fail(join.node(), "pairs {} with {} of its donor", counted(points.size(), "point"),
         with_commas(theirs.size()));
  }
  const Location location = lists_cells ? Location::CellCenter : join.location();
  const std::vector<Share> donor_shares = donor_move == nullptr
                                              ? std::vector<Share>{{0, location, theirs, {}}}
                                              : donor_move->share(*list, location, theirs);
  std::vector<std::array<Index, 3>>
      by_position;  // the old position, the donor's share, the entry there
  for (Index number = 0; number < std::ssize(donor_shares); ++number) {
    Index entry = 0;
    for (const Index position : positions_of(donor_shares[number]))
      by_position.push_back({position, number, entry++});
  }
  std::ranges::sort(by_position);
  const bool merges = move.merges || (donor_move != nullptr && donor_move->merges);
  for (const Share& share : shares) {
    std::map<Index, std::pair<std::vector<Index>, std::vector<Index>>> entries;
    std::set<std::pair<Ijk, Ijk>> seen;
    const std::vector<Index> positions = positions_of(share);
    for (Index entry = 0; entry < std::ssize(positions); ++entry) {
      for (const auto& [position, number, donor_entry] : std::ranges::equal_range(
               by_position, positions[entry], {}, [](const auto& row) { return row[0]; })) {
        if (merges &&
            !seen.emplace(share.points.point(entry), donor_shares[number].points.point(donor_entry))
                 .second)
          continue;
        entries[number].first.push_back(entry);
        entries[number].second.push_back(donor_entry);
      }
    }
    for (const auto& [number, kept] : entries) {
      const bool is_whole = kept.first.size() == positions.size() && !join.has_transform();
      fragments.push_back({is_whole ? share : subset_of(share, kept.first),
                           donor_shares[number].part,
                           subset_of(donor_shares[number], kept.second).points,
                           {}});
    }
  }
  return fragments;
}

Join Carrier::write_fragment(Join join, const Move& move, const Move* donor_move,
                             const Fragment& fragment, Extent extent, const Target& target) {
  Node& node = target.node->add(join.node().shell());
  carry_children(join.node(), move, {{target.part, &node, fragment.own.positions, {}}},
                 fragment.transform ? Extent() : extent);
  const Join copy(node);
  if (donor_move != nullptr) {
    const std::string& donor = donor_move->parts[fragment.donor_part].name;
    if (donor != donor_move->zone.name())
      copy.set_donor_name(donor_reference(move.zone, donor_move->zone.base(), donor));
  }
  if (fragment.transform) {
    copy.set_transform(*fragment.own.points.range(), *fragment.transform);
    return copy;
  }
  if (join.has_transform()) {
    node.label = "GridConnectivity_t";
    node.remove("Transform");
    node.add("GridConnectivityType", "GridConnectivityType_t", Array::of_text("Abutting1to1"));
  }
  fragment.own.points.write(node);
  // The standard has joins at FaceCenter in 2-D too, and the CGNS library opens no other.
  const bool became_edges =
      fragment.own.location == Location::EdgeCenter && join.location() != Location::EdgeCenter;
  set_location(node, became_edges ? Location::FaceCenter : fragment.own.location);
  if (!fragment.donor_points) return copy;
  if (donor_list_of(join)->name == "CellListDonor") {
    node.set(fragment.donor_points->to_node("CellListDonor"));
  } else {
    copy.set_donor_points(*fragment.donor_points);
  }
  return copy;
}

std::string Carrier::claim_join_name(Join join, Index part) {
  const Node* holder = join.node().parent();
  if (join_names_.holder != holder) join_names_ = {holder, NameScope(*holder), {}};
  return join_names_.by_part.try_emplace(part, NameScope::within(join_names_.old))
      .first->second.claim(join.name());
}

void Carrier::carry_join(Join join, const Move& move, const Targets& targets) {
  const Move* donor_move = move_of_donor(join);
  if (donor_move == nullptr && !by_zone_.contains(&move.zone.node())) {
    targets[0].node->add(join.node());
    return;
  }
  const std::vector<Fragment> fragments = fragments_of(join, move, donor_move);
  const Extent extent{join.points().size(), join.location()};
  if (fragments.empty() && extent.length > 0) vanished_.push_back(join.node().path());
  Index last_part = -1;
  for (const Fragment& fragment : fragments) {
    const Index part = fragment.own.part;
    const Join copy =
        write_fragment(join, move, donor_move, fragment, extent, *target_of(targets, part));
    if (std::exchange(last_part, part) == part)  // the first in each part keeps the name
      set_names(copy.node(), claim_join_name(join, part), original_name(join.node()));
  }
}

}  // namespace cgnskit
