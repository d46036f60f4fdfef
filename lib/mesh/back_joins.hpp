#pragma once

#include "cgnskit/mesh/skin.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// Some writers state a 1-to-1 join on one side only. This writes the other side wherever the
/// donor's faces would else pass for boundary, and returns the faces that joins then cover, as
/// `faces_with_joins` does for `counts`. The skins are those of one base.
std::vector<std::vector<char>> add_back_joins(const std::vector<Skin>& skins, Reporter& report,
                                              const std::function<bool(Join)>& counts = {});

}  // namespace cgnskit
