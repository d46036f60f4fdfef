#include "cgnskit/mesh/renumber.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/section_builder.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

std::shared_ptr<const Mapping> make_mapping(Renumbering plan) {
  const auto mapping = std::make_shared<Mapping>();
  Elements& elements = *plan.elements;
  std::vector<std::vector<IndexVector>> element_origins;
  std::vector<std::vector<IndexVector>> vertex_origins;
  std::vector<char> is_streamed_block(elements.blocks().size());
  bool reads_elements = false;
  for (Index part = 0; part < std::ssize(plan.parts); ++part) {
    NewZone& zone = plan.parts[part];
    std::erase_if(zone.sections,
                  [](const NewSection& section) { return section.elements.empty(); });
    element_origins.emplace_back();
    for (const NewSection& section : zone.sections) {
      element_origins.back().push_back(section.elements);
      const bool streams = is_streamed(plan, part, section);
      if (streams) is_streamed_block[section.block] = 1;
      reads_elements = reads_elements || !streams;
    }
    if (zone.vertices) vertex_origins.push_back({*zone.vertices});
  }
  for (Index block = 0; block < std::ssize(is_streamed_block); ++block) {
    if (reads_elements && is_streamed_block[block] == 0) elements.load(block);
    const Section section = elements.blocks()[block].section;
    mapping->parents.emplace_back(IndexVector::load(section.parents()),
                                  IndexVector::load(section.parent_positions()));
  }
  mapping->elements = IndexMap(elements.size(), element_origins);
  for (const MergedElement& merged : plan.merged) {
    mapping->elements.merge(merged.element, merged.into);
    if (merged.is_reversed) mapping->reversed.push_back(merged.element);
  }
  std::ranges::sort(mapping->reversed);
  if (!plan.vertex_destinations.empty()) {
    mapping->vertices = IndexMap(plan.vertex_destinations);
  } else if (!vertex_origins.empty()) {
    mapping->vertices = IndexMap(elements.vertex_count(), vertex_origins);
  }
  mapping->plan = std::move(plan);
  return mapping;
}

/// True for a BC, its data sets, and a subregion that stands for it.
bool lists_a_patch(const Node& owner) {
  return owner.label == "BC_t" || owner.label == "BCDataSet_t" ||
         owner.find("BCRegionName") != nullptr;
}

/// How many of the ascending `values` lie below `bound`.
Index count_below(const IndexVector& values, Index bound) {
  return values.find_interval(bound - 1) + 1;
}

class UnstructuredMove : public Move {
 public:
  explicit UnstructuredMove(const std::shared_ptr<const Mapping>& mapping)
      : Move(mapping->plan.elements->zone()),
        mapping_(mapping),
        elements_(*mapping->plan.elements) {
    merges = !mapping->plan.merged.empty() || !mapping->plan.vertex_destinations.empty();
    NameScope taken(zone.node());
    for (const Section section : zone.sections()) taken.release(section.name());
    for (Index part = 0; part < std::ssize(mapping->plan.parts); ++part)
      add_part(part, NameScope::within(taken));
  }

  std::vector<Share> share(const Node& owner, Location location,
                           const PointSet& points) const override {
    const bool at_vertices = location == Location::Vertex;
    const IndexMap& map = at_vertices ? mapping_->vertices : mapping_->elements;
    const std::vector<Index> old =
        points.flat(at_vertices ? elements_.vertex_count() : elements_.size(), owner);
    if (map.is_identity()) return Move::share(owner, location, points);
    std::map<Index, std::pair<std::vector<Index>, std::vector<Index>>> by_part;
    auto last = by_part.end();
    const bool takes_one_copy = !at_vertices && lists_a_patch(owner);
    for (Index position = 0; position < std::ssize(old); ++position) {
      map.visit(old[position], [&](Index part, Index index) {
        if (takes_one_copy && is_second_copy(old[position], part)) return;
        if (last == by_part.end() || last->first != part) last = by_part.try_emplace(part).first;
        last->second.first.push_back(index);
        last->second.second.push_back(position);
      });
    }
    std::vector<Share> shares;
    for (auto& [part, lists] : by_part) {
      auto& [indices, positions] = lists;
      Share share{
          part,
          location,
          points.range() ? PointSet::compact(std::move(indices)) : PointSet(std::move(indices)),
          {}};
      if (positions.size() != old.size()) share.positions = Array::of(std::move(positions));
      shares.push_back(std::move(share));
    }
    return shares;
  }

  Coverage cover(const Node& owner, Location location, Index part) const override {
    if (location != Location::Vertex && location != Location::CellCenter)
      return cover_faces(owner, location, part);
    const bool at_vertices = location == Location::Vertex;
    const Index old_core = at_vertices ? zone.vertex_count() : elements_.core_cells().size();
    const Index old_ghosts =
        (at_vertices ? elements_.vertex_count() : elements_.cells().size()) - old_core;
    Rind rind = Rind::of(owner);
    const Index old_size = rind.before[0] + old_core + rind.after[0];
    const std::optional<IndexVector>& origins =
        at_vertices ? mapping_->plan.parts[part].vertices : cell_origins(part);
    if (!origins) return {location, old_size, {old_size}, rind, {}, {}};

    // Rind that stands for vertices or elements follows them; any other stays as it is.
    const bool follows = rind.after[0] == old_ghosts;
    const Index core = origins->size() - count_from_end(*origins, old_core);
    const Index shift = rind.before[0];
    const Array followed = origins->slice(0, follows ? origins->size() : core).to_array();
    Array positions = followed;
    if (shift > 0 || (!follows && rind.after[0] > 0)) {
      const Array all = IndexVector::iota(old_size).to_array();
      positions = concatenate({all.slice(0, shift),
                               map_values<Index>(followed, [shift](Index i) { return i + shift; }),
                               all.slice(shift + old_core, follows ? 0 : rind.after[0])});
    }
    rind.after[0] = positions.size() - core - shift;
    return {location, old_size, {positions.size()}, rind, positions, {}};
  }

 private:
  /// True for a face on a cut in the part that it pointed into. A patch leaves that copy out, and
  /// so keeps its area and its direction.
  bool is_second_copy(Index face, Index part) const {
    if (!std::ranges::binary_search(mapping_->plan.parts[part].turned, face)) return false;
    int copies = 0;
    mapping_->elements.visit(face, [&](Index, Index) { ++copies; });
    return copies > 1;
  }

  static Index count_from_end(const IndexVector& origins, Index old_core) {
    Index count = 0;
    while (count < origins.size() && origins[origins.size() - 1 - count] >= old_core) ++count;
    return count;
  }

  void add_part(Index part, NameScope names) {
    const NewZone& plan = mapping_->plan.parts[part];
    Node& node = parts.emplace_back(plan.name, "Zone_t");
    const auto sorted_vertices = zone.node().data.at<Index>(2);
    const Zone fresh(node);
    fresh.set_unstructured_size(0, 0);
    int dimension = 0;
    for (const NewSection& section : plan.sections)
      dimension = std::max(dimension, section.dimension);
    Index next = 0;
    Index cells = 0;
    for (const NewSection& section : plan.sections) {
      const Rind rind =
          Section(node.add(build_section(mapping_, part, section, next, names))).rind();
      next += section.elements.size();
      if (section.dimension != dimension) continue;
      cells += section.elements.size() - rind.before[0] - rind.after[0];
      for (Index i = 0; section.type == ElementType::MIXED && elements_.mixes_dimensions() &&
                        i < section.elements.size();
           ++i) {
        if (elements_[section.elements[i]].info->dimension != dimension) --cells;
      }
    }
    fresh.set_unstructured_size(
        plan.vertices ? count_below(*plan.vertices, zone.vertex_count()) : zone.vertex_count(),
        cells,
        plan.vertices ? count_below(*plan.vertices, std::max<Index>(sorted_vertices, 0))
                      : sorted_vertices);
  }

  /// For each cell of a part, core cells first, its position in an old cell-centred field.
  const std::optional<IndexVector>& cell_origins(Index part) const {
    cell_origins_.resize(parts.size());
    std::optional<IndexVector>& origins = cell_origins_[part];
    if (origins) return origins;
    const std::vector<NewSection>& sections = mapping_->plan.parts[part].sections;
    Index most = 0;
    for (const NewSection& section : sections) most += section.elements.size();
    const IndexVector positions(most, elements_.size());
    Index count = 0;
    for (const RangeList* cells : {&elements_.core_cells(), &elements_.rind_cells()}) {
      const Index before = cells == &elements_.core_cells() ? 0 : elements_.core_cells().size();
      for (const NewSection& section : sections) {
        for (Index i = 0; cells->size() > 0 && i < section.elements.size(); ++i) {
          if (const Index at = cells->position_of(section.elements[i]); at >= 0)
            positions.set(count++, before + at);
        }
      }
    }
    return origins = positions.slice(0, count);
  }

  /// Data on all faces or edges without a point set, as some writers store it, gets one.
  Coverage cover_faces(const Node& owner, Location location, Index part) const {
    const RangeList& faces = elements_.of_dimension(location == Location::EdgeCenter ? 1 : 2);
    const PointSet all(faces.numbers());
    for (const Share& share : this->share(owner, location, all)) {
      if (share.part == part)
        return {location, faces.size(), {share.points.size()}, {}, share.positions, share.points};
    }
    return {location, faces.size(), {}, {}, Array(), {}};
  }

  std::shared_ptr<const Mapping> mapping_;
  const Elements& elements_;
  mutable std::vector<std::optional<IndexVector>> cell_origins_;
};

}  // namespace

Renumbering Renumbering::in_place(std::shared_ptr<Elements> elements) {
  Renumbering plan;
  plan.parts.emplace_back().name = elements->zone().name();
  plan.elements = std::move(elements);
  return plan;
}

void renumber(std::vector<Renumbering> plans, Reporter& report) {
  std::vector<std::unique_ptr<Move>> moves;
  moves.reserve(plans.size());
  for (Renumbering& plan : plans)
    moves.push_back(std::make_unique<UnstructuredMove>(make_mapping(std::move(plan))));
  carry(moves, report);
}

void renumber(Renumbering plan, Reporter& report) {
  std::vector<Renumbering> plans;
  plans.push_back(std::move(plan));
  renumber(std::move(plans), report);
}

}  // namespace cgnskit
