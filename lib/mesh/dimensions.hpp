#pragma once

#include "cgnskit/sids/zone.hpp"

/// The dimensions of elements, found without loading their sections. A MIXED section may hold
/// cells, faces and edges in any order, so no one element speaks for it.
namespace cgnskit {

int dimension_at(Section section, Index number);

/// True if some element of the section has at least this dimension.
bool reaches_dimension(Section section, int dimension);

int cell_dimension_of(Zone zone);

/// The sections that hold cells, and perhaps other elements too.
std::vector<Section> cell_sections(Zone zone);

}  // namespace cgnskit
