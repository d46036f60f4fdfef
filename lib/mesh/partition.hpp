#pragma once

#include "cgnskit/mesh/face_matcher.hpp"

/// Ways to deal out the cells of an unstructured zone. Each gives the same result on every run.
namespace cgnskit {

struct Partition {
  Index parts = 0;
  /// For each position in `elements.cells()`.
  IndexVector part_of;
};

/// Equal stretches of a Hilbert curve through the cells' centres.
Partition partition_by_curve(const Elements& elements, Index parts);

/// Parts within 5% of even, and of at most `most_cells`, that share few faces, by METIS.
Partition partition_by_graph(const Elements& elements, Index parts, Index most_cells);

/// The sets of cells that faces connect.
Partition partition_by_component(const Elements& elements);

/// The regions, whose names go into `names`.
Partition partition_by_region(const Elements& elements, std::vector<std::string>& names);

}  // namespace cgnskit
