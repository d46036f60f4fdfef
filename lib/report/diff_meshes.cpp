#include <algorithm>
#include <map>

#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/mesh/point_search.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/report/diff.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

// Each vertex of both meshes is known by the first vertex of the first mesh at its place, and each
// element by the set of those. What is left to compare are sorted lists.
namespace cgnskit {
namespace {

using Key = std::uint64_t;

struct Entry {
  Key key;
  double value;
  Index index;  ///< of the vertex or element, for an example
};

/// Sorted entries under a description such as "the patch wall".
struct List {
  Location location = Location::Vertex;
  std::string type;
  std::vector<Entry> entries;
};

class Mesh {
 public:
  explicit Mesh(const std::vector<Zone>& zones)
      : zone_(flatten(zones)),
        elements_(zone_),
        points_(load_points(zone_)),
        keys_(points_.size()) {}

  const Points& points() const { return points_; }

  void identify(const PointSearch& search, const Points& reference, double tolerance,
                Key stranger) {
    parallel_each(std::ssize(points_), [&](Index vertex) {
      const double reach = std::max(tolerance, 1e-14) * std::max(1.0, norm(points_[vertex])) * 1.75;
      const PointSearch::Found near = search.near(points_[vertex], reach);
      Index first = near.count == 0 ? -1 : near.points[0];
      if (first >= 0) {  // of several in one place, such as the sides of a thin wall, the first
        const PointSearch::Found twins = search.near(reference[first], reach);
        first = *std::min_element(twins.points.begin(), twins.points.begin() + twins.count);
      }
      const Key mixed = (first < 0 ? stranger + vertex : first + 1) * 0x9E3779B97F4A7C15;
      keys_[vertex] = (mixed ^ mixed >> 31) * 0xBF58476D1CE4E5B9 ^ mixed >> 27;
    });
  }

  std::map<std::string, List> lists() const {
    std::map<std::string, List> all;
    add(all["the cells"], Location::CellCenter, elements_.cells().numbers(), {});
    const Patches patches(zone_.base());
    for (const auto& [name, bcs] : patches.by_name())
      add_patch(all, "the patch " + name, patches.type_of(bcs.back()), bcs);
    for (Node& holder : zone_.node().children()) {
      if (holder.label != "FlowSolution_t" && holder.label != "DiscreteData_t" &&
          holder.label != "ZoneSubRegion_t")
        continue;
      const Fields fields(holder);
      for (const Node* array : fields.arrays()) {
        if (!is_real(array->data.type()) && !is_integer(array->data.type())) continue;
        add(all[fmt::format("the field {}/{} at {}", original_name(holder), array->name,
                            name_of(fields.location()))],
            fields.location(), elements_.points_of(fields),
            fields.core_of(*array).values<double>());
      }
    }
    for (auto& [name, list] : all) {
      const auto order = [](const Entry& entry) {
        return std::pair(entry.key, std::isnan(entry.value) ? Bounds::infinity : entry.value);
      };
      std::ranges::sort(list.entries, {}, order);
      if (list.location != Location::CellCenter)
        list.entries.erase(std::ranges::unique(list.entries, {}, order).begin(),
                           list.entries.end());
    }
    return all;
  }

  Vec3 place_of(Location location, Index index) const {
    return location == Location::Vertex ? points_[index]
                                        : centre_of(elements_, points_, elements_[index]);
  }

 private:
  static Zone flatten(const std::vector<Zone>& zones) {
    Reporter unheard;
    prepare(zones, unheard);
    add_boundary(zones, {{}, {}, false}, unheard);
    merge_zones(zones, {{}, {}, true}, unheard);
    return zones[0];
  }

  /// Vertices that lie on a patch's elements add nothing to it. A split leaves such ones in each
  /// part that only touches a vertex BC.
  void add_patch(std::map<std::string, List>& all, const std::string& name, const std::string& type,
                 const std::vector<Bc>& bcs) const {
    List& list = all[name];
    list.type = type;
    std::vector<Index> loose;
    for (const Bc bc : bcs) {
      if (bc.location() == Location::Vertex) {
        std::ranges::copy(bc.points().flat(elements_.vertex_count(), bc.node()),
                          std::back_inserter(loose));
      } else {
        add(list, bc.location(), bc.points().flat(elements_.size(), bc.node()), {});
      }
    }
    if (loose.empty()) return;
    std::vector<Index> covered, vertices;
    for (const Entry& entry : list.entries) {
      elements_.vertices_of(elements_[entry.index], vertices);
      covered.insert(covered.end(), vertices.begin(), vertices.end());
    }
    make_set(covered);
    std::erase_if(loose, [&](Index vertex) { return std::ranges::binary_search(covered, vertex); });
    if (!loose.empty())
      add(covered.empty() ? list : all["the vertices of " + name], Location::Vertex, loose, {});
  }

  void add(List& list, Location location, const std::vector<Index>& indices,
           const std::vector<double>& values) const {
    list.location = location;
    const std::size_t first = list.entries.size();
    list.entries.resize(first + indices.size());
    parallel_for(std::ssize(indices), default_grain, [&](Index begin, Index end) {
      std::vector<Index> vertices;
      for (Index i = begin; i < end; ++i) {
        vertices.assign(1, indices[i]);
        if (location != Location::Vertex) elements_.vertices_of(elements_[indices[i]], vertices);
        make_set(vertices);
        Key key = 0;
        for (const Index vertex : vertices) key += keys_[vertex];
        list.entries[first + i] = {key, i < std::ssize(values) ? values[i] : 0, indices[i]};
      }
    });
  }

  Zone zone_;
  Elements elements_;
  Points points_;
  std::vector<Key> keys_;
};

void compare(const std::string& name, const std::array<const List*, 2>& lists,
             const std::array<const Mesh*, 2>& meshes, double tolerance,
             std::vector<std::string>& lines) {
  if (lists[0]->type != lists[1]->type)
    lines.push_back(
        fmt::format("{}: the types are {} and {}", name, lists[0]->type, lists[1]->type));
  std::array<std::vector<Index>, 2> alone;
  std::vector<std::pair<Entry, double>> changed;
  auto a = lists[0]->entries.begin();
  auto b = lists[1]->entries.begin();
  while (a != lists[0]->entries.end() || b != lists[1]->entries.end()) {
    if (b == lists[1]->entries.end() || (a != lists[0]->entries.end() && a->key < b->key)) {
      alone[0].push_back(a++->index);
    } else if (a == lists[0]->entries.end() || b->key < a->key) {
      alone[1].push_back(b++->index);
    } else {
      if (!reals_agree(a->value, b->value, tolerance)) changed.emplace_back(*a, b->value);
      ++a;
      ++b;
    }
  }
  for (int side = 0; side < 2; ++side) {
    if (alone[side].empty()) continue;
    lines.push_back(
        fmt::format("{}: {} of {} only in the {} file, such as at {}", name,
                    with_commas(std::ssize(alone[side])),
                    with_commas(std::ssize(lists[side]->entries)), side == 0 ? "first" : "second",
                    to_string(meshes[side]->place_of(lists[side]->location, alone[side][0]))));
  }
  if (changed.empty()) return;
  const auto& [entry, other] = changed[0];
  lines.push_back(fmt::format("{}: {}, such as {} and {} at {}", name,
                              counted(std::ssize(changed), "value differs", "values differ"),
                              entry.value, other,
                              to_string(meshes[0]->place_of(lists[0]->location, entry.index))));
}

}  // namespace

std::vector<std::string> diff_meshes(Document a, Document b, double tolerance) {
  const std::vector<std::vector<Zone>> first = by_base(zones_of(a.root));
  const std::vector<std::vector<Zone>> second = by_base(zones_of(b.root));
  if (first.size() != second.size())
    return {fmt::format("the files have {} and {} bases with zones", first.size(), second.size())};
  std::vector<std::string> lines;
  for (std::size_t base = 0; base < first.size(); ++base) {
    const std::string prefix = first.size() > 1 ? first[base][0].base().name() + ": " : "";
    std::array<Mesh, 2> meshes = {Mesh(first[base]), Mesh(second[base])};
    const PointSearch search(meshes[0].points());
    for (Key side = 0; side < 2; ++side)
      meshes[side].identify(search, meshes[0].points(), tolerance, (side + 1) << 60);
    const std::array<std::map<std::string, List>, 2> lists = {meshes[0].lists(), meshes[1].lists()};
    for (int side = 0; side < 2; ++side) {
      for (const auto& [name, list] : lists[side]) {
        const auto other = lists[1 - side].find(name);
        if (other == lists[1 - side].end()) {
          lines.push_back(fmt::format("{}{}: only in the {} file", prefix, name,
                                      side == 0 ? "first" : "second"));
        } else if (side == 0) {
          compare(prefix + name, {&list, &other->second}, {meshes.data(), &meshes[1]}, tolerance,
                  lines);
        }
      }
    }
  }
  return lines;
}

}  // namespace cgnskit
