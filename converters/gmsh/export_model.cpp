#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/converters/exporting.hpp"
#include "cgnskit/converters/gmsh/element_types.hpp"
#include "cgnskit/converters/gmsh/export.hpp"
#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/boundary_elements.hpp"
#include "cgnskit/mesh/complete_elements.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/periodic.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::gmsh {
namespace {

/// The vertex lists that are groups of points: BCs without faces, and subregions without data.
std::vector<std::pair<cgnskit::View, std::string>> point_groups(Zone zone) {
  std::vector<std::pair<cgnskit::View, std::string>> groups;
  const Patches patches(zone.base());
  for (const Bc bc : zone.bcs()) {
    if (bc.location() == Location::Vertex) groups.emplace_back(bc, patches.name_of(bc));
  }
  for (const Subregion subregion : zone.subregions()) {
    if (subregion.location() == Location::Vertex && has_point_set(subregion.node()) &&
        subregion.arrays().empty()) {
      groups.emplace_back(subregion, original_name(subregion.node()));
    }
  }
  return groups;
}

/// Elements that no group needs but Gmsh does go into sections that make no group.
void mark_ungrouped_from(Zone zone, Index first) {
  for (const Section section : zone.sections()) {
    if (section.range().begin >= first) set_group_number(section.node(), ungrouped);
  }
}

class Modeller {
 public:
  Modeller(Zone zone, const WriteOptions& options) : zone_(zone), options_(options) {}

  Model build() {
    add_periodic_faces();
    add_points();
    model_.elements = std::make_shared<Elements>(zone_);
    const Elements& elements = *model_.elements;
    class_of_ = IndexVector(elements.size(), 2 * elements.size() + 1);
    const std::vector<char> is_in_bc = claim_by_lists();
    claim_by_sections(is_in_bc);
    number_groups();
    make_entities();
    return std::move(model_);
  }

 private:
  /// Elements of one class are in the same groups, and make one entity.
  struct Class {
    int dimension;
    std::vector<Index> groups;
  };
  struct Wish {
    int dimension;
    std::string name;
    std::optional<Index> number;
    auto operator<=>(const Wish&) const = default;
  };
  struct Link {
    Affine motion;
    std::array<std::vector<Index>, 2> sides;
    std::vector<std::pair<Index, Index>> vertices;
  };

  void add_periodic_faces() {
    if (std::ranges::none_of(zone_.joins(), [](Join join) { return join.periodic().has_value(); }))
      return;
    const std::vector<Skin> skins = skins_of({zone_});
    const Skin& skin = skins[0];
    std::vector<Index> elements;
    for (Index face = 0; face < skin.size(); ++face)
      elements.push_back(skin.exterior(face).element);
    NameScope names(zone_.node());
    const Index first = zone_.element_count();
    Index next = first;
    for (const PeriodicInterface& interface : periodic_interfaces(skins)) {
      Link& link = links_.emplace_back(Link{interface.motion, {}, {}});
      for (const FacePair& pair : interface.faces) {
        link.sides[0].push_back(pair.a.face);
        link.sides[1].push_back(pair.b.face);
        for_each_node_pair(skins, pair,
                           [&](Index a, Index b) { link.vertices.emplace_back(a, b); });
      }
      make_set(link.vertices);
      for (std::vector<Index>& side : link.sides) {
        append_faces(skin, "periodic", side, elements, names, next);
        for (Index& face : side) face = elements[face];
      }
    }
    mark_ungrouped_from(zone_, first);
  }

  void add_points() {
    for (const Section section : zone_.sections()) {
      if (section.type() != ElementType::NODE) continue;
      Index number = section.range().begin;
      for (const Index vertex : section.connectivity().values<Index>())
        point_elements_.emplace(vertex - 1, number++);
    }
    const Index first = zone_.element_count();
    std::vector<Index> vertices;
    for (const auto& [owner, name] : point_groups(zone_)) {
      for (const Index vertex :
           PointSet::of(owner.node(), 1).value().flat(zone_.vertex_count(), owner.node())) {
        if (point_elements_.emplace(vertex, first + std::ssize(vertices)).second)
          vertices.push_back(vertex + 1);
      }
    }
    if (vertices.empty()) return;
    NameScope names(zone_.node());
    append_section(zone_, names, "points", "", ElementType::NODE,
                   Array::of_indices(std::move(vertices)), first);
    mark_ungrouped_from(zone_, first);
  }

  Index group_for(const Wish& wish) {
    const auto [entry, is_new] = group_numbers_.try_emplace(wish, std::ssize(wishes_));
    if (is_new) wishes_.push_back(wish);
    return entry->second;
  }

  /// Moves each of `numbers` to the class that has also the group that `group_in(dimension)` gives.
  template <class Numbers, class GroupIn>
  void refine(const Numbers& numbers, Index count, const GroupIn& group_in) {
    std::map<Index, Index> successors;
    for (Index i = 0; i < count; ++i) {
      const Index old = class_of_[numbers[i]];
      const auto [entry, is_new] = successors.try_emplace(old, std::ssize(classes_));
      if (is_new) {
        Class next = classes_[old];
        const Index group = group_in(next.dimension);
        if (group >= 0 && std::ranges::count(next.groups, group) == 0) next.groups.push_back(group);
        successors.emplace(entry->second, entry->second);
        classes_.push_back(std::move(next));
      }
      class_of_.set(numbers[i], entry->second);
    }
  }

  std::vector<char> claim_by_lists() {
    const Elements& elements = *model_.elements;
    for (const Elements::Block& block : elements.blocks()) {
      const Index number = std::ssize(classes_);
      const bool is_region = block.dimension == elements.cell_dimension() &&
                             group_number(block.section.node()) != ungrouped;
      classes_.push_back({block.dimension, is_region ? std::vector{group_for(wish_of(block))}
                                                     : std::vector<Index>()});
      parallel_each(
          block.range.size(), [&](Index i) { class_of_.set(block.range.begin + i, number); },
          1 << 18);
    }
    const auto claim = [&](const std::vector<Index>& numbers, const Node& owner,
                           const std::string& name) {
      refine(numbers, std::ssize(numbers), [&](int dimension) {
        return group_for({dimension, name, group_number(owner)});
      });
    };
    std::vector<char> is_in_bc(elements.blocks().size());
    const Patches patches(zone_.base());
    for (const Bc bc : zone_.bcs()) {
      if (bc.location() == Location::Vertex) continue;
      const std::vector<Index> numbers = bc.points().flat(elements.size(), bc.node());
      claim(numbers, bc.node(), patches.name_of(bc));
      for (const Index number : numbers) is_in_bc[elements.block_of(number)] = 1;
    }
    for (const Subregion subregion : zone_.subregions()) {
      if (subregion.location() == Location::Vertex || !has_point_set(subregion.node()) ||
          !subregion.arrays().empty())
        continue;
      claim(subregion.points().value().flat(elements.size(), subregion.node()), subregion.node(),
            original_name(subregion.node()));
    }
    for (const auto& [owner, name] : point_groups(zone_)) {
      std::vector<Index> numbers =
          PointSet::of(owner.node(), 1).value().flat(zone_.vertex_count(), owner.node());
      for (Index& vertex : numbers) vertex = point_elements_.at(vertex);
      claim(numbers, owner.node(), name);
    }
    return is_in_bc;
  }

  static Wish wish_of(const Elements::Block& block) {
    return {block.dimension, group_name(block.section), group_number(block.section.node())};
  }

  void claim_by_sections(const std::vector<char>& is_in_bc) {
    const Elements& elements = *model_.elements;
    for (std::size_t number = 0; number < elements.blocks().size(); ++number) {
      const Elements::Block& block = elements.blocks()[number];
      if (block.dimension == elements.cell_dimension() || is_in_bc[number] != 0 ||
          wish_of(block).number == ungrouped)
        continue;
      refine(RangeList(block.range), block.range.size(),
             [&](int) { return group_for(wish_of(block)); });
    }
    for (const Link& link : links_) {
      for (const std::vector<Index>& side : link.sides)
        refine(side, std::ssize(side), [](int) { return Index{-1}; });
    }
    const RangeList& points = elements.of_dimension(0);
    for (Index i = 0; i < points.size(); ++i)
      refine(std::array{points[i]}, 1, [](int) { return Index{-1}; });  // an entity each
  }

  void number_groups() {
    // Gmsh numbers each dimension apart, but other readers want a number to mean one group.
    std::vector<std::optional<Index>> preferred;
    for (const Wish& wish : wishes_) preferred.push_back(wish.number);
    const Index least = options_.version_2 ? 1 : 0;  // version 2 takes 0 for no group
    const std::vector<Index> unique = assign_numbers(preferred, least);
    std::set<std::pair<int, Index>> taken;
    for (std::size_t i = 0; i < wishes_.size(); ++i) {
      const Wish& wish = wishes_[i];
      const bool keeps = wish.number && *wish.number >= least &&
                         index_type_for(*wish.number) == DataType::I4 &&
                         taken.emplace(wish.dimension, *wish.number).second;
      const Index number = keeps ? wish.number.value() : unique[i];
      model_.groups.push_back(
          {wish.dimension, wish.name == default_group_name(wish.dimension, number) ? "" : wish.name,
           number});
    }
  }

  void make_entities() {
    const Elements& elements = *model_.elements;
    const std::vector<IndexVector> members = group_by(
        elements.size(), std::ssize(classes_), elements.size(),
        [&](Index number) { return class_of_[number]; }, std::identity());
    std::vector<std::size_t> entity_of(classes_.size());
    for (int dimension = 0; dimension < 4; ++dimension) {
      Index tag = 0;
      for (std::size_t number = 0; number < classes_.size(); ++number) {
        if (classes_[number].dimension != dimension || members[number].empty()) continue;
        entity_of[number] = model_.entities.size();
        model_.entities.push_back({dimension, ++tag, {}, members[number]});
        for (const Index group : classes_[number].groups)
          model_.entities.back().groups.push_back(model_.groups[group].number);
      }
    }
    for (Link& link : links_) {
      const auto entity_at = [&](int side) {
        return &model_.entities[entity_of[class_of_[link.sides[side][0]]]];
      };
      model_.links.push_back({entity_at(1), entity_at(0), link.motion, std::move(link.vertices)});
    }
  }

  Zone zone_;
  const WriteOptions& options_;
  Model model_;
  std::vector<Link> links_;
  std::map<Index, Index> point_elements_;  ///< by vertex
  IndexVector class_of_;
  std::vector<Class> classes_;
  std::vector<Wish> wishes_;
  std::map<Wish, Index> group_numbers_;
};

}  // namespace

Model model_of(Zone zone, const WriteOptions& options, Reporter& report) {
  if (std::ranges::any_of(zone.bcs(), [](Bc bc) { return bc.location() == Location::Vertex; }) &&
      zone.base().cell_dimension() > 1) {
    add_boundary({zone}, {{}, {}, false}, report);
  }
  if (std::ranges::any_of(zone.sections(),
                          [](Section section) { return !info_of(section.type()).is_fixed(); }))
    to_separate({zone}, report);
  if (const Index grown =
          complete_elements(zone, [](ElementType type) { return type_for(type) == nullptr; });
      grown > 0) {
    report.warn(
        fmt::format("Gmsh has no types with face nodes but no interior ones, so {} got "
                    "interpolated interior nodes",
                    counted(grown, "element")));
  }
  return Modeller(zone, options).build();
}

}  // namespace cgnskit::gmsh
