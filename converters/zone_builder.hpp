#pragma once

#include <map>
#include <utility>

#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/index_vector.hpp"

namespace cgnskit {

/// Vertex numbers for elements of one type, counted from 1, as a reader finds them.
class Connectivity {
 public:
  Connectivity(int nodes, Index vertex_count) : nodes_(nodes), largest_(vertex_count) {}

  Index count() const { return count_; }
  void reserve(Index more);
  /// Adds elements, and returns where their nodes go in `values()`.
  Index add(Index more = 1) {
    if ((count_ + more) * nodes_ > ready_) make_ready(more);
    return std::exchange(count_, count_ + more) * nodes_;
  }
  const IndexVector& values() const { return values_; }
  Array to_array() const { return values_.slice(0, count_ * nodes_).to_array(); }

 private:
  void make_ready(Index more);

  Index nodes_;
  Index largest_;
  Index count_ = 0;
  IndexVector values_;
  Index ready_ = 0;  ///< the values up to here have room, and have had their page faults
};

/// The connectivity of a region or patch, by type.
using TypedElements = std::map<ElementType, Array>;

/// Lays an unstructured zone out as every importer does: cells first, a section for each group and
/// type, and for each patch a section, a BC and a family of one name.
class ZoneBuilder {
 public:
  /// `axes` has an array for each physical dimension of the base.
  ZoneBuilder(Base base, Patches& patches, const std::string& name, const std::vector<Array>& axes);

  Zone zone() const { return zone_; }
  NameScope& names() { return names_; }

  /// Adds sections behind those so far, and returns the numbers of their elements. `number` is the
  /// group's in its own format. With `always_typed`, even a lone section's name ends in its type.
  Range add_group(const std::string& name, const TypedElements& elements,
                  std::optional<Index> number = {}, bool always_typed = false);
  /// A patch on the faces `numbers`; in one dimension, on those vertices.
  Bc add_patch(const std::string& name, std::vector<Index> numbers,
               std::optional<Index> number = {});
  /// Both of the above.
  Bc add_patch(const std::string& name, const TypedElements& faces,
               std::optional<Index> number = {});

 private:
  Zone zone_;
  Patches& patches_;
  NameScope names_;
  std::optional<NameScope> bc_names_;
  Index next_ = 0;
};

/// Takes apart the x, y and z of each point in turn.
std::vector<Array> separate_axes(const Array& interleaved);

/// Drops the last axes that are zero everywhere, down to `least` of them.
void drop_flat_axes(std::vector<Array>& axes, int least);

}  // namespace cgnskit
