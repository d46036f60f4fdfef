#include "cgnskit/mesh/smooth_pieces.hpp"

#include "cgnskit/mesh/grouping.hpp"

namespace cgnskit {

std::vector<std::vector<Index>> smooth_pieces(const std::vector<Skin>& skins,
                                              const std::vector<std::vector<Index>>& kinds,
                                              double degrees) {
  // Edges go by position, so that a piece runs on from zone to zone.
  std::vector<std::pair<std::uint64_t, Index>> edges;
  std::vector<std::pair<Vec3, Index>> faces;
  for (std::size_t number = 0; number < skins.size(); ++number) {
    const Skin& skin = skins[number];
    for (Index face = 0; face < skin.size(); ++face) {
      if (kinds[number][face] < 0) continue;
      const Index corners = skin.corner_count(face);
      for (Index i = 0; i < corners; ++i) {
        const std::uint64_t end =
            corners > 2 ? hash_of_place(skin.point(face, (i + 1) % corners)) : 0;
        edges.emplace_back(hash_of_place(skin.point(face, i)) + end, std::ssize(faces));
      }
      faces.emplace_back(skin.normal(face), kinds[number][face]);
    }
  }
  std::ranges::sort(edges);
  DisjointSets sets(std::ssize(faces));
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (std::size_t k = i + 1;
         k < std::min(edges.size(), i + 8) && edges[k].first == edges[i].first; ++k) {
      const auto& [normal, kind] = faces[edges[i].second];
      const auto& [other_normal, other_kind] = faces[edges[k].second];
      const bool both_collapsed = normal == Vec3{} && other_normal == Vec3{};
      if (kind == other_kind && (both_collapsed || dot(normal, other_normal) > cosine_of(degrees)))
        sets.unite(edges[i].second, edges[k].second);
    }
  }
  const IndexVector piece_of = std::move(sets).number().set_of;
  std::vector<std::vector<Index>> pieces = kinds;
  Index next = 0;
  for (std::vector<Index>& of_skin : pieces) {
    for (Index& piece : of_skin) piece = piece < 0 ? -1 : piece_of[next++];
  }
  return pieces;
}

}  // namespace cgnskit
