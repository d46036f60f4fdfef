#pragma once

#include "cgnskit/mesh/skin.hpp"

namespace cgnskit {

/// For each face of a skin, whether a BC covers it.
std::vector<char> faces_with_bcs(const Skin& skin);

/// The faces of a skin that one of its zone's joins lies on, ascending.
std::vector<Index> faces_of_join(const Skin& skin, Join join);

/// For each face of each skin, whether a join covers it. Where a list of vertices takes in a face
/// that the donor has no counterpart for, that face does not count.
std::vector<std::vector<char>> faces_with_joins(const std::vector<Skin>& skins,
                                                const std::function<bool(Join)>& counts = {});

}  // namespace cgnskit
