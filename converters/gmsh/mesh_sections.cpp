#include "cgnskit/converters/gmsh/mesh_sections.hpp"

#include "cgnskit/tree/fresh_memory.hpp"

namespace cgnskit::gmsh {
namespace {

/// Some converters give every element an entity of its own, which is then not worth a section.
constexpr std::size_t most_entity_blocks = 1000;
constexpr Index largest_tag = Index{1} << 62;

void make_room_for_nodes(Index total, Buffer<Index>& tags, std::array<Buffer<double>, 3>& axes) {
  reserve_faulted(tags, total);
  for (Buffer<double>& axis : axes) reserve_faulted(axis, total);
}

}  // namespace

template <class Fields>
void MeshSections<Fields>::skip_reals(Index count) {
  for (Index i = 0; i < count; ++i) in_.real();
}

template <class Fields>
std::vector<Index> MeshSections<Fields>::read_list(Index count) {
  std::vector<Index> list(checked_count(in_, count, 1, "tags"));
  for (Index& value : list) value = std::abs(in_.integer());  // a sign only gives a direction
  return list;
}

template <class Fields>
void MeshSections<Fields>::read_entities(bool partitioned) {
  if (partitioned) {
    tag();
    read_list(2 * checked_count(in_, tag(), 2, "ghost entities"));
    msh_.may_repeat = true;
  }
  std::array<Index, 4> counts{};
  for (Index& count : counts) count = checked_count(in_, in_.size(), 2, "entities");
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (Index i = 0; i < counts[dimension]; ++i) {
      Entity& entity = msh_.entities[{dimension, in_.integer()}];
      if (partitioned) {
        entity.is_partition_seam = in_.integer() > dimension;
        in_.integer();
        read_list(tag());
      }
      if (version_ >= 40) skip_reals(dimension == 0 && version_ >= 41 ? 3 : 6);
      if (version_ < 40 && dimension > 0) read_list(in_.size());
      entity.groups = read_list(in_.size());
      if (version_ >= 40 && dimension > 0) read_list(in_.size());
    }
  }
}

template <class Fields>
void MeshSections<Fields>::read_point() {
  for (Buffer<double>& axis : msh_.axes) {
    axis.push_back(in_.real());
    if (!std::isfinite(axis.back())) in_.fail("a node's coordinate is not a finite number");
  }
}

template <class Fields>
void MeshSections<Fields>::read_node_blocks(Buffer<Index>& tags) {
  const Index blocks = checked_count(in_, in_.size(), 4, "blocks of nodes");
  const Index total = std::ssize(tags) + checked_count(in_, in_.size(), 4, "nodes");
  for (int i = 0; version_ >= 41 && i < 2; ++i) in_.size();
  make_room_for_nodes(total, tags, msh_.axes);
  for (Index block = 0; block < blocks; ++block) {
    const std::array<Index, 3> head = {in_.integer(), in_.integer(), in_.integer()};
    const Index parameters = head[2] != 0 ? head[version_ >= 41 ? 0 : 1] : 0;
    const Index count = checked_count(in_, in_.size(), 4, "nodes");
    for (Index i = 0; version_ >= 41 && i < count; ++i) tags.push_back(in_.size());
    for (Index i = 0; i < count; ++i) {
      if (version_ < 41) tags.push_back(in_.integer());
      read_point();
      skip_reals(parameters);
    }
  }
  if (std::ssize(tags) != total)
    in_.fail(
        fmt::format("the blocks hold {} nodes, but the section announces {}", tags.size(), total));
}

template <class Fields>
void MeshSections<Fields>::read_nodes(Index count, bool parametric, Buffer<Index>& tags) {
  if (version_ >= 40) return read_node_blocks(tags);
  make_room_for_nodes(std::ssize(tags) + checked_count(in_, count, 4, "nodes"), tags, msh_.axes);
  for (Index i = 0; i < count; ++i) {
    tags.push_back(in_.integer());
    read_point();
    if (version_ >= 30 && in_.integer() != 0) skip_reals(in_.integer());
    if (!parametric) continue;
    const Index dimension = in_.integer();
    in_.integer();
    skip_reals(dimension < 3 ? dimension : 0);
  }
}

template <class Fields>
const GmshType& MeshSections<Fields>::type_with(Index code) {
  const GmshType* type = type_with_code(code);
  if (type == nullptr) in_.fail(fmt::format("CGNS has no match for Gmsh's element type {}", code));
  if (!type->cgns && !linear_) {
    in_.fail(
        fmt::format("Gmsh's element type {} has order {}, and CGNS has no type above order 4; "
                    "cgns-from-gmsh --linear keeps the corners",
                    code, type->order));
  }
  return *type;
}

template <class Fields>
ElementBlock& MeshSections<Fields>::block_for(const GmshType& type, Index entity,
                                              std::vector<Index> groups) {
  const ElementInfo& info = info_of(linear_ ? complete_type(type.shape, 1) : type.cgns.value());
  if (!groups.empty() || info.dimension == 3 || blocks_.size() > most_entity_blocks) entity = 0;
  const auto [entry, is_new] = blocks_.try_emplace({info.type, groups, entity}, msh_.blocks.size());
  if (is_new)
    msh_.blocks.push_back(
        {&info, std::move(groups), entity, {info.nodes, std::ssize(msh_.axes[0])}, {}});
  return msh_.blocks[entry->second];
}

/// Null for elements that are no part of the mesh.
template <class Fields>
ElementBlock* MeshSections<Fields>::entity_block(const GmshType& type, Index entity) {
  const auto found = msh_.entities.find({info_of(complete_type(type.shape, 1)).dimension, entity});
  if (found == msh_.entities.end()) return &block_for(type, entity, {});
  return found->second.is_partition_seam ? nullptr : &block_for(type, entity, found->second.groups);
}

template <class Fields>
inline void MeshSections<Fields>::read_element(ElementBlock* block, const GmshType& type,
                                               Index element_tag) {
  const int kept = block == nullptr ? 0 : block->type->nodes;
  const Index first = block == nullptr ? 0 : block->nodes.add();
  for (int i = 0; i < kept; ++i) {
    const Index node_tag = tag();
    const Index vertex = msh_.nodes.find(node_tag);
    if (vertex < 0)
      in_.fail(fmt::format("element {} names node {}, which the file does not have", element_tag,
                           node_tag));
    block->nodes.values().set(first + (linear_ ? i : type.to_cgns[i]), vertex + 1);
  }
  for (int i = kept; i < type.nodes; ++i) tag();
  if (block == nullptr) return;
  auto& runs = block->tag_runs;
  if (element_tag > largest_tag)
    in_.fail(fmt::format("the element tag {} is impossible", element_tag));
  if (runs.empty() || runs.back().first + runs.back().second != element_tag)
    runs.emplace_back(element_tag, 0);
  ++runs.back().second;
}

/// The quick way through the bulk of a block: takes up to `most` elements, for as long as they are
/// at hand, continue its run of tags and have no fault. The block must have room for them. Returns
/// how many there were.
template <class Fields>
Index MeshSections<Fields>::read_plain_elements(ElementBlock& block, const GmshType& type,
                                                Index most) {
  if (linear_ || (Fields::is_binary && version_ < 41)) return 0;
  auto& [first_tag, run_length] = block.tag_runs.back();
  const Index nodes = type.nodes;
  Index done = 0;
  in_.use_waiting_sizes([&](Index available, const auto& size_at) {
    done = block.nodes.values().visit([&, next_tag = first_tag + run_length]<class T>(T* values) {
      const Index count = next_tag < 0 ? 0 : std::min(most, available / (1 + nodes));
      const int* const places = type.to_cgns.data();
      T* out = values + block.nodes.count() * nodes;
      for (Index element = 0, at = 0; element < count; ++element, out += nodes) {
        if (size_at(at++) != next_tag + element) return element;
        for (Index i = 0; i < nodes; ++i) {
          const Index node_tag = size_at(at++);
          const Index vertex = node_tag < 0 ? -1 : msh_.nodes.find(node_tag);
          if (vertex < 0) return element;
          out[places[i]] = static_cast<T>(vertex + 1);
        }
      }
      return count;
    });
    return done * (1 + nodes);
  });
  block.nodes.add(done);
  run_length += done;
  return done;
}

/// An element of version 1 or 2, from its group on.
template <class Fields>
void MeshSections<Fields>::read_tagged_element(const GmshType& type, Index element_tag,
                                               Index tag_count) {
  const Index group = tag_count > 0 ? std::abs(in_.integer()) : 0;
  const Index entity = tag_count > 1 ? in_.integer() : 0;
  for (Index i = 2; i < tag_count; ++i) {
    if (const Index value = in_.integer(); version_ < 20 && value != type.nodes) {
      in_.fail(fmt::format("element {} has {} nodes, but its type has {}", element_tag, value,
                           type.nodes));
    }
  }
  if (const std::tuple key(type.code, group, group == 0 ? entity : 0); key != last_key_) {
    last_key_ = key;
    last_block_ = &block_for(type, entity, group == 0 ? std::vector<Index>() : std::vector{group});
  }
  read_element(last_block_, type, element_tag);
}

template <class Fields>
void MeshSections<Fields>::read_element_blocks() {
  const Index blocks = checked_count(in_, in_.size(), 4, "blocks of elements");
  const Index total = checked_count(in_, in_.size(), 2, "elements");
  for (int i = 0; version_ >= 41 && i < 2; ++i) in_.size();
  Index found = 0;
  for (Index number = 0; number < blocks; ++number) {
    const std::array<Index, 2> head = {in_.integer(), in_.integer()};
    const GmshType& type = type_with(in_.integer());
    const Index count = checked_count(in_, in_.size(), 1 + type.nodes, "elements");
    ElementBlock* block = count == 0 ? nullptr : entity_block(type, head[version_ >= 41 ? 1 : 0]);
    if (block != nullptr) block->nodes.reserve(count);
    for (Index left = count; left > 0;) {
      read_element(block, type, tag());
      if (--left > 0 && block != nullptr) left -= read_plain_elements(*block, type, left);
    }
    found += count;
  }
  if (found < total)
    in_.fail(
        fmt::format("the blocks hold {} elements, but the section announces {}", found, total));
}

template <class Fields>
void MeshSections<Fields>::read_elements(Index count, bool linear) {
  linear_ = linear;
  if (version_ >= 40) return read_element_blocks();
  msh_.may_repeat = true;
  checked_count(in_, count, 2, "elements");
  for (Index done = 0; done < count;) {
    const Index first = in_.integer();
    if (Fields::is_binary && version_ < 30) {
      const GmshType& type = type_with(first);
      const Index run = checked_count(in_, in_.integer(), 2, "elements");
      const Index tag_count = in_.integer();
      for (Index i = 0; i < run; ++i) read_tagged_element(type, in_.integer(), tag_count);
      done += run;
      continue;
    }
    const GmshType& type = type_with(in_.integer());
    ++done;
    if (version_ < 30) {
      read_tagged_element(type, first, version_ < 20 ? 3 : in_.integer());
      continue;
    }
    const Index entity = in_.integer();
    const Index values = in_.integer();
    if (values < type.nodes)
      in_.fail(
          fmt::format("element {} has {} nodes, but its type has {}", first, values, type.nodes));
    read_element(entity_block(type, entity), type, first);
    read_list(values - type.nodes);
  }
}

template class MeshSections<TextFields>;
template class MeshSections<BinaryFields>;

}  // namespace cgnskit::gmsh
