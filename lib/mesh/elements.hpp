#pragma once

#include <algorithm>

#include "cgnskit/mesh/range_list.hpp"
#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {

/// One element of any type; valid while its Elements is.
struct Element {
  const ElementInfo* info;
  const IndexVector* values;
  Index start;
  Index size;  ///< its nodes, or the faces of a polyhedron

  /// The vertex at node `i`, counted from 0.
  Index operator[](Index i) const { return (*values)[start + i] - 1; }
  /// The element number of a polyhedron's face `i`, counted from 0, and whether it points in.
  Index face(Index i) const { return std::abs((*values)[start + i]) - 1; }
  bool is_reversed(Index i) const { return (*values)[start + i] < 0; }

  /// The node that takes the place of node `i` when the element is turned inside out.
  Index flipped_node(Index i) const {
    return info->is_fixed() ? info->flipped[i] : (size - i) % size;
  }

  ElementType type() const { return info->type; }
  bool is_polyhedron() const { return info->type == ElementType::NFACE_n; }
  Index corner_count() const { return info->is_fixed() ? info->corners : size; }
  Index side_count() const { return info->is_fixed() ? std::ssize(info->sides) : size; }
};

/// The elements of an unstructured zone in flat arrays of their stored width, checked so that
/// algorithms can trust every index. They must be numbered without gaps; see `prepare`.
class Elements {
 public:
  struct Block {
    Section section;  ///< valid until the zone is renumbered
    const ElementInfo* info;
    Range range;
    int dimension;  ///< the highest among its elements
    Index boundary_size;
    IndexVector values;
    IndexVector offsets;
    const ElementInfo* only_type = nullptr;  ///< in a MIXED section whose elements agree
  };

  /// `on_demand` leaves sections of a fixed type unread until `load` is called for them.
  enum class Load { all, on_demand };
  explicit Elements(Zone zone, Load mode = Load::all);
  void load(Index block_number);

  Zone zone() const { return zone_; }
  /// In the order of their numbers; without the sections that are empty.
  const std::vector<Block>& blocks() const { return blocks_; }
  Index size() const { return blocks_.empty() ? 0 : blocks_.back().range.end; }
  /// With rind.
  Index vertex_count() const { return vertex_count_; }
  /// The length of all the connectivity that is loaded.
  Index value_count() const { return value_count_; }
  int cell_dimension() const { return cell_dimension_; }
  bool has_type(ElementType type) const { return has_type_[static_cast<int>(type)]; }
  /// True if some MIXED section holds elements of several dimensions.
  bool mixes_dimensions() const { return mixes_dimensions_; }
  bool is_polyhedral() const { return has_type(ElementType::NFACE_n); }

  const RangeList& of_dimension(int dimension) const { return by_dimension_[dimension + 1]; }
  /// With rind.
  const RangeList& cells() const { return of_dimension(cell_dimension_); }
  /// The elements of one dimension less than the cells.
  const RangeList& faces() const { return of_dimension(cell_dimension_ - 1); }
  const RangeList& rind() const { return rind_; }
  /// The cells in the order of a cell-centred field: first these, then those of the rind.
  const RangeList& core_cells() const { return core_cells_; }
  const RangeList& rind_cells() const { return rind_cells_; }

  Index block_of(Index number) const {
    return std::ranges::upper_bound(block_ends_, number) - block_ends_.begin();
  }
  Element operator[](Index number) const { return in_block(blocks_[block_of(number)], number); }
  Element in_block(const Block& block, Index number) const {
    const Index i = number - block.range.begin;
    if (block.info->is_fixed()) {
      return {block.info, &block.values, i * block.info->nodes, block.info->nodes};
    }
    const Index start = block.offsets[i];
    if (block.info->type != ElementType::MIXED) {
      return {block.info, &block.values, start, block.offsets[i + 1] - start};
    }
    const ElementInfo& info = types_[block.values[start] - static_cast<int>(ElementType::NODE)];
    return {&info, &block.values, start + 1, info.nodes};
  }

  /// Calls `visit(number, element)` for positions [begin, end) of `list`, in order.
  template <class Visit>
  void visit(const RangeList& list, Index begin, Index end, const Visit& visit) const {
    list.visit(begin, end, [&](Range run) {
      for (Index block = block_of(run.begin); run.begin < run.end; ++block) {
        const Index stop = std::min(run.end, block_ends_[block]);
        for (; run.begin < stop; ++run.begin) visit(run.begin, in_block(blocks_[block], run.begin));
      }
    });
  }
  /// The same for all of `list`, in parallel.
  template <class Visit>
  void for_each(const RangeList& list, const Visit& each) const {
    parallel_for(list.size(), default_grain,
                 [&](Index begin, Index end) { visit(list, begin, end, each); });
  }
  /// The numbers in `list` whose elements pass `test`.
  template <class Test>
  std::vector<Index> select(const RangeList& list, const Test& test) const {
    return parallel_collect<Index>(list.size(), [&](Index begin, Index end, auto& found) {
      visit(list, begin, end, [&](Index number, const Element& element) {
        if (test(element)) found.push_back(number);
      });
    });
  }

  /// Replaces `vertices` by the nodes of a side of `cell`, corners first and pointing outward, and
  /// returns the side's type.
  const ElementInfo& side_nodes(const Element& cell, Index side,
                                std::vector<Index>& vertices) const;
  /// For a pass through polyhedra, whose faces lie far apart: sends for those of the cells to come.
  void prefetch_faces_after(const Element& cell) const;
  /// Replaces `vertices` by those of `element`; a polyhedron's come once each, ascending.
  void vertices_of(const Element& element, std::vector<Index>& vertices) const;

  /// The vertices or elements that the values of `fields` lie on, in their order.
  std::vector<Index> points_of(Fields fields) const;

  /// Throws an error that names the element and its section.
  [[noreturn]] void fail_at(Index number, const std::string& cause) const;

 private:
  void load_offsets(Block& block) const;
  void check_values(const Block& block) const;
  void classify(Block& block);

  Zone zone_;
  const ElementInfo* types_ = element_types().data();
  std::vector<Block> blocks_;
  std::vector<Index> block_ends_;
  Index vertex_count_;
  Index value_count_ = 0;
  int cell_dimension_ = 0;
  bool mixes_dimensions_ = false;
  std::array<bool, 64> has_type_{};
  std::array<RangeList, 5> by_dimension_;  ///< from dimension -1, which is empty
  RangeList rind_, core_cells_, rind_cells_;
};

/// The vertices of an unstructured zone with its rind.
Index stored_vertex_count(Zone zone);

}  // namespace cgnskit
