#include "cgnskit/mesh/skin_coverage.hpp"

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/sids/donors.hpp"

namespace cgnskit {

std::vector<char> faces_with_bcs(const Skin& skin) {
  std::vector<char> covered(skin.size());
  for (const Bc bc : skin.zone().bcs()) {
    for (const Index face : skin.faces_in(bc.node(), bc.location(), bc.points())) covered[face] = 1;
  }
  return covered;
}

std::vector<Index> faces_of_join(const Skin& skin, Join join) {
  std::vector<Index> faces = skin.faces_in(join.node(), join.location(), join.points());
  if (join.location() != Location::CellCenter || skin.block() || !faces.empty()) return faces;
  // It lists the cells along the interface.
  std::vector<Index> cells = join.points().flat(skin.element_count(), join.node());
  make_set(cells);
  const std::vector<char> has_bc = faces_with_bcs(skin);
  return parallel_select(skin.size(), [&](Index face) {
    return has_bc[face] == 0 && std::ranges::binary_search(cells, skin.exterior(face).side.cell);
  });
}

std::vector<std::vector<char>> faces_with_joins(const std::vector<Skin>& skins,
                                                const std::function<bool(Join)>& counts) {
  std::vector<std::vector<char>> covered;
  if (skins.empty()) return covered;
  const Donors donors(root_of(skins[0].zone().node()));
  std::unordered_map<const Node*, const Skin*> by_zone;
  for (const Skin& skin : skins) by_zone[&skin.zone().node()] = &skin;
  for (const Skin& skin : skins) {
    covered.emplace_back(skin.size());
    for (const Join join : skin.zone().joins()) {
      if (counts && !counts(join)) continue;
      std::vector<Index> faces = faces_of_join(skin, join);
      if (faces.empty()) continue;
      const PointSet points = join.points();
      const std::optional<Zone> donor = donors.find(join);
      const Skin* other =
          donor && by_zone.contains(&donor->node()) ? by_zone[&donor->node()] : nullptr;
      const bool is_checkable = other != nullptr && !skin.block() && !other->block() &&
                                join.location() == Location::Vertex;
      const std::optional<PointSet> theirs =
          is_checkable && join.kind() == JoinKind::one_to_one ? join.donor_points(1) : std::nullopt;
      if (theirs && theirs->size() == points.size()) {
        std::unordered_map<Index, Index> partner;
        for (Index i = 0; i < points.size(); ++i)
          partner.emplace(points.point(i)[0], theirs->point(i)[0]);
        std::vector<Index> corners;
        std::erase_if(faces, [&](Index face) {
          corners.clear();
          for (Index i = 0; i < skin.corner_count(face); ++i)
            corners.push_back(partner[skin.vertex(face, i)]);
          make_set(corners);
          return other->faces_within(corners).empty();
        });
      }
      for (const Index face : faces) covered.back()[face] = 1;
    }
  }
  return covered;
}

}  // namespace cgnskit
