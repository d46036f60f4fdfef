#include <algorithm>
#include <filesystem>
#include <map>
#include <numeric>

#include "cgnskit/converters/ugrid/value_source.hpp"
#include "cgnskit/converters/zone_builder.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::ugrid {
namespace {

using Groups = std::map<Index, TypedElements>;

/// Divides lists of elements by their ids, which run through all the lists in turn.
Groups by_id(const TypedElements& lists, const std::vector<ElementType>& order,
             std::span<const Index> ids) {
  Groups groups;
  for (const ElementType type : order) {
    if (!lists.contains(type)) continue;
    const Index count = lists.at(type).size() / info_of(type).nodes;
    std::map<Index, std::vector<Index>> members;
    for (Index i = 0; i < count; ++i) members[ids[i]].push_back(i);
    const Gatherer gather(lists.at(type), info_of(type).nodes);
    for (const auto& [id, rows] : members)
      groups[id][type] =
          members.size() == 1 ? lists.at(type) : gather(IndexVector::of(rows)).loaded();
    ids = ids.subspan(count);
  }
  return groups;
}

Array pyramids_in_cgns_order(const Array& stored) {
  const IndexVector old = IndexVector::load(stored);
  const IndexVector nodes = old.clone();
  parallel_each(old.size(), [&](Index i) { nodes.set(i, old[i - i % 5 + pyramid_order[i % 5]]); });
  return nodes.to_array();
}

class Importer {
 public:
  Importer(ValueSource& in, std::map<Index, MapEntry> map, Reporter& report)
      : in_(in), map_(std::move(map)), report_(report) {}

  Document run() {
    const Counts& counts = in_.counts();
    std::vector<Array> axes = separate_axes(in_.reals(3 * counts[0], "the coordinates").loaded());
    for (const Array& axis : axes) {
      parallel_for(axis.size(), default_grain, [&](Index begin, Index end) {
        if (!std::ranges::all_of(axis.slice(begin, end - begin).values<double>(),
                                 [](double value) { return std::isfinite(value); }))
          fail("a coordinate is not a finite number");
      });
    }
    const TypedElements faces = read_lists(0, 2);
    const std::vector<Index> ids =
        in_.integers(counts[1] + counts[2], INT32_MIN, INT32_MAX, "the surface ids")
            .values<Index>();
    const TypedElements cells = read_lists(2, 6);
    const Groups surfaces = by_id(faces, {list_types.begin(), list_types.end()}, ids);
    const std::vector<Index> rest = in_.rest();
    if (cells.empty()) drop_flat_axes(axes, 2);

    Document document;
    document.format = "UGRID, " + in_.form().name;
    const Base base =
        Base::create(document.root, "Base", cells.empty() ? 2 : 3, static_cast<int>(axes.size()));
    Patches patches(base);
    ZoneBuilder builder(base, patches, "Zone", axes);
    const bool is_understood = cells.empty() ? add_surfaces(builder, patches, surfaces, rest)
                                             : add_volume(builder, patches, cells, surfaces, rest);
    if (!is_understood)
      report_.warn(
          "left out the optional data behind the elements, such as boundary-layer settings");
    orient_imported(builder.zone(), report_);
    return document;
  }

 private:
  TypedElements read_lists(std::size_t begin, std::size_t end) {
    TypedElements lists;
    for (std::size_t list = begin; list < end; ++list) {
      const ElementInfo& type = info_of(list_types[list]);
      const Array nodes = in_.integers(in_.counts()[list + 1] * type.nodes, 1, in_.counts()[0],
                                       fmt::format("the nodes of the {} elements", type.name));
      if (!nodes.empty())
        lists[type.type] = type.shape == ElementShape::pyra ? pyramids_in_cgns_order(nodes) : nodes;
    }
    return lists;
  }

  std::string name_of(Index id) {
    const auto entry = map_.find(id);
    if (entry == map_.end() && !map_.empty())
      report_.warn(fmt::format("the .mapbc file has no line for the boundary {}", id));
    return entry == map_.end() || entry->second.name.empty() ? fmt::format("boundary_{}", id)
                                                             : entry->second.name;
  }

  /// Boundaries of one name share a family, so each keeps its own number and type on `owner`.
  void set_type(Index id, Family family, const View& owner) {
    const auto entry = map_.find(id);
    if (entry == map_.end()) return;
    owner.set_descriptor("FUN3DType", std::to_string(entry->second.bc_number));
    const std::string type = bc_type_for(entry->second.bc_number);
    if (family.bc_type() == "UserDefined") family.set_bc_type(type);
    if (family.bc_type() != type && owner.node().label == "BC_t") Bc(owner.node()).set_type(type);
  }

  void add_patches(ZoneBuilder& builder, Patches& patches, const Groups& boundaries) {
    for (const auto& [id, elements] : boundaries) {
      const Bc bc = builder.add_patch(name_of(id), elements, id);
      set_type(id, patches.family_of(bc).value(), bc);
    }
  }

  /// Behind the cells may stand the number of boundary-layer tetrahedra, and an id for each cell.
  bool add_volume(ZoneBuilder& builder, Patches& patches, const TypedElements& cells,
                  const Groups& surfaces, const std::vector<Index>& rest) {
    const Index count = std::reduce(in_.counts().begin() + 3, in_.counts().end());
    const bool has_ids =
        std::ssize(rest) > count && std::ranges::min(std::span(rest).subspan(1, count)) >= 0;
    const Groups regions =
        has_ids ? by_id(cells, {list_types.begin(), list_types.end()}, std::span(rest).subspan(1))
                : Groups();
    if (regions.size() < 2) builder.add_group("cells", cells, ungrouped);
    for (const auto& [id, elements] : regions.size() < 2 ? Groups() : regions)
      builder.add_group(fmt::format("volume_{}", id), elements, id);
    add_patches(builder, patches, surfaces);
    return std::ssize(rest) <= 1 + (has_ids ? count : 0);
  }

  /// A plane grid ends with its boundary edges: their number, and two nodes and an id for each.
  bool add_surfaces(ZoneBuilder& builder, Patches& patches, const Groups& surfaces,
                    const std::vector<Index>& rest) {
    const Index edge_count = rest.empty() ? 0 : std::max<Index>(rest[0], 0);
    std::vector<Index> nodes;
    std::vector<Index> ids;
    for (Index i = 0;
         edge_count < std::ssize(rest) && 3 * edge_count < std::ssize(rest) && i < edge_count;
         ++i) {
      nodes.insert(nodes.end(), {rest[1 + 3 * i], rest[2 + 3 * i]});
      ids.push_back(rest[3 + 3 * i]);
    }
    const bool is_plane = builder.zone().base().physical_dimension() == 2;
    const bool has_edges = !ids.empty() && std::ranges::min(nodes) >= 1 &&
                           std::ranges::max(nodes) <= in_.counts()[0] &&
                           (is_plane || 3 * edge_count + 1 == std::ssize(rest));
    if (is_plane && edge_count > 0 && !has_edges)
      fail("its list of {} boundary edges is cut short or names a node that it does not have",
           edge_count);
    for (const auto& [id, elements] : surfaces) {
      const std::string name = has_edges ? fmt::format("surface_{}", id) : name_of(id);
      builder.add_group(name, elements, id);
      if (!has_edges && map_.contains(id))
        set_type(id, patches.ensure_family(name), View(builder.zone().node().children().back()));
    }
    if (has_edges)
      add_patches(
          builder, patches,
          by_id({{ElementType::BAR_2, Array::of_indices(nodes)}}, {ElementType::BAR_2}, ids));
    return std::ssize(rest) <= 1 + (has_edges ? 3 * edge_count : 0);
  }

  ValueSource& in_;
  std::map<Index, MapEntry> map_;
  Reporter& report_;
};

bool is_named_ugrid(const Input& input) {
  return to_lower(without_gz(input.path)).ends_with(".ugrid");
}

}  // namespace

Document read(const Input& input, const std::string& mapbc, Reporter& report) {
  const std::unique_ptr<ValueSource> source =
      input.file ? ValueSource::open(input, false, &report) : nullptr;
  if (!source)
    throw Error(input.file ? input.file->name() : input.path,
                "is not a UGRID file: it does not start with seven counts in any form");
  std::error_code error;
  const bool has_map = !mapbc.empty() || (input.path != "-" &&
                                          std::filesystem::exists(mapbc_beside(input.path), error));
  return Importer(*source,
                  has_map ? read_mapbc(mapbc.empty() ? mapbc_beside(input.path) : mapbc, report)
                          : std::map<Index, MapEntry>(),
                  report)
      .run();
}

Format format() {
  return {"ugrid",
          ".ugrid",
          true,
          [](const Input& input) {
            return input.file && ValueSource::open(input, !is_named_ugrid(input), nullptr);
          },
          [](const Input& input, Reporter& report) { return read(input, "", report); },
          [](Document document, const Destination& to, Reporter& report) {
            write(std::move(document), to, form_for_name(to.path), "", report);
          }};
}

}  // namespace cgnskit::ugrid
