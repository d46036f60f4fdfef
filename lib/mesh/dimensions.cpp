#include "cgnskit/mesh/dimensions.hpp"

#include <algorithm>

#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {
namespace {

const ElementInfo& mixed_type(Section section, Index number, Index code) {
  if (!is_element_code(code) || !info_of(static_cast<ElementType>(code)).is_fixed())
    fail(section.node(), "element {} has no valid type", number + 1);
  return info_of(static_cast<ElementType>(code));
}

}  // namespace

int dimension_at(Section section, Index number) {
  if (section.type() != ElementType::MIXED) return info_of(section.type()).dimension;
  const Index position = number - section.range().begin;
  const Index start =
      position < section.offsets().size() ? section.offsets().at<Index>(position) : -1;
  const Index code = start >= 0 && start < section.connectivity().size()
                         ? section.connectivity().at<Index>(start)
                         : 0;
  return mixed_type(section, number, code).dimension;
}

bool reaches_dimension(Section section, int dimension) {
  Range rest = section.range();
  if (rest.size() == 0) return false;
  if (dimension_at(section, rest.begin) >= dimension) return true;
  if (section.type() != ElementType::MIXED) return false;
  const Array& values = section.connectivity();
  for (Index start = 0; start < values.size() && rest.size() > 0;) {
    const std::vector<Index> slab =
        values.slice(start, std::min(default_grain, values.size() - start)).values<Index>();
    Index at = 0;
    for (; at < std::ssize(slab) && rest.size() > 0; ++rest.begin) {
      const ElementInfo& info = mixed_type(section, rest.begin, slab[at]);
      if (info.dimension >= dimension) return true;
      at += 1 + info.nodes;
    }
    start += at;
  }
  return false;
}

int cell_dimension_of(Zone zone) {
  if (zone.is_structured()) return zone.rank();
  const std::vector<Section> sections = zone.sections();
  int dimension = 0;
  for (const Section section : sections) {
    const Range range = section.range();
    if (range.size() == 0) continue;
    const bool bounds_cells = section.type() == ElementType::NGON_n && !section.parents().empty();
    dimension = std::max({dimension, dimension_at(section, range.begin),
                          bounds_cells ? zone.base().cell_dimension() : 0});
  }
  const int most = zone.base().physical_dimension();
  for (const Section section : sections) {
    while (dimension < most && reaches_dimension(section, dimension + 1)) ++dimension;
  }
  return dimension;
}

std::vector<Section> cell_sections(Zone zone) {
  std::vector<Section> sections = zone.sections();
  std::erase_if(sections, [dimension = cell_dimension_of(zone)](Section section) {
    return !reaches_dimension(section, dimension);
  });
  return sections;
}

}  // namespace cgnskit
