#include "cgnskit/converters/gmsh/import.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "cgnskit/converters/gmsh/gmsh.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::gmsh {
namespace {

constexpr std::array<std::string_view, 4> entity_nouns = {"point", "curve", "surface", "volume"};

/// An element of the file: its block and its place there.
struct Origin {
  std::int32_t block = -1;
  Index index = 0;
};

class Importer {
 public:
  Importer(MshFile msh, const ReadOptions& options, Reporter& report)
      : msh_(std::move(msh)), options_(options), report_(report) {}

  Document run() {
    std::erase_if(msh_.blocks, [](const ElementBlock& block) { return block.nodes.count() == 0; });
    for (const ElementBlock& block : msh_.blocks)
      dimension_ = std::max(dimension_, block.type->dimension);
    if (dimension_ == 0) fail("has no lines, surfaces or volumes, and so no cells");
    placing_.numbers.resize(msh_.blocks.size());
    repeats_.resize(msh_.blocks.size());
    std::vector<Array> axes = used_coordinates();
    drop_flat_axes(axes, dimension_);
    if (msh_.may_repeat) find_repeats();

    Document document;
    document.format = msh_.description;
    const Base base =
        Base::create(document.root, "Base", dimension_, static_cast<int>(axes.size()));
    Patches patches(base);
    ZoneBuilder builder(base, patches, "Zone", axes);
    for (int dimension = dimension_; dimension >= 0; --dimension) add_sections(builder, dimension);
    add_groups(builder);
    for (ElementBlock& block : msh_.blocks) block.nodes = {1, 0};
    orient_imported(builder.zone(), report_);
    add_periodic_joins(msh_, placing_, builder.zone(), report_);
    add_views(msh_, placing_, builder.zone(), report_);
    NameScope names(base.node());
    for (const std::string& comment : msh_.comments)
      base.set_descriptor(names.claim("Comments"), to_utf8(comment));
    if (!msh_.unknown_sections.empty()) {
      report_.warn(fmt::format("left out {} of unknown meaning: {}",
                               counted(std::ssize(msh_.unknown_sections), "section"),
                               listed(msh_.unknown_sections)));
    }
    return document;
  }

 private:
  bool is_kept(const ElementBlock& block) const {
    return options_.keep_all || !block.groups.empty() ||
           block.type->dimension >= std::max(dimension_ - 1, 1);
  }

  std::vector<Array> used_coordinates() {
    const Index count = std::ssize(msh_.axes[0]);
    std::vector<Array> axes;
    for (Buffer<double>& axis : msh_.axes) axes.push_back(Array::of(std::move(axis)));
    if (options_.keep_all && !options_.linear) return axes;
    std::vector<char> is_used(count);
    Index loose = 0;
    for (const ElementBlock& block : msh_.blocks) {
      if (!is_kept(block)) loose += block.nodes.count();
      block.nodes.values().visit(
          [used = is_used.data(), size = is_kept(block) ? block.nodes.count() * block.type->nodes
                                                        : 0](const auto* vertices) {
            for (Index i = 0; i < size; ++i) used[vertices[i] - 1] = 1;
          });
    }
    const Index unused = std::ranges::count(is_used, 0);
    std::vector<std::string> dropped;
    if (unused > std::ssize(msh_.nodes.repeats()) && !options_.linear)
      dropped.push_back(counted(unused, "unused node"));
    if (loose > 0)
      dropped.push_back(counted(loose, "point or curve element in no group",
                                "point and curve elements in no group"));
    if (!dropped.empty())
      report_.warn(
          fmt::format("left out {}; cgns-from-gmsh --keep-all keeps them", join(dropped, " and ")));
    if (unused == 0) return axes;
    const IndexVector kept =
        IndexVector::of(parallel_select(count, [&](Index node) { return is_used[node] != 0; }));
    placing_.vertices = IndexVector::filled(count, count, -1);
    parallel_each(kept.size(), [&](Index vertex) { placing_.vertices.set(kept[vertex], vertex); });
    for (const ElementBlock& block : msh_.blocks) {
      const IndexVector& values = block.nodes.values();
      parallel_each(block.nodes.count() * block.type->nodes,
                    [&](Index i) { values.set(i, placing_.vertices[values[i] - 1] + 1); });
    }
    for (Array& axis : axes) axis = Gatherer(axis)(kept).loaded();
    return axes;
  }

  /// Finds the elements that an earlier block has with the same nodes.
  void find_repeats() {
    std::map<ElementType, std::vector<std::int32_t>> by_type;
    for (std::int32_t number = 0; number < std::ssize(msh_.blocks); ++number) {
      if (is_kept(msh_.blocks[number])) by_type[msh_.blocks[number].type->type].push_back(number);
    }
    for (const auto& [type, blocks] : by_type) {
      if (blocks.size() > 1) find_repeats_among(blocks, info_of(type));
    }
  }

  void find_repeats_among(const std::vector<std::int32_t>& blocks, const ElementInfo& type) {
    const auto corners_of = [&](Origin origin) {
      std::array<Index, 8> corners{};
      for (int i = 0; i < type.corners; ++i)
        corners[i] = msh_.blocks[origin.block].nodes.values()[origin.index * type.nodes + i];
      return corners;
    };
    std::uint64_t total = 0;
    for (const std::int32_t block : blocks) total += msh_.blocks[block].nodes.count();
    std::vector<Origin> table(std::bit_ceil(total + total / 2 + 1));
    for (const std::int32_t block : blocks) {
      for (Index i = 0; i < msh_.blocks[block].nodes.count(); ++i) {
        const std::array<Index, 8> corners = corners_of({block, i});
        std::uint64_t place = 0;
        for (const Index corner : corners)
          place += std::rotl(corner * 0x9E3779B97F4A7C15, 31) * 0xBF58476D1CE4E5B9 >> 20;
        while (table[place &= table.size() - 1].block >= 0 &&
               !std::ranges::is_permutation(corners_of(table[place]), corners))
          ++place;
        if (table[place].block < 0) table[place] = {block, i};
        if (table[place].block != block) repeats_[block].emplace_back(i, table[place]);
      }
    }
  }

  std::string name_of(DimTag group) const {
    for (const DimTag& key : {group, DimTag{-1, group.second}}) {
      if (const auto found = msh_.group_names.find(key); found != msh_.group_names.end())
        return found->second;
    }
    return default_group_name(group.first, group.second);
  }

  /// The connectivity of a block without its repeats, whose elements get numbers from `next` on.
  Array place(std::size_t number, Index& next) {
    const ElementBlock& block = msh_.blocks[number];
    if (repeats_[number].empty()) {
      placing_.numbers[number].first = std::exchange(next, next + block.nodes.count());
      return block.nodes.to_array();
    }
    const IndexVector numbers = placing_.numbers[number].listed =
        IndexVector::filled(block.nodes.count(), next + block.nodes.count(), 0);
    for (const auto& [index, twin] : repeats_[number]) numbers.set(index, -1);
    std::vector<Index> kept;
    for (Index i = 0; i < numbers.size(); ++i) {
      if (numbers[i] < 0) continue;
      numbers.set(i, next++);
      kept.push_back(i);
    }
    return Gatherer(block.nodes.to_array(), block.type->nodes)(IndexVector::of(kept));
  }

  /// An element goes into the section of its first group; those without come last.
  void add_sections(ZoneBuilder& builder, int dimension) {
    std::map<std::pair<bool, Index>, std::map<ElementType, std::vector<std::size_t>>> homes;
    for (std::size_t number = 0; number < msh_.blocks.size(); ++number) {
      const ElementBlock& block = msh_.blocks[number];
      if (block.type->dimension != dimension || !is_kept(block) ||
          (dimension == 0 && !block.groups.empty()))
        continue;
      const Index entity = dimension == dimension_ - 1 && dimension > 0 ? block.entity : 0;
      homes[{block.groups.empty(), block.groups.empty() ? entity : block.groups[0]}]
           [block.type->type]
               .push_back(number);
    }
    for (const auto& [home, by_type] : homes) {
      const auto [is_ungrouped, tag] = home;
      TypedElements elements;
      for (const auto& [type, blocks] : by_type) {
        std::vector<Array> parts;
        for (const std::size_t number : blocks) parts.push_back(place(number, next_));
        if (const Array all = concatenate(parts).loaded(); !all.empty()) elements[type] = all;
      }
      const std::string name = !is_ungrouped             ? name_of({dimension, tag})
                               : dimension == dimension_ ? "cells"
                               : tag > 0 ? fmt::format("{}_entity_{}", entity_nouns[dimension], tag)
                                         : fmt::format("{}s", entity_nouns[dimension]);
      const Range range = builder.add_group(name, elements, is_ungrouped ? ungrouped : tag,
                                            !is_ungrouped && dimension < dimension_ - 1);
      if (!is_ungrouped) own_counts_[{dimension, tag}] = range.size();
    }
  }

  void add_groups(ZoneBuilder& builder) {
    std::map<DimTag, std::vector<std::size_t>> members;
    for (std::size_t number = 0; number < msh_.blocks.size(); ++number) {
      const ElementBlock& block = msh_.blocks[number];
      if (block.type->dimension == 0 && is_kept(block)) {
        placing_.numbers[number].listed = IndexVector::load(
            map_values<Index>(block.nodes.to_array(), [](Index vertex) { return vertex - 1; }));
        repeats_[number].clear();
      }
      for (const Index group : std::set(block.groups.begin(), block.groups.end()))
        members[{block.type->dimension, group}].push_back(number);
    }
    for (std::size_t number = 0; number < msh_.blocks.size(); ++number) {
      IndexVector& listed = placing_.numbers[number].listed;
      if (!repeats_[number].empty()) listed = listed.clone(next_);
      for (const auto& [index, twin] : repeats_[number])
        listed.set(index, placing_.numbers[twin.block][twin.index]);
    }
    for (const auto& [group, blocks] : members) {
      const auto [dimension, tag] = group;
      Index count = 0;
      for (const std::size_t number : blocks) count += msh_.blocks[number].nodes.count();
      const bool is_in_own_sections = count == own_counts_[group];
      if (dimension == dimension_ && is_in_own_sections) continue;
      std::vector<Index> numbers;
      for (const std::size_t number : blocks) {
        for (Index i = 0; i < msh_.blocks[number].nodes.count(); ++i)
          numbers.push_back(placing_.numbers[number][i]);
      }
      make_set(numbers);
      const std::string name = name_of(group);
      std::optional<Subregion> subregion;
      if (dimension != dimension_ - 1) {
        subregion =
            Subregion::create(builder.zone(), "", std::max(dimension, 1),
                              location_for(dimension, dimension_), PointSet(std::move(numbers)));
      } else if (const Bc bc = builder.add_patch(name, std::move(numbers), tag);
                 !is_in_own_sections && dimension > 0) {
        subregion = Subregion::create_on_bc(builder.zone(), "", dimension, bc.name());
      }
      if (!subregion) continue;
      set_names(subregion->node(), builder.names().claim(name), name);
      set_group_number(subregion->node(), tag);
    }
  }

  MshFile msh_;
  const ReadOptions& options_;
  Reporter& report_;
  int dimension_ = 0;
  Placing placing_;
  /// For each block, its elements that repeat another.
  std::vector<std::vector<std::pair<Index, Origin>>> repeats_;
  std::map<DimTag, Index> own_counts_;
  Index next_ = 0;
};

bool is_msh(const Input& input) {
  if (!input.file) return false;
  const std::string head = to_lower(input.file->head(4096));
  return std::ranges::any_of(
      split_words("$meshformat $nod $noe $comments $physicalnames"), [&](const std::string& title) {
        return trim(head).starts_with(title) || head.find("\n$meshformat") != std::string::npos;
      });
}

}  // namespace

std::string default_group_name(int dimension, Index number) {
  return fmt::format("{}_{}", entity_nouns[dimension], number);
}

Document read(const FilePtr& file, const ReadOptions& options, Reporter& report) {
  return Importer(read_msh(file, options.linear, report), options, report).run();
}

Format format() {
  return {"gmsh",
          ".msh",
          true,
          is_msh,
          [](const Input& input, Reporter& report) { return read(input.file, {}, report); },
          [](Document document, const Destination& to, Reporter& report) {
            write(std::move(document), to, {}, report);
          }};
}

}  // namespace cgnskit::gmsh
