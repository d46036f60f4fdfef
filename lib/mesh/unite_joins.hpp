#pragma once

#include <unordered_set>

#include "cgnskit/tree/node.hpp"

namespace cgnskit {

/// Where the joins from one block to another fill a rectangle and agree in all else, the first
/// takes the place of them all. That goes for joins from and to the zones in `merged`. Names play
/// no part, so both sides of an interface come out alike.
void unite_joins(Node& root, const std::unordered_set<const Node*>& merged);

}  // namespace cgnskit
