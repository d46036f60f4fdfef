#pragma once

#include "cgnskit/mesh/face_matcher.hpp"
#include "cgnskit/tree/reporter.hpp"

/// Which way elements point, and which cells lie at a face. No element changes its number.
namespace cgnskit {

/// True if `face` points out of the cell on whose `side` it lies. `scratch` saves allocations.
bool points_outward(const Elements& elements, const Element& face, Side side,
                    std::vector<Index>& scratch);

/// Turns the elements `numbers`, which ascend, inside out. Polyhedra keep their shape when a face
/// of theirs is turned. `elements` is out of date afterwards, as are any ParentElements.
void turn_elements(const Elements& elements, const std::vector<Index>& numbers);

/// Turns the cells of an unstructured zone that are inside out, and returns how many.
Index orient_cells(Zone zone);
/// Turns the boundary elements that point inward, and returns how many.
Index orient_faces(Zone zone);

/// Both of the above for unstructured zones; a left-handed block has its last axis reversed.
void orient(const std::vector<Zone>& zones, Reporter& report);

/// For importers: orients a zone, with a warning if cells were inside out.
void orient_imported(Zone zone, Reporter& report);

bool has_parents(Zone zone);
/// Gives every section of faces ParentElements and their positions. The first parent of a face
/// between two cells is the one that it points out of.
void add_parents(Zone zone);
/// The same for only the sections that have them already.
void refresh_parents(Zone zone);

}  // namespace cgnskit
