#pragma once

#include "cgnskit/tree/node.hpp"

namespace cgnskit {

/// Unites nodes that have point sets, by laying their points and their values at those points end
/// to end. Nodes that disagree in anything else, such as a BC's type or a join's periodic motion,
/// stay apart. In a block (`rank` above 1), joins stay apart, and ranges unite only where those in
/// one plane fill a range, since a list would obscure them.
std::vector<Node> unite_lists(const std::vector<const Node*>& nodes, int rank);

}  // namespace cgnskit
