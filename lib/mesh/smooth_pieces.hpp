#pragma once

#include "cgnskit/mesh/skin.hpp"

namespace cgnskit {

/// Numbers the smooth pieces of the boundary: faces that share an edge belong together if they have
/// the same `kinds` entry and their normals differ by less than `degrees`. A face of kind -1 gets
/// -1.
std::vector<std::vector<Index>> smooth_pieces(const std::vector<Skin>& skins,
                                              const std::vector<std::vector<Index>>& kinds,
                                              double degrees);

}  // namespace cgnskit
