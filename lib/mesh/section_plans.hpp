#pragma once

#include "cgnskit/mesh/renumber.hpp"
#include "cgnskit/sids/patches.hpp"

/// Ways to lay old elements out in new sections.
namespace cgnskit {

/// The section `block` as it is.
NewSection whole_section(const Elements& elements, Index block);
/// Like that section, with other elements.
NewSection like_section(const Elements& elements, Index block, IndexVector numbers);

/// The elements of `group`, a section for each type, named with the type if there are several.
std::vector<NewSection> by_type(const Elements& elements, const NewSection& group);

/// One section with the elements of all of `members`, and their descriptors and user data. Sorted
/// boundary elements stay first, and rind last.
NewSection united(const Elements& elements, const std::vector<NewSection>& members);

/// Unites the sections of one name and type, and tells apart by type those of one name.
std::vector<NewSection> unite_namesakes(const Elements& elements,
                                        const std::vector<NewSection>& sections);

/// Cells, then faces, and so on; but polygons before the polyhedra that they bound.
void put_cells_first(std::vector<NewSection>& sections);

/// Which patch each face element belongs to: that of the first BC to list it.
class FaceClaims {
 public:
  FaceClaims(const Elements& elements, const Patches& patches);

  const std::vector<std::string>& names() const { return names_; }
  /// An index into `names()`, or -1.
  Index patch_of(Index number) const {
    const Index position = faces_.position_of(number);
    return position < 0 ? -1 : patch_[position];
  }
  /// The patches among `numbers`, ascending; -1 stands for the elements that have none.
  std::vector<Index> patches_in(const IndexVector& numbers) const;
  /// The elements of `group` without a patch, under its name, and then those of each patch.
  std::vector<NewSection> split(const NewSection& group) const;

 private:
  RangeList faces_;
  std::vector<std::string> names_;
  std::vector<std::int32_t> patch_;
};

/// Marks each element that a point set of the zone lists.
std::vector<char> listed_elements(const Elements& elements);

/// Replaces the elements of a section and keeps their numbers. `rewrite(number, element, vertices)`
/// fills `vertices` and returns the type; the section is MIXED if several types result.
void rewrite_section(
    const Elements& elements, const Elements::Block& block,
    const std::function<ElementType(Index, const Element&, std::vector<Index>&)>& rewrite);

/// Adds a section whose elements are numbered from `first`, and returns their range.
Range append_section(Zone zone, NameScope& names, const std::string& name,
                     const std::string& suffix, ElementType type, const Array& connectivity,
                     Index first, const Array& offsets = {});

}  // namespace cgnskit
