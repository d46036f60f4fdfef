#pragma once

#include <map>

#include "cgnskit/converters/gmsh/msh_fields.hpp"
#include "cgnskit/converters/gmsh/msh_file.hpp"

namespace cgnskit::gmsh {

/// Reads $Entities, $PartitionedEntities, $Nodes and $Elements of every version, in that order.
/// Versions count in tenths. It exists for TextFields and for BinaryFields.
template <class Fields>
class MeshSections {
 public:
  MeshSections(Fields& fields, MshFile& msh, int version)
      : in_(fields), msh_(msh), version_(version) {}

  void read_entities(bool partitioned);
  /// `count` is the number in the section's first line, which is text before version 4.
  void read_nodes(Index count, bool parametric, Buffer<Index>& tags);
  void read_elements(Index count, bool linear);

 private:
  /// A size_t from version 4.1 on, and an int before.
  Index tag() { return version_ >= 41 ? in_.size() : in_.integer(); }
  void skip_reals(Index count);
  std::vector<Index> read_list(Index count);
  void read_point();
  void read_node_blocks(Buffer<Index>& tags);

  const GmshType& type_with(Index code);
  ElementBlock& block_for(const GmshType& type, Index entity, std::vector<Index> groups);
  ElementBlock* entity_block(const GmshType& type, Index entity);
  void read_element(ElementBlock* block, const GmshType& type, Index element_tag);
  Index read_plain_elements(ElementBlock& block, const GmshType& type, Index most);
  void read_tagged_element(const GmshType& type, Index element_tag, Index tag_count);
  void read_element_blocks();

  Fields& in_;
  MshFile& msh_;
  int version_;
  bool linear_ = false;
  std::map<std::tuple<ElementType, std::vector<Index>, Index>, std::size_t> blocks_;
  /// The block of the element before, which the next one mostly shares.
  std::tuple<int, Index, Index> last_key_{};
  ElementBlock* last_block_ = nullptr;
};

}  // namespace cgnskit::gmsh
