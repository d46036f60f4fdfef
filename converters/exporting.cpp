#include "cgnskit/converters/exporting.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// What a node is, for a list of losses; "" if it is only structure or a note of our own.
std::string kind_of(const Node& node) {
  static const std::vector<std::string> structure = split_words(
      "CGNSBase_t Zone_t ZoneType_t Elements_t IndexRange_t IndexArray_t DataArray_t "
      "GridLocation_t ZoneBC_t BC_t Family_t FamilyName_t "
      "FamilyBC_t ZoneGridConnectivity_t ZoneIterativeData_t SimulationType_t Ordinal_t "
      "DataClass_t DimensionalExponents_t Rind_t");
  static const std::vector<std::string> own_notes = split_words(
      "OriginalName GroupNumber Sections SplitFrom BCRegionName OriginalType FoamEntries FUN3DType "
      "SU2Trailer MapColumns Plot3DSize Transform InwardNormalIndex");
  if (node.label.starts_with("GridConnectivity")) {
    bool is_periodic = false;
    walk(node,
         [&](const Node& below) { is_periodic = is_periodic || below.label == "Periodic_t"; });
    return is_periodic                                                    ? "Periodic"
           : Join(const_cast<Node&>(node)).kind() == JoinKind::one_to_one ? ""
                                                                          : "join";
  }
  if (node.label == "GridCoordinates_t")
    return node.parent()->first(node.label) == &node ? "" : node.label;
  if (node.name == "InwardNormalList") return node.name;
  if (node.label == "ZoneSubRegion_t" && node.first("DataArray_t") == nullptr) return "region";
  return std::ranges::count(structure, node.label) + std::ranges::count(own_notes, node.name) > 0
             ? ""
             : node.label;
}

void count_losses(const Node& parent, const std::vector<std::string>& kept,
                  std::map<std::string, std::vector<std::string>>& losses) {
  for (const Node& node : parent.children()) {
    const std::string kind = kind_of(node);
    if (!kind.empty() && std::ranges::count(kept, kind) == 0) {
      losses[kind].push_back(node.name);
    } else if (kind.empty() || kind == "FlowSolution_t") {
      count_losses(node, kept, losses);
    }
  }
}

}  // namespace

std::vector<Zone> zones_to_export(Document& document, std::string_view format, Reporter& report) {
  const std::vector<std::vector<Zone>> groups = by_base(zones_of(document.root));
  if (groups.empty()) fail("has no zones");
  std::vector<std::string> others;
  for (const std::vector<Zone>& group : std::span(groups).subspan(1))
    others.push_back(group[0].base().name());
  if (!others.empty()) {
    report.warn(fmt::format("left out {}, since {} holds one; choose another with --base: {}",
                            counted(std::ssize(others), "base"), format, listed(others)));
  }
  prepare(groups[0], report);
  return groups[0];
}

Zone single_zone(const std::vector<Zone>& zones, Reporter& report) {
  const bool has_seams = std::ranges::any_of(zones[0].joins(), [](Join join) {
    return join.kind() == JoinKind::one_to_one && !join.periodic();
  });
  if (zones.size() > 1 || zones[0].is_structured() || has_seams)
    merge_zones(zones, {{}, {}, true}, report);
  strip_rind_loudly({zones[0]}, "the format has no place for it", report);
  return zones[0];
}

void name_all_boundaries(Zone zone, Reporter& report) {
  name_join_faces(zone);
  zone.node().remove_if([](const Node& node) {
    return node.label == "ZoneSubRegion_t" || node.label == "ZoneGridConnectivity_t";
  });
  add_boundary({zone}, {}, report);
}

void lay_out_for_solver(Zone zone, std::string_view format, Reporter& report) {
  to_linear_loudly({zone}, fmt::format("{} has only linear ones", format), report);
  if (std::ranges::any_of(zone.sections(),
                          [](Section section) { return !info_of(section.type()).is_fixed(); }))
    to_separate({zone}, report);
  orient({zone}, report);
  name_all_boundaries(zone, report);
}

void report_losses(Base base, std::string_view format, std::string_view kept, Reporter& report) {
  const std::vector<std::string> labels = split_words(kept);
  std::map<std::string, std::vector<std::string>> losses;
  count_losses(base.node(), labels, losses);
  const Patches patches(base);
  for (const auto& [name, bcs] : patches.by_name()) {
    const std::string type = patches.type_of(bcs[0]);
    if (std::ranges::count(labels, "patch") == 0) {
      losses["patch"].push_back(name);
      continue;
    }
    if (type != "UserDefined" && type != "Null" && std::ranges::count(labels, "BCType") == 0)
      losses["BCType"].push_back(name);
  }
  std::set<std::string> regions;
  for (const Zone zone :
       std::ranges::count(labels, "regions") == 0 ? base.zones() : std::vector<Zone>()) {
    for (const Section section : cell_sections(zone)) regions.insert(group_name(section));
  }
  if (regions.size() > 1) losses["regions"] = {regions.begin(), regions.end()};
  const std::map<std::string, std::string> nouns = {
      {"BCType", "BC type"},          {"Periodic", "periodic join"},
      {"FlowSolution_t", "solution"}, {"Descriptor_t", "descriptor"},
      {"region", "subregion"},        {"join", "mismatched or overset join"},
      {"patch", "patch name"},        {"regions", "region name"}};
  std::vector<std::string> items;
  for (const auto& [kind, names] : losses) {
    items.push_back(fmt::format(
        "{} ({})",
        counted(std::ssize(names), nouns.contains(kind) ? nouns.at(kind) : kind + " node"),
        listed(names, 2)));
  }
  if (!items.empty())
    report.warn(fmt::format("left out what {} has no place for: {}", format, join(items, "; ")));
}

std::vector<PatchFaces> faces_by_patch(const Elements& elements, std::string_view format,
                                       Reporter& report, bool by_number) {
  const Patches patches(elements.zone().base());
  std::vector<PatchFaces> result;
  std::map<std::pair<std::string, std::optional<Index>>, std::size_t> numbers;
  std::vector<std::int32_t> owners(elements.faces().size(), -1);
  std::set<std::string> lessened;
  for (const Bc bc : elements.zone().bcs()) {
    const auto [entry, is_new] = numbers.try_emplace(
        {patches.name_of(bc), by_number ? group_number(bc.node()) : std::nullopt}, result.size());
    if (is_new) result.push_back({entry->first.first, bc, {}});
    for (const Index number : bc.location() == Location::Vertex
                                  ? std::vector<Index>{-1}
                                  : bc.points().flat(elements.size(), bc.node())) {
      const Index position = elements.faces().position_of(number);
      if (position >= 0 && owners[position] < 0) {
        owners[position] = static_cast<std::int32_t>(entry->second);
        result[entry->second].faces.push_back(number);
      } else if (position < 0 || owners[position] != static_cast<std::int32_t>(entry->second)) {
        lessened.insert(entry->first.first);
      }
    }
  }
  if (!lessened.empty()) {
    report.warn(fmt::format(
        "{} takes only faces into a patch, and each into one, so {} lost some or all members: {}",
        format, counted(std::ssize(lessened), "patch", "patches"),
        listed({lessened.begin(), lessened.end()}, 3)));
  }
  std::erase_if(result, [](const PatchFaces& patch) { return patch.faces.empty(); });
  return result;
}

void require_filled_space(const std::vector<Zone>& zones, std::string_view format,
                          Reporter& report) {
  const Base base = zones[0].base();
  const int dimension = cell_dimension_of(zones[0]);
  if (dimension < 2)
    fail(zones[0].node(), "has only lines, and {} needs a 2-D or 3-D mesh", format);
  if (dimension == base.physical_dimension()) return;
  Bounds bounds;
  for (const Zone zone : zones) bounds.add(zone.grid().measure_bounds());
  int flat = 2;
  while (flat >= 0 && bounds.high[flat] - bounds.low[flat] > 1e-12 * bounds.diagonal()) --flat;
  if (flat < 0 || dimension == 3)
    fail(zones[0].node(), "is a surface in space, and {} needs a plane or a volume", format);
  if (flat != 2 || bounds.low.z != 0)
    report.warn(fmt::format(
        "the mesh lies in the plane {} = {}, and goes out with its other two coordinates",
        "xyz"[flat], bounds.low[flat]));
  for (const Zone zone : zones) {
    std::vector<Array> axes = zone.grid().cartesian();
    axes.erase(axes.begin() + flat);
    zone.grid().node().remove_if([](const Node& node) { return node.label == "DataArray_t"; });
    zone.grid().set_cartesian(axes);
  }
  base.set_dimensions(2, 2);
}

std::vector<std::string> names_as_words(const std::vector<PatchFaces>& patches,
                                        std::string_view forbidden, std::string_view format,
                                        Reporter& report) {
  std::map<std::string, std::string> users;  // the name that has each word
  for (const PatchFaces& patch : patches) users.emplace(patch.name, patch.name);
  std::vector<std::string> words;
  std::vector<std::string> changed;
  for (const PatchFaces& patch : patches) {
    std::string word = patch.name;
    std::ranges::replace_if(
        word,
        [&](char c) {
          return static_cast<unsigned char>(c) <= ' ' || forbidden.find(c) != std::string::npos;
        },
        '_');
    while (users.try_emplace(word, patch.name).first->second != patch.name) word += '_';
    if (word != patch.name) changed.push_back(word);
    words.push_back(word);
  }
  if (!changed.empty())
    report.warn(fmt::format("changed {} that {} cannot spell, to: {}",
                            counted(std::ssize(changed), "name"), format, listed(changed, 6)));
  return words;
}

std::vector<Index> assign_numbers(const std::vector<std::optional<Index>>& preferred, Index least) {
  std::set<Index> taken;
  std::vector<Index> numbers;
  for (const std::optional<Index>& wish : preferred) {
    const bool is_free = wish && *wish >= least && index_type_for(*wish) == DataType::I4 &&
                         taken.insert(*wish).second;
    numbers.push_back(is_free ? *wish : -1);
  }
  Index next = 1;
  for (Index& number : numbers) {
    while (number < 0 && taken.contains(next)) ++next;
    if (number < 0) number = next++;
  }
  return numbers;
}

Array interleave(const std::vector<Array>& components, DataType type) {
  const Index count = std::ssize(components);
  const Index length = std::ranges::max(components, {}, &Array::size).size();
  if (count == 1) return components[0].as(type).reshaped({length});
  return Array::generate<double>(
             {count * length},
             [=](Index first, std::span<double> out) {
               const Index begin = first / count;
               Buffer<double> values((first + std::ssize(out) - 1) / count + 1 - begin);
               for (Index component = 0; component < count; ++component) {
                 if (components[component].empty()) std::ranges::fill(values, 0);
                 if (!components[component].empty())
                   components[component].read(begin, std::span<double>(values));
                 Index at = begin * count + component - first;
                 for (const double value : values) {
                   if (at >= 0 && at < std::ssize(out)) out[at] = value;
                   at += count;
                 }
               }
             })
      .as(type);
}

Array interleaved_coordinates(Zone zone, int dimension, DataType type) {
  std::vector<Array> axes = core_coordinates(zone);
  axes.resize(dimension);
  return interleave(axes, type);
}

std::vector<FieldGroup> group_components(Fields fields) {
  std::map<std::string, const Node*> unused;
  std::vector<std::string> order;
  for (const Node* array : fields.arrays()) {
    if (!is_real(array->data.type()) && !is_integer(array->data.type())) continue;
    order.push_back(unused.contains(original_name(*array)) ? array->name : original_name(*array));
    unused.emplace(order.back(), array);
  }
  std::vector<FieldGroup> groups;
  const auto take = [&](const std::string& name, std::string_view endings, std::size_t required) {
    const std::vector<std::string> parts = split_words(endings);
    const std::string stem = name.substr(0, name.size() - std::min(name.size(), parts[0].size()));
    if (stem.empty() || stem + parts[0] != name ||
        !std::all_of(parts.begin(), parts.begin() + static_cast<Index>(required),
                     [&](const std::string& part) { return unused.contains(stem + part); })) {
      return false;
    }
    groups.push_back({stem, {}});
    for (const std::string& part : parts) {
      const auto found = unused.extract(stem + part);
      groups.back().components.push_back(found ? found.mapped() : nullptr);
    }
    return true;
  };
  for (const std::string& name : order) {
    if (!unused.contains(name) || take(name, "XX XY XZ YX YY YZ ZX ZY ZZ", 9) ||
        (!name.ends_with("XX") && take(name, "X Y Z", 2)))
      continue;
    groups.push_back({name, {unused.extract(name).mapped()}});
  }
  return groups;
}

}  // namespace cgnskit
