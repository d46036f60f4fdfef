#include "cgnskit/mesh/concatenate.hpp"

#include <algorithm>

#include "cgnskit/mesh/carrier.hpp"
#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/mesh/unite.hpp"
#include "cgnskit/tree/array_ops.hpp"

namespace cgnskit {
namespace {

/// Adds `shift` to the size of each value but 0, in a type that holds `largest`.
Array shifted(const Array& array, Index shift, Index largest) {
  if (array.empty() || shift == 0) return array;
  if (index_type_for(largest) == DataType::I8) {
    return map_values<Index>(array, [shift](Index value) {
      return value > 0 ? value + shift : value < 0 ? value - shift : 0;
    });
  }
  const auto step =
      static_cast<std::uint32_t>(shift);  // unsigned, since the values are checked later
  return map_values<std::int32_t>(array, [step](std::int32_t value) {
    return static_cast<std::int32_t>(static_cast<std::uint32_t>(value) + (value > 0   ? step
                                                                          : value < 0 ? -step
                                                                                      : 0));
  });
}

class Shifting : public Move {
 public:
  Shifting(Zone old_zone, const std::string& name, Index first_vertex, Index first_element,
           const std::vector<Index>& out_of_bcs)
      : Move(old_zone),
        first_vertex_(first_vertex),
        first_element_(first_element),
        out_of_bcs_(out_of_bcs) {
    const Elements elements(zone, Elements::Load::on_demand);
    element_count = elements.size();
    cells = elements.cells();
    Node& part = parts.emplace_back(name, "Zone_t");
    Zone(part).set_unstructured_size(zone.vertex_count(), cells.size());
    const Index largest =
        std::max(first_vertex + zone.vertex_count(), first_element + element_count);
    for (const Elements::Block& block : elements.blocks()) {
      const Section section(part.add(block.section.node()));
      section.set_parents(shifted(section.parents(), first_element, largest),
                          section.parent_positions());
      section.set_range({block.range.begin + first_element, block.range.end + first_element});
      if (block.info->type != ElementType::MIXED) {
        const Index shift = block.info->type == ElementType::NFACE_n ? first_element : first_vertex;
        section.set_array(
            "ElementConnectivity",
            shifted(block.values.empty() ? section.connectivity() : block.values.to_array(), shift,
                    largest));
        continue;
      }
      const IndexVector values = block.values.clone(largest);
      elements.for_each(RangeList(block.range), [&](Index, const Element& element) {
        for (Index i = 0; i < element.size; ++i)
          values.set(element.start + i, element[i] + 1 + first_vertex);
      });
      section.set_array("ElementConnectivity", values.to_array());
    }
  }

  std::vector<Share> share(const Node& owner, Location location,
                           const PointSet& points) const override {
    const bool at_vertices = location == Location::Vertex;
    std::vector<Index> indices =
        points.flat(at_vertices ? zone.vertex_count() : element_count, owner);
    std::vector<Index> kept;
    for (Index i = 0; i < std::ssize(indices); ++i) {
      if (at_vertices || !owner.label.starts_with("BC") ||
          !std::ranges::binary_search(out_of_bcs_, indices[i]))
        kept.push_back(i);
      indices[i] += at_vertices ? first_vertex_ : first_element_;
    }
    const Share all{
        0,
        location,
        points.range() ? PointSet::compact(std::move(indices)) : PointSet(std::move(indices)),
        {}};
    if (std::ssize(kept) == points.size()) return {all};
    return kept.empty() ? std::vector<Share>() : std::vector{subset_of(all, kept)};
  }

  Index element_count = 0;
  RangeList cells;

 private:
  Index first_vertex_;
  Index first_element_;
  const std::vector<Index>& out_of_bcs_;
};

/// Gives all zones the same coordinate arrays, if they differ in those.
void agree_on_coordinates(const std::vector<Zone>& zones) {
  const auto names_in = [](Zone zone) {
    std::set<std::string> names;
    for (const Node* array : zone.grid().arrays()) names.insert(array->name);
    return names;
  };
  const std::set<std::string> first = names_in(zones[0]);
  if (std::ranges::all_of(zones, [&](Zone zone) { return names_in(zone) == first; })) return;
  for (const Zone zone : zones) {
    std::vector<Array> axes = zone.grid().cartesian();
    axes.resize(zone.base().physical_dimension());
    zone.grid().node().remove_if([](const Node& array) {
      return array.label == "DataArray_t" && !array.name.starts_with("Coordinate");
    });
    zone.grid().set_cartesian(axes);
  }
}

}  // namespace

std::vector<Index> concatenate_zones(const std::vector<Zone>& zones, const std::string& name,
                                     const std::vector<std::vector<Index>>& out_of_bcs,
                                     Reporter& report) {
  agree_on_coordinates(zones);

  std::vector<std::unique_ptr<Move>> moves;
  std::vector<const Shifting*> shifts;
  std::vector<Index> first_vertices = {0};
  std::vector<Index> first_elements = {0};
  Index cells = 0;
  for (const Zone zone : zones) {
    auto move = std::make_unique<Shifting>(zone, name, first_vertices.back(), first_elements.back(),
                                           out_of_bcs[moves.size()]);
    first_vertices.push_back(first_vertices.back() + zone.vertex_count());
    first_elements.push_back(first_elements.back() + move->element_count);
    cells += move->cells.size();
    shifts.push_back(move.get());
    moves.push_back(std::move(move));
  }
  carry(moves, report);

  Node whole(name, "Zone_t");
  Zone(whole).set_unstructured_size(first_vertices.back(), cells,
                                    zones.size() == 1 ? zones[0].node().data.at<Index>(2) : 0);
  const auto points_of = [&](Location location, std::size_t number) {
    const bool at_vertices = location == Location::Vertex;
    std::vector<Index> points =
        (at_vertices ? RangeList({0, zones[number].vertex_count()}) : shifts[number]->cells)
            .numbers();
    for (Index& point : points) point += (at_vertices ? first_vertices : first_elements)[number];
    return points;
  };
  unite_children(zones, whole,
                 {[](const Node&, const std::vector<Array>& arrays) { return concatenate(arrays); },
                  points_of},
                 report);
  std::vector<std::pair<std::vector<Zone>, Node>> wholes;
  wholes.emplace_back(zones, std::move(whole));
  replace_zones(zones[0].base(), std::move(wholes));
  refresh_bounding_boxes(zones[0]);
  return first_elements;
}

}  // namespace cgnskit
