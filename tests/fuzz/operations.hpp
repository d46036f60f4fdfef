#pragma once

#include "cgnskit/sids/document.hpp"

namespace cgnskit {

/// One of the meshes in the folder $CGNSKIT_TREES.
const Document& sound_mesh(std::size_t choice);

/// A number that any change to an input changes.
inline std::size_t choice_by(std::string_view bytes) {
  return std::hash<std::string_view>()(bytes);
}

/// Runs one of the mesh operations, and then reads every array of the result.
void operate(Document document, std::size_t choice);

}  // namespace cgnskit
