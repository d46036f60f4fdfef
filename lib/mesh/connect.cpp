#include "cgnskit/mesh/connect.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "cgnskit/mesh/back_joins.hpp"
#include "cgnskit/mesh/face_pairs.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/join_writer.hpp"
#include "cgnskit/mesh/periodic.hpp"
#include "cgnskit/mesh/skin_coverage.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// The transform that a pair of block faces implies, anchored at index 0.
IndexTransform transform_of(const std::vector<Skin>& skins, const FacePair& pair) {
  const Skin& a = skins[pair.a.skin];
  const Skin& b = skins[pair.b.skin];
  const Block& own = a.block().value();
  const Block& other = b.block().value();
  const Index corners = a.corner_count(pair.a.face);
  const auto ends = [&](Index corner) {
    return std::pair(
        point_at(a.vertex(pair.a.face, corner), own.vertices()),
        point_at(b.vertex(pair.b.face, pair.corner_of_b(corner, corners)), other.vertices()));
  };
  IndexTransform transform;
  std::tie(transform.from, transform.to) = ends(0);
  for (const Index corner : {Index{1} % corners, corners - 1}) {
    const auto [from, to] = ends(corner);
    const auto axis = std::ranges::mismatch(from, transform.from).in1 - from.begin();
    const auto target = std::ranges::mismatch(to, transform.to).in1 - to.begin();
    if (axis == 3 || target == 3) continue;
    transform.axes[axis] = static_cast<int>((target + 1) * (from[axis] - transform.from[axis]) *
                                            (to[target] - transform.to[target]));
  }
  const int side = own.side_of(own.boundary_face(pair.a.face));
  const int other_side = other.side_of(other.boundary_face(pair.b.face));
  transform.axes[side / 2] = (other_side / 2 + 1) * (side % 2 == other_side % 2 ? -1 : 1);
  return {transform.axes, {}, transform(Ijk{})};
}

/// Turns pairs of faces into joins, and returns how many interfaces they make.
Index write_joins(const std::vector<Skin>& skins, const std::vector<FacePair>& pairs,
                  const std::optional<Affine>& motion, JoinWriter& writer) {
  using BlockKey = std::tuple<Index, Index, std::array<int, 3>, Ijk>;
  std::map<BlockKey, std::vector<Index>> windows;
  std::map<std::pair<Index, Index>, std::vector<std::pair<Index, Index>>> lists;
  const auto is_between_blocks = [&](const FacePair& pair) {
    return skins[pair.a.skin].block() && skins[pair.b.skin].block();
  };
  Buffer<IndexTransform> transforms(pairs.size());
  parallel_each(std::ssize(pairs), [&](Index i) {
    if (is_between_blocks(pairs[i])) transforms[i] = transform_of(skins, pairs[i]);
  });
  auto last = windows.end();
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const FacePair& pair = pairs[i];
    if (is_between_blocks(pair)) {
      const BlockKey key{pair.a.skin, pair.b.skin, transforms[i].axes, transforms[i].to};
      if (last == windows.end() || last->first != key) last = windows.try_emplace(key).first;
      last->second.push_back(pair.a.face);
    } else {
      auto& list = lists[{pair.a.skin, pair.b.skin}];
      for_each_node_pair(skins, pair, [&](Index a, Index b) { list.emplace_back(a, b); });
    }
  }
  Index count = std::ssize(lists);
  for (const auto& [key, faces] : windows) {
    const auto& [a, b, axes, origin] = key;
    for (const IndexRange& range : skins[a].block().value().windows(faces)) {
      writer.add(skins[a].zone(), skins[b].zone(), range, {axes, {}, origin}, motion);
      ++count;
    }
  }
  for (auto& [key, list] : lists) {
    make_set(list);
    writer.add(skins[key.first].zone(), skins[key.second].zone(), Location::Vertex, list, motion);
  }
  return count;
}

Index connect_base(const std::vector<Zone>& zones, const ConnectOptions& options,
                   Reporter& report) {
  const std::vector<Skin> skins = skins_of(zones);
  const Donors donors(root_of(zones[0].node()));
  const std::unordered_set<const Node*> chosen = [&] {
    std::unordered_set<const Node*> nodes;
    for (const Zone zone : zones) nodes.insert(&zone.node());
    return nodes;
  }();
  const auto is_replaced = [&](Join join) {
    const std::optional<Zone> donor = donors.find(join);
    return options.replace && join.kind() == JoinKind::one_to_one &&
           (!donor || chosen.contains(&donor->node()));
  };
  // What an old join covered, as far as a join that is about to go can be trusted to say.
  const auto was_joined = faces_with_joins(skins, [&](Join join) {
    return is_replaced(join) &&
           (!join.zone().is_structured() || join.points().fits(join.zone().vertex_shape()));
  });
  for (const Zone zone : zones) {
    detach_subregions(zone);
    for (Node* holder : zone.node().all("ZoneGridConnectivity_t")) {
      holder->remove_if([&](const Node& node) {
        return node.label.starts_with("GridConnectivity") &&
               is_replaced(Join(const_cast<Node&>(node)));
      });
    }
  }
  std::vector<std::vector<char>> is_joined =
      add_back_joins(skins, report, [](Join join) { return join.kind() != JoinKind::overset; });
  std::vector<std::vector<char>> is_wall;
  for (std::size_t i = 0; i < skins.size(); ++i) {
    is_wall.push_back(faces_with_bcs(skins[i]));
    for (Index face = 0; face < skins[i].size(); ++face)
      is_wall[i][face] = is_wall[i][face] != 0 && was_joined[i][face] == 0 ? 1 : 0;
  }

  JoinWriter writer;
  Index count = 0;
  std::vector<std::optional<Affine>> motions = {std::nullopt};
  motions.insert(motions.end(), options.periodic.begin(), options.periodic.end());
  for (const std::optional<Affine>& motion : motions) {
    FacePairs found = find_face_pairs(skins, is_joined, {options.tolerance, motion});
    const auto is_thin_wall = [&](const FacePair& pair) {
      return !motion && is_wall[pair.a.skin][pair.a.face] != 0 &&
             is_wall[pair.b.skin][pair.b.face] != 0;
    };
    std::erase_if(found.pairs, is_thin_wall);
    std::erase_if(found.near_misses, is_thin_wall);
    for (const FacePair& pair : found.pairs)
      is_joined[pair.a.skin][pair.a.face] = is_joined[pair.b.skin][pair.b.face] = 1;
    report_near_misses(skins, found.near_misses, report);
    count += write_joins(skins, found.pairs, motion, writer);
  }

  Index lost = 0;
  for (std::size_t i = 0; i < skins.size(); ++i) {
    for (Index face = 0; face < skins[i].size(); ++face)
      lost += was_joined[i][face] != 0 && is_joined[i][face] == 0 ? 1 : 0;
    reattach_subregions(zones[i]);
    zones[i].node().remove_if([](const Node& node) {
      return node.label == "ZoneGridConnectivity_t" && node.children().empty();
    });
  }
  if (lost > 0) {
    report.warn(fmt::format(
        "{} of the discarded joins found no partner; if they are periodic, add --periodic",
        counted(lost, "face")));
  }
  return count;
}

/// True if some join of the zones is periodic under `motion`.
bool has_join_under(const std::vector<Zone>& zones, const Affine& motion) {
  return std::ranges::any_of(zones, [&](Zone zone) {
    return std::ranges::any_of(zone.joins(), [&](Join join) {
      const std::optional<Affine> stored = join.periodic();
      return stored && same_motion(*stored, motion);
    });
  });
}

}  // namespace

void complete_joins(const std::vector<Zone>& all_zones) {
  const auto is_incomplete = [](Join join) {
    return join.kind() == JoinKind::one_to_one && !join.zone().is_structured() &&
           join.location() != Location::Vertex && !join.periodic() && !join.donor_points(1) &&
           !join.donor_cells(1);
  };
  std::vector<Zone> zones = all_zones;
  std::erase_if(zones,
                [&](Zone zone) { return std::ranges::none_of(zone.joins(), is_incomplete); });
  const std::vector<Skin> skins = skins_of(zones);
  std::vector<std::vector<char>> excluded = faces_with_joins(skins, is_incomplete);
  for (std::vector<char>& flags : excluded)
    std::ranges::for_each(flags, [](char& flag) { flag ^= 1; });
  std::map<SkinFace, Index> partner;
  for (const FacePair& pair : find_face_pairs(skins, excluded, {}).pairs) {
    partner[pair.a] = skins[pair.b.skin].exterior(pair.b.face).element;
    partner[pair.b] = skins[pair.a.skin].exterior(pair.a.face).element;
  }
  for (Index number = 0; number < std::ssize(skins); ++number) {
    for (const Join join : zones[number].joins()) {
      if (!is_incomplete(join)) continue;
      std::vector<Index> elements = join.points().flat(skins[number].element_count(), join.node());
      for (Index& element : elements)
        element =
            partner.try_emplace({number, skins[number].face_of_element(element)}, -1).first->second;
      if (std::ranges::count(elements, -1) == 0)
        join.set_donor_points(PointSet(std::move(elements)));
    }
  }
}

Index connect(const std::vector<Zone>& zones, const ConnectOptions& options, Reporter& report) {
  Index count = 0;
  for (const std::vector<Zone>& group : by_base(zones))
    count += connect_base(group, options, report);
  for (std::size_t i = 0; i < options.periodic.size(); ++i) {
    if (!has_join_under(zones, options.periodic[i])) {
      fail(
          "no face lands on another under periodic motion number {}; check it against the bounds "
          "that cgns-info shows, "
          "or give a --tolerance",
          i + 1);
    }
  }
  report.note(fmt::format("found {}", counted(count, "interface")));
  return count;
}

}  // namespace cgnskit
