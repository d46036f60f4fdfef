#include <algorithm>

#include "cgnskit/mesh/cell_recogniser.hpp"
#include "cgnskit/mesh/face_matcher.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/section_families.hpp"
#include "cgnskit/mesh/unstructure.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/row_array.hpp"

namespace cgnskit {
namespace {

/// Numbers the faces of a volume zone: first those that have no element, as the cells meet them,
/// and then the face elements, section by section.
class FaceNumbering {
 public:
  FaceNumbering(std::shared_ptr<const Elements> elements, const FaceMatch& match)
      : elements_(std::move(elements)), match_(match) {}

  /// The NGON_n section of the faces that have no element.
  NewSection number_new_faces(const std::vector<NewSection>& face_sections) {
    const Elements& elements = *elements_;
    const RangeList& cells = elements.cells();
    const Index slots = match_.first_slot(cells.size());
    signed_faces_ = IndexVector::filled(slots, slots + elements.size(), 0);
    for_each_parent(face_sections, [&](Index slot, Index, bool) { signed_faces_.set(slot, 1); });
    const IndexVector owners(slots, slots);  // the slot of each new face
    const IndexVector owner_cells(slots, cells.size());
    const IndexVector offsets(slots + 1, 4 * slots + elements.size() + 2 * elements.value_count());
    Index count = 0;
    Index position = 0;
    std::vector<Index> corners;
    elements.visit(cells, 0, cells.size(), [&](Index, const Element& cell) {
      for (Index side = 0, slot = match_.first_slot(position); side < cell.side_count();
           ++side, ++slot) {
        if (signed_faces_[slot] != 0) continue;
        elements.side_nodes(cell, side, corners);
        drop_repeated_corners(corners);
        if (corners.size() < 3) continue;
        owners.set(count, slot);
        owner_cells.set(count, position);
        offsets.set(count, std::ssize(corners));
        signed_faces_.set(slot, ++count);
        if (const Side other = match_.neighbour(slot)) signed_faces_.set(slot_of(other), -count);
      }
      ++position;
    });
    offsets.set(count, 0);
    const Rows rows = Rows::ragged(offsets.slice(0, count + 1));
    rows.offsets.exclusive_scan();
    for_each_parent(face_sections, [&](Index slot, Index face, bool outward) {
      signed_faces_.set(slot, (count + face + 1) * (outward ? 1 : -1));
    });
    const auto write = [source = elements_, owners, owner_cells, cell_slots = match_.slots()](
                           Index begin, Index end, auto& out) {
      std::vector<Index> nodes;
      for (Index face = begin; face < end; ++face) {
        source->side_nodes((*source)[source->cells()[owner_cells[face]]],
                           owners[face] - cell_slots.start(owner_cells[face]), nodes);
        drop_repeated_corners(nodes);
        for (const Index vertex : nodes) out(vertex + 1);
      }
    };
    return {.name = "NgonElements",
            .type = ElementType::NGON_n,
            .dimension = 2,
            .elements = IndexVector::filled(count, 0, -1),
            .connectivity = generate_rows(rows, elements.vertex_count(), write),
            .offsets = rows.offsets.to_array()};
  }

  /// Gives a section of cells the faces that `number_new_faces` has numbered.
  void set_faces(NewSection& section) const {
    const Index count = section.elements.size();
    const IndexVector offsets(count + 1, signed_faces_.size());
    const auto for_each_face = [source = elements_, numbers = section.elements,
                                faces = signed_faces_,
                                slots = match_.slots()](Index i, const auto& visit) {
      const Index position = source->cells().position_of(numbers[i]);
      for (Index slot = slots.start(position); slot < slots.start(position + 1); ++slot) {
        if (faces[slot] != 0) visit(faces[slot]);
      }
    };
    parallel_each(count + 1, [&](Index i) {
      Index size = 0;
      if (i < count) for_each_face(i, [&](Index) { ++size; });
      if (i < count && size == 0)
        elements_->fail_at(section.elements[i], "has collapsed and has no faces");
      offsets.set(i, size);
    });
    offsets.exclusive_scan();
    section.offsets = offsets.to_array();
    section.connectivity =
        generate_rows(Rows::ragged(offsets), signed_faces_.size() + elements_->size(),
                      [=](Index begin, Index end, auto& out) {
                        for (Index i = begin; i < end; ++i)
                          for_each_face(i, [&](Index face) { out(face); });
                      });
  }

 private:
  Index slot_of(Side side) const {
    return match_.first_slot(elements_->cells().position_of(side.cell)) + side.side;
  }

  /// Calls `visit(slot, face, points_outward)` for the cells at each element of `sections`.
  template <class Visit>
  void for_each_parent(const std::vector<NewSection>& sections, const Visit& visit) const {
    std::vector<Index> scratch;
    Index face = 0;
    for (const NewSection& section : sections) {
      for (Index i = 0; i < section.elements.size(); ++i, ++face) {
        const Index number = section.elements[i];
        for (int which = 0; which < 2; ++which) {
          const Side side = match_.parent(elements_->faces().position_of(number), which);
          if (side)
            visit(slot_of(side), face,
                  points_outward(*elements_, (*elements_)[number], side, scratch));
        }
      }
    }
  }

  std::shared_ptr<const Elements> elements_;
  const FaceMatch& match_;
  IndexVector signed_faces_;  ///< for each slot; 0 where the side has collapsed
};

/// Takes face elements that repeat another out of their sections.
void merge_twins(Renumbering& plan, const FaceMatch& match, std::vector<NewSection>& sections) {
  const RangeList& faces = plan.elements->faces();
  for (NewSection& section : sections) {
    std::vector<Index> kept;
    for (Index i = 0; i < section.elements.size(); ++i) {
      const Index first = faces[match.first_twin(faces.position_of(section.elements[i]))];
      if (first == section.elements[i]) {
        kept.push_back(first);
      } else {
        plan.merged.push_back({section.elements[i], first, false});
      }
    }
    section.elements = IndexVector::of(kept);
  }
}

Renumbering polyhedral_plan(Zone zone, const Patches& patches) {
  Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
  const Elements& elements = *plan.elements;
  const FaceClaims claims(elements, patches);
  std::vector<NewSection>& sections = plan.parts[0].sections;
  sections = gather_sections(elements, claims, ElementType::NGON_n, 2);
  if (elements.cell_dimension() == 3) {
    const FaceMatch match(elements, FaceMatch::Scope::neighbours);
    match.require_manifold(elements);
    merge_twins(plan, match, sections);
    FaceNumbering numbering(plan.elements, match);
    sections.insert(sections.begin(), numbering.number_new_faces(sections));
    for (NewSection& cells : gather_sections(elements, claims, ElementType::NFACE_n, 3)) {
      numbering.set_faces(cells);
      sections.push_back(std::move(cells));
    }
  }
  for (Index block = 0; block < std::ssize(elements.blocks()); ++block) {
    if (elements.blocks()[block].dimension < 2) sections.push_back(whole_section(elements, block));
  }
  return plan;
}

}  // namespace

void to_polyhedral(const std::vector<Zone>& zones, Reporter& report) {
  make_unstructured(zones, report);
  std::vector<Zone> standard;
  std::vector<Zone> jumbled;
  for (const Zone zone : zones) {
    const Elements elements(zone, Elements::Load::on_demand);
    if (elements.cell_dimension() < 2)
      fail(zone.node(), "has only lines, which cannot be polygons");
    bool has_standard_cells = false;
    for (const ElementInfo& info : element_types()) {
      if (!elements.has_type(info.type) || !info.is_fixed()) continue;
      if (info.order > 1)
        fail(zone.node(), "has {} elements, and polyhedra have only corners; add --linear",
             info.name);
      has_standard_cells = has_standard_cells || info.dimension >= 2;
    }
    if (has_standard_cells) standard.push_back(zone);
    if (elements.mixes_dimensions()) jumbled.push_back(zone);
  }
  to_separate(jumbled, report);
  for (const Zone zone : zones) orient_faces(zone);
  std::vector<Renumbering> plans;
  std::vector<Zone> with_parents;
  for (const std::vector<Zone>& group : by_base(standard)) {
    const Patches patches(group.front().base());
    for (const Zone zone : group) plans.push_back(polyhedral_plan(zone, patches));
    std::ranges::copy_if(group, std::back_inserter(with_parents), has_parents);
  }
  renumber(std::move(plans), report);
  for (const Zone zone : with_parents) add_parents(zone);
}

}  // namespace cgnskit
