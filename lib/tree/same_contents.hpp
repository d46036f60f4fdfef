#pragma once

#include "cgnskit/tree/node.hpp"

namespace cgnskit {

/// True if the nodes agree in all but their own names.
bool same_contents(const Node& a, const Node& b);

}  // namespace cgnskit
