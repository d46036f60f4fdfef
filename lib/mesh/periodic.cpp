#include "cgnskit/mesh/periodic.hpp"

#include <algorithm>

#include "cgnskit/mesh/skin_coverage.hpp"

namespace cgnskit {
namespace {

using PointPairs = std::vector<std::pair<Vec3, Vec3>>;

/// Takes the axes to a frame along `along`, with `beside` in its first plane.
Affine frame_of(const Vec3& along, const Vec3& beside) {
  const Vec3 normal = unit(cross(along, beside));
  return Affine{{unit(along), cross(normal, unit(along)), normal}, {}}.inverse();
}

bool fits(const Affine& motion, const PointPairs& pairs, double tolerance) {
  return std::ranges::all_of(
      pairs, [&](const auto& pair) { return norm(motion(pair.first) - pair.second) <= tolerance; });
}

}  // namespace

bool same_motion(const Affine& a, const Affine& b) {
  return norm(a.rows[0] - b.rows[0]) + norm(a.rows[1] - b.rows[1]) < 1e-5 &&
         norm(a.shift - b.shift) <= 1e-5 * std::max(norm(a.shift), norm(b.shift)) + 1e-12;
}

std::optional<Affine> fit_motion(const PointPairs& pairs) {
  if (pairs.empty()) return std::nullopt;
  const auto [from, to] = pairs[0];
  const auto far = std::ranges::max(
      pairs, {}, [&, origin = from](const auto& pair) { return norm(pair.first - origin); });
  const Vec3 along = far.first - from;
  const double tolerance = 1e-5 * std::max(norm(along), norm(to - from));
  if (const Affine shift = Affine::translation(to - from); fits(shift, pairs, tolerance))
    return shift;
  const auto wide = std::ranges::max(pairs, {}, [&, origin = from](const auto& pair) {
    return norm(cross(along, pair.first - origin));
  });
  // Points in one line can only be those of a plane mesh, which turns about z.
  const bool is_line = norm(cross(along, wide.first - from)) <= tolerance * norm(along) ||
                       std::ranges::all_of(pairs, [](const auto& pair) {
                         return pair.first.z == 0 && pair.second.z == 0;
                       });
  const Vec3 up{0, 0, 1};
  Affine motion = frame_of(along, is_line ? up : wide.first - from)
                      .inverse()
                      .then(frame_of(far.second - to, is_line ? up : wide.second - to));
  motion.shift = to - motion.turn(from);
  if (norm(motion.shift) < 1e-7 * tolerance) motion.shift = {};
  return fits(motion, pairs, tolerance) ? std::optional(motion) : std::nullopt;
}

std::vector<PeriodicInterface> periodic_interfaces(const std::vector<Skin>& skins) {
  const Skin& skin = skins.at(0);
  std::vector<PeriodicInterface> interfaces;
  for (const Join join : skin.zone().joins()) {
    const std::optional<Affine> motion = join.periodic();
    if (!motion) continue;
    const auto is_known = [&](const PeriodicInterface& known) {
      return same_motion(known.motion, *motion) || same_motion(known.motion, motion->inverse());
    };
    if (std::ranges::none_of(interfaces, is_known)) interfaces.push_back({*motion, {}});
  }
  std::vector<std::vector<char>> excluded =
      faces_with_joins(skins, [](Join join) { return join.periodic().has_value(); });
  Bounds bounds;
  for (Index face = 0; face < skin.size(); ++face) {
    excluded[0][face] ^= 1;
    bounds.add(skin.point(face, 0));
  }
  const double tolerance = 1e-5 * (bounds.diagonal() + norm(bounds.low));
  for (PeriodicInterface& interface : interfaces) {
    interface.faces = find_face_pairs(skins, excluded, {tolerance, interface.motion}).pairs;
    PointPairs corners;
    for (const FacePair& pair : interface.faces) {
      const Index count = skin.corner_count(pair.a.face);
      for (Index i = 0; i < count; ++i)
        corners.emplace_back(skin.point(pair.a.face, i),
                             skin.point(pair.b.face, pair.corner_of_b(i, count)));
      excluded[0][pair.a.face] = excluded[0][pair.b.face] = 1;
    }
    const std::optional<Affine> fitted = fit_motion(corners);
    if (fitted && same_motion({fitted->rows, {}}, {interface.motion.rows, {}}))
      interface.motion = *fitted;
  }
  std::erase_if(interfaces,
                [](const PeriodicInterface& interface) { return interface.faces.empty(); });
  return interfaces;
}

}  // namespace cgnskit
