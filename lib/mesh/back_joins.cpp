#include "cgnskit/mesh/back_joins.hpp"

#include <algorithm>
#include <unordered_map>

#include "cgnskit/mesh/skin_coverage.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// The donor's side of a join, if the join gives it in full and within bounds.
std::optional<PointSet> donor_side(Join join, const Skin& donor) {
  const Zone zone = donor.zone();
  const Node* range = join.node().find("PointRangeDonor");
  if (join.has_transform() && (range == nullptr || !donor.block() || !join.zone().is_structured()))
    return std::nullopt;
  const std::optional<PointSet> theirs = join.has_transform()
                                             ? PointSet(IndexRange::read(*range), zone.rank())
                                             : join.donor_points(zone.rank());
  const bool at_vertices = join.location() == Location::Vertex;
  if (!theirs || theirs->size() != join.points().size() || (donor.block() && !at_vertices))
    return std::nullopt;
  return theirs->fits(at_vertices ? zone.vertex_shape() : Ijk{donor.element_count(), 1, 1})
             ? theirs
             : std::nullopt;
}

bool lacks_back_join(Join join, const PointSet& theirs, const Skin& donor,
                     const std::vector<char>& is_joined) {
  const std::vector<Index> faces = donor.faces_in(join.node(), join.location(), theirs);
  if (faces.empty() || std::ranges::any_of(faces, [&](Index face) { return is_joined[face] != 0; }))
    return false;
  const std::vector<char> has_bc = faces_with_bcs(donor);
  return std::ranges::any_of(faces, [&](Index face) { return has_bc[face] == 0; });
}

void write_back_join(Join join, const PointSet& theirs, Zone donor) {
  const std::string name = NameScope(donor.join_parent()).claim(join.name());
  const std::string own = join.zone().name();
  const Join back =
      join.has_transform()
          ? Join::create(donor, name, own, theirs.range().value().ascending(),
                         join.transform().inverse())
          : Join::create(donor, name, own, JoinKind::one_to_one, join.location(), theirs);
  if (!join.has_transform()) back.set_donor_points(join.points());
  if (const std::optional<Affine> motion = join.periodic()) back.set_periodic(motion->inverse());
}

}  // namespace

std::vector<std::vector<char>> add_back_joins(const std::vector<Skin>& skins, Reporter& report,
                                              const std::function<bool(Join)>& counts) {
  std::vector<std::vector<char>> is_joined = faces_with_joins(skins, counts);
  std::unordered_map<const Node*, std::size_t> open_skins;
  for (std::size_t number = 0; number < skins.size(); ++number) {
    if (std::ranges::count(is_joined[number], 0) > 0)
      open_skins[&skins[number].zone().node()] = number;
  }
  if (open_skins.empty()) return is_joined;
  const Donors donors(root_of(skins[0].zone().node()));
  Index added = 0;
  for (const Skin& skin : skins) {
    for (const Join join : skin.zone().joins()) {
      const std::optional<Zone> donor = donors.find(join);
      const auto found = donor ? open_skins.find(&donor->node()) : open_skins.end();
      if (found == open_skins.end() || join.kind() != JoinKind::one_to_one ||
          join.location() == Location::CellCenter)
        continue;
      const Skin& other = skins[found->second];
      const std::optional<PointSet> theirs = donor_side(join, other);
      if (!theirs || !lacks_back_join(join, *theirs, other, is_joined[found->second])) continue;
      write_back_join(join, *theirs, other.zone());
      ++added;
    }
  }
  if (added == 0) return is_joined;
  report.note(fmt::format("wrote the missing side of {}", counted(added, "join")));
  return faces_with_joins(skins, counts);
}

}  // namespace cgnskit
