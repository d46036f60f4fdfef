#pragma once

#include "cgnskit/sids/patches.hpp"

namespace cgnskit {

/// Renames patches, one rule after another: their families, BCs and sections, and whatever refers
/// to those. A rename that has been done already is no error.
void rename_patches(const std::vector<Base>& bases, const std::vector<PatchRule>& renames);

}  // namespace cgnskit
