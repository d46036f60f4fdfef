#include <algorithm>

#include "cgnskit/converters/gmsh/import.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/join_writer.hpp"
#include "cgnskit/mesh/periodic.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::gmsh {
namespace {

using Pairs = std::vector<std::pair<Index, Index>>;

/// The motion that takes each original onto its copy. Old files state none, or its inverse.
std::optional<Affine> motion_of(const PeriodicLink& link, const Pairs& pairs, const Points& points,
                                double tolerance) {
  std::vector<std::pair<Vec3, Vec3>> places;
  for (const auto& [original, copy] : pairs) places.emplace_back(points[original], points[copy]);
  if (link.matrix.size() < 12) return fit_motion(places);
  Affine stated;
  for (int row = 0; row < 3; ++row) {
    const double* entries = &link.matrix[4 * static_cast<std::size_t>(row)];
    stated.rows[row] = {entries[0], entries[1], entries[2]};
    stated.shift[row] = entries[3];
  }
  if (!stated.is_rigid()) return std::nullopt;
  for (const Affine& motion : {stated, stated.inverse()}) {
    if (std::ranges::all_of(places, [&](const auto& pair) {
          return norm(motion(pair.first) - pair.second) <= tolerance;
        }))
      return motion;
  }
  return fit_motion(places);
}

}  // namespace

void add_periodic_joins(const MshFile& msh, const Placing& placing, Zone zone, Reporter& report) {
  if (msh.links.empty()) return;
  const Points points = load_points(zone);
  const double tolerance = 1e-5 * zone.grid().measure_bounds().diagonal();
  int highest = 0;
  for (const PeriodicLink& link : msh.links)
    highest = std::max(highest, std::min(link.dimension, zone.base().cell_dimension() - 1));
  std::vector<std::pair<Affine, Pairs>> interfaces;
  Index lost = 0;
  for (int dimension = 3; dimension >= 0; --dimension) {
    for (const PeriodicLink& link : msh.links) {
      if (link.dimension != dimension) continue;
      Pairs pairs;
      for (const auto& [copy, original] : link.node_tags)
        pairs.emplace_back(placing.vertex_of(msh, original), placing.vertex_of(msh, copy));
      std::erase_if(pairs, [](const auto& pair) { return pair.first < 0 || pair.second < 0; });
      const std::optional<Affine> motion = motion_of(link, pairs, points, tolerance);
      if (dimension > highest || (!motion && dimension == highest && !pairs.empty())) ++lost;
      if (!motion || dimension > highest) continue;
      const auto known = std::ranges::find_if(interfaces, [&](const auto& entry) {
        return same_motion(entry.first, *motion) || same_motion(entry.first, motion->inverse());
      });
      if (known == interfaces.end()) {
        // Links between the edges and corners of periodic faces follow from those of the faces.
        if (dimension == highest) interfaces.emplace_back(*motion, pairs);
        continue;
      }
      const bool is_reversed = !same_motion(known->first, *motion);
      for (const auto& [a, b] : pairs)
        known->second.emplace_back(is_reversed ? b : a, is_reversed ? a : b);
    }
  }
  // A link lists only some nodes of its faces, and position gives the others.
  std::vector<Skin> skins;
  const Elements elements(zone);
  skins.emplace_back(elements, FaceMatch(elements, FaceMatch::Scope::exterior),
                     Skin::Detail::geometry);
  JoinWriter writer;
  Index number = 0;
  for (auto& [motion, pairs] : interfaces) {
    for (const FacePair& faces :
         find_face_pairs(skins, {std::vector<char>(skins[0].size())}, {{}, motion}).pairs) {
      for_each_node_pair(skins, faces,
                         [&list = pairs](Index a, Index b) { list.emplace_back(a, b); });
    }
    make_set(pairs);
    const std::string name = fmt::format("periodic_{}", ++number);
    if (!pairs.empty())
      writer.add(zone, zone, Location::Vertex, pairs, motion, {name, name + "_back"});
  }
  if (lost > 0)
    report.warn(fmt::format("left out {} that no rotation or translation of a boundary describes",
                            counted(lost, "periodic link")));
}

}  // namespace cgnskit::gmsh
