#include "cgnskit/mesh/face_matcher.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <random>

#include "cgnskit/mesh/grouping.hpp"

namespace cgnskit {
namespace {

/// Some of the cubes of a box, with shuffled vertices, and the sides at each set of corners.
struct Cubes {
  Node root;
  Zone zone = Zone::create_unstructured(Base::create(root, "Base", 3, 3), "Zone", 216, 0);
  std::map<std::vector<Index>, std::vector<Side>> sides;
  Index count = 0;

  Cubes() {
    std::vector<Index> numbers(216);
    std::iota(numbers.begin(), numbers.end(), 1);
    std::ranges::shuffle(numbers, std::mt19937(*rc::gen::arbitrary<unsigned>()));
    const ElementInfo& cube = info_of(ElementType::HEXA_8);
    std::vector<Index> nodes;
    for (Index place = 0; place < 125; ++place) {
      if (place > 0 && *rc::gen::inRange(0, 4) == 3) continue;
      const auto [i, j, k] = point_at(place, {5, 5, 5});
      for (const auto& [x, y, z] : cube.lattice)
        nodes.push_back(numbers[flat_index({i + x, j + y, k + z}, {6, 6, 6})]);
      for (Index side = 0; side < 6; ++side) {
        std::vector<Index> corners;
        for (const int node : cube.sides[side].nodes) corners.push_back(nodes[8 * count + node]);
        make_set(corners);
        sides[corners].push_back({count, side});
      }
      ++count;
    }
    zone.node().add(Section::make("Cells", cube.type, {0, count}, Array::of(nodes)));
  }
};

RC_GTEST_PROP(FaceMatch, FindsTheExteriorWhicheverFacesHaveElements, (bool is_covered)) {
  const Cubes cubes;
  std::vector<Index> nodes;
  std::map<Side, Index> expected;
  for (const auto& [corners, sides] : cubes.sides) {
    const bool is_odd_one = !is_covered && *rc::gen::inRange(0, 100) == 7;
    const bool has_element = (sides.size() == 1) != is_odd_one;
    if (sides.size() == 1)
      expected[sides[0]] = has_element ? cubes.count + std::ssize(nodes) / 4 : -1;
    if (has_element) nodes.insert(nodes.end(), corners.begin(), corners.end());
  }
  cubes.zone.node().add(Section::make("Faces", ElementType::QUAD_4,
                                      {cubes.count, cubes.count + std::ssize(nodes) / 4},
                                      Array::of(nodes)));
  for (const auto scope : {FaceMatch::Scope::skin, FaceMatch::Scope::exterior}) {
    const FaceMatch match(Elements(cubes.zone), scope);
    std::map<Side, Index> found;
    for (const auto& [side, element] : match.exterior()) found[side] = element;
    RC_ASSERT(found == expected);
  }
}

TEST(FaceMatch, FindsEveryNeighbourInAMeshOfManyBuckets) {
  constexpr Index size = 48;
  constexpr Ijk cells = {size, size, size};
  constexpr Ijk vertices = {size + 1, size + 1, size + 1};
  std::vector<Index> numbers(volume_of(vertices));
  std::iota(numbers.begin(), numbers.end(), 1);
  std::ranges::shuffle(numbers, std::mt19937(1));
  std::vector<Index> nodes;
  for (Index cell = 0; cell < volume_of(cells); ++cell) {
    const auto [i, j, k] = point_at(cell, cells);
    for (const auto& [x, y, z] : info_of(ElementType::HEXA_8).lattice)
      nodes.push_back(numbers[flat_index({i + x, j + y, k + z}, vertices)]);
  }
  Node root;
  const Zone zone =
      Zone::create_unstructured(Base::create(root, "Base", 3, 3), "Zone", volume_of(vertices), 0);
  zone.node().add(
      Section::make("Cells", ElementType::HEXA_8, {0, volume_of(cells)}, Array::of(nodes)));

  const FaceMatch match(Elements(zone), FaceMatch::Scope::neighbours);
  EXPECT_EQ(std::ssize(match.exterior()), 6 * size * size);
  constexpr std::array<std::pair<int, int>, 6> axis_and_step = {
      {{2, -1}, {1, -1}, {0, 1}, {1, 1}, {0, -1}, {2, 1}}};
  for (Index slot = 0; slot < 6 * volume_of(cells); ++slot) {
    const auto [axis, step] = axis_and_step[slot % 6];
    Ijk next = point_at(slot / 6, cells);
    next[axis] += step;
    const bool is_inside = next[axis] >= 0 && next[axis] < size;
    ASSERT_EQ(match.neighbour(slot).cell, is_inside ? flat_index(next, cells) : -1);
  }
}

RC_GTEST_PROP(FaceMatch, ListsEveryPairOnWatchedVertices, ()) {
  const Cubes cubes;
  const auto watched =
      *rc::gen::container<std::vector<std::uint8_t>>(216, rc::gen::element<std::uint8_t>(1, 1, 0));
  const FaceMatch match(Elements(cubes.zone), watched);
  std::size_t known = 0;
  for (const auto& [corners, sides] : cubes.sides) {
    if (sides.size() < 2) continue;
    const bool is_listed = std::ranges::binary_search(match.pairs(), std::pair(sides[0], sides[1]));
    RC_ASSERT(is_listed ||
              std::ranges::any_of(corners, [&](Index v) { return watched[v - 1] == 0; }));
    known += is_listed ? 1 : 0;
  }
  RC_ASSERT(known == match.pairs().size());
}

}  // namespace
}  // namespace cgnskit
