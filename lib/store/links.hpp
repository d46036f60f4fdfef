#pragma once

#include "cgnskit/store/store.hpp"

namespace cgnskit {

/// Gives each link in the tree read from `path` the contents of its target, in either container.
/// A linked file is looked for beside the file that names it, in the working directory, and along
/// CGNS_LINK_PATH. Links that dangle or form a cycle are reported and stay empty.
void resolve_links(Node& root, const std::string& path, Reporter& report);

enum class KeptLinks { none, within_file, all };

/// Turns into plain nodes the links that are not to be kept, and those that no longer equal their
/// target.
void settle_links(Node& root, KeptLinks kept, Reporter& report);

/// Warns of links to files that other programs will not find or open from the output `path`.
void check_linked_files(const Node& root, const std::string& path, Container container,
                        Reporter& report);

}  // namespace cgnskit
