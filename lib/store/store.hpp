#pragma once

#include "cgnskit/io/file.hpp"
#include "cgnskit/tree/node.hpp"
#include "cgnskit/tree/reporter.hpp"

/// The two containers: bytes to tree and back, node for node and in child order.
namespace cgnskit {

enum class Container { hdf5, adf };

/// An array up to this size lies with its node's header, and is read along with it.
inline constexpr Index small_array_bytes = 4096;

std::optional<Container> detect_container(const File& file);

struct StoredTree {
  Node root;
  std::string description;  ///< such as "ADF, big-endian"
};

/// Reads one file. Bulk arrays stay in it, and links are not followed.
StoredTree read_tree(const FilePtr& file, Reporter& report);

/// Writes a node that has a link as that link, and any other with its data and children.
void write_tree(const Node& root, const File& file, Container container, bool compress,
                Reporter& report);

}  // namespace cgnskit
