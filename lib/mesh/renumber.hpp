#pragma once

#include "cgnskit/mesh/carry.hpp"
#include "cgnskit/mesh/elements.hpp"

/// Moves for unstructured zones, stated as lists of old vertices and elements.
namespace cgnskit {

struct NewSection {
  /// The name that the user knows it by, and what to add to tell it from others of that name.
  std::string name;
  std::string suffix{};
  /// Its descriptors and user data are this node's children.
  Node extras{};
  /// A fixed type with fewer nodes than an element has takes the first of them.
  ElementType type = ElementType::MIXED;
  int dimension = 0;
  /// The old number of each element, or -1 for one that is new.
  IndexVector elements;
  /// The old block that it is, whole and unchanged; or -1.
  Index block = -1;
  /// In the new numbering. If empty, they are made from the old elements.
  Array connectivity{}, offsets{};
  /// ElementSizeBoundary, if it is not to follow from the old sections'.
  std::optional<Index> boundary_size{};
};

struct NewZone {
  std::string name;
  /// The old number of each vertex, ascending; nothing if they all stay.
  std::optional<IndexVector> vertices;
  std::vector<NewSection> sections;
  /// The old numbers, ascending, of the face elements that are turned round here.
  std::vector<Index> turned;
};

/// An element that becomes one with another. Polyhedra that used it use the other instead.
struct MergedElement {
  Index element;
  Index into;
  bool is_reversed;
};

struct Renumbering {
  std::shared_ptr<Elements> elements;
  std::vector<NewZone> parts;
  /// For one part only: the new number of each old vertex where some merge, and merged elements.
  IndexVector vertex_destinations;
  std::vector<MergedElement> merged;

  /// One part that keeps the zone's name and vertices and has no sections yet.
  static Renumbering in_place(std::shared_ptr<Elements> elements);
};

/// Builds the new sections, whose connectivity is made only as it is written, and carries all else.
void renumber(std::vector<Renumbering> plans, Reporter& report);
void renumber(Renumbering plan, Reporter& report);

}  // namespace cgnskit
