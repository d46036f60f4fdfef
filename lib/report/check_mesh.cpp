#include <algorithm>
#include <unordered_map>

#include "cgnskit/mesh/skin_coverage.hpp"
#include "cgnskit/mesh/welds.hpp"
#include "cgnskit/report/check_cells.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

void check_coverage(const Skin& skin, Findings& findings) {
  std::vector<char> uses(skin.size());
  const auto cover = [&](const std::function<std::vector<Index>()>& faces, char use) {
    // A set that makes no sense has its finding already.
    Findings().attempt("", skin.zone().node(), [&] {
      for (const Index face : faces())
        uses[face] = uses[face] == 0                  ? use
                     : std::max(uses[face], use) == 1 ? char{3}
                                                      : std::max(uses[face], use);
    });
  };
  for (const Bc bc : skin.zone().bcs())
    cover([&] { return skin.faces_in(bc.node(), bc.location(), bc.points()); }, 1);
  for (const Join join : skin.zone().joins()) cover([&] { return faces_of_join(skin, join); }, 2);
  const auto say = [&](char use, std::string_view what) {
    const Index face = std::ranges::find(uses, use) - uses.begin();
    const std::optional<Block>& block = skin.block();
    const std::string example =
        block ? fmt::format("on {} at {}", side_name(block->side_of(block->boundary_face(face))),
                            to_string(block->boundary_face(face).point, block->rank()))
              : fmt::format("face {} of element {}", skin.exterior(face).side.side + 1,
                            skin.exterior(face).side.cell + 1);
    return fmt::format(
        "{} {}, such as {}",
        counted(std::ranges::count(uses, use), "boundary face is", "boundary faces are"), what,
        example);
  };
  if (const Index count = std::ranges::count(uses, 0); count > 0)
    findings.warning("uncovered", skin.zone().node(), say(0, "uncovered by any BC or join"), count,
                     "cgns-connect, or cgns-boundary");
  if (const Index count = std::ranges::count(uses, 3); count > 0)
    findings.warning("covered-twice", skin.zone().node(), say(3, "in several BCs"), count);
}

/// The positions of what a join lists: vertices, or the centres of faces.
std::optional<Points> places_of(const Skin& skin, Location location,
                                const std::vector<Index>& indices) {
  Points places;
  if (location == Location::Vertex) {
    std::vector<Index> vertices = indices;
    make_set(vertices);
    const Points points = read_points(
        skin.block() ? core_coordinates(skin.zone()) : skin.zone().grid().cartesian(), vertices);
    for (const Index vertex : indices)
      places.push_back(points[std::ranges::lower_bound(vertices, vertex) - vertices.begin()]);
    return places;
  }
  for (const Index number : indices) {
    const Index face =
        skin.block() || skin.zone().joins().empty() ? -1 : skin.face_of_element(number);
    if (face < 0) return std::nullopt;
    places.push_back(skin.centre(face));
  }
  return places;
}

void check_gap(Join join, const Skin& own, const Skin& donor, Findings& findings) {
  std::array<std::vector<Index>, 2> indices;
  for (const auto& [a, b] : paired_indices(join, donor.zone())) {
    indices[0].push_back(a);
    indices[1].push_back(b);
  }
  const std::optional<Points> here = places_of(own, join.location(), indices[0]);
  const std::optional<Points> there = places_of(donor, join.location(), indices[1]);
  if (!here || !there) return;
  const std::optional<Affine> motion = join.periodic();
  const double allowed = allowed_join_gap(own, faces_of_join(own, join));
  const double rounding = 4 * (motion ? std::numeric_limits<float>::epsilon()
                                      : std::max(own.rounding(), donor.rounding()));
  Index count = 0;
  std::pair<double, std::size_t> widest;
  for (std::size_t i = 0; i < here->size(); ++i) {
    const double gap = norm((motion ? (*motion)((*here)[i]) : (*here)[i]) - (*there)[i]);
    if (gap <= std::max(allowed, rounding * (norm((*here)[i]) + norm((*there)[i])))) continue;
    ++count;
    widest = std::max(widest, {gap, i});
  }
  if (count == 0) return;
  findings.error(
      "join-gap", join.node(),
      fmt::format("its two sides do not coincide at {} of {}; the widest gap is {:.3g}, at {}",
                  with_commas(count), counted(std::ssize(*here), "point"), widest.first,
                  to_string((*here)[widest.second])),
      count, "cgns-connect --replace");
}

}  // namespace

void check_mesh(const std::vector<Zone>& zones, Findings& findings) {
  std::unordered_map<const Node*, Skin> skins;
  for (const Zone zone : zones) {
    findings.attempt("elements", zone.node(), [&] {
      check_coverage(skins.emplace(&zone.node(), check_cells(zone, findings)).first->second,
                     findings);
    });
  }
  if (zones.empty()) return;
  const Donors donors(root_of(zones[0].node()));
  for (const Zone zone : zones) {
    for (const Join join : skins.contains(&zone.node()) ? zone.joins() : std::vector<Join>()) {
      const std::optional<Zone> donor = donors.find(join);
      if (join.kind() != JoinKind::one_to_one || !donor || !skins.contains(&donor->node()))
        continue;
      Findings().attempt("", join.node(), [&] {
        check_gap(join, skins.at(&zone.node()), skins.at(&donor->node()), findings);
      });
    }
  }
}

}  // namespace cgnskit
