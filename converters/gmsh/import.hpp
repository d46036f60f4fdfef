#pragma once

#include "cgnskit/converters/gmsh/msh_file.hpp"
#include "cgnskit/sids/zone.hpp"

/// The later steps of turning an MshFile into a tree.
namespace cgnskit::gmsh {

/// The number of each element of a block, or -1: a run from `first`, unless they are listed.
struct BlockNumbers {
  Index first = -1;
  IndexVector listed;

  Index operator[](Index element) const {
    return !listed.empty() ? listed[element] : first < 0 ? -1 : first + element;
  }
};

/// Where the nodes and elements of the file have gone in the zone.
struct Placing {
  /// The vertex of each node, or -1; empty if none has moved.
  IndexVector vertices;
  /// For each block. Points have their vertex for a number.
  std::vector<BlockNumbers> numbers;

  Index vertex_of(const MshFile& msh, Index node_tag) const {
    const Index node = msh.nodes.find(node_tag);
    return node < 0 || vertices.empty() ? node : vertices[node];
  }
};

/// Views become solutions, with time steps if there are several.
void add_views(const MshFile& msh, const Placing& placing, Zone zone, Reporter& report);

/// Periodic links become a pair of joins for each motion.
void add_periodic_joins(const MshFile& msh, const Placing& placing, Zone zone, Reporter& report);

}  // namespace cgnskit::gmsh
