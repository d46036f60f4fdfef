#include "cgnskit/report/summary.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/report/json.hpp"
#include "cgnskit/report/summary_text.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/sids/units.hpp"
#include "cgnskit/sids/versions.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

class Summariser {
 public:
  Json base(Base base, const std::vector<Zone>& zones) {
    Json json = {{"name", base.name()},
                 {"cell_dimension", nullptr},
                 {"physical_dimension", nullptr},
                 {"vertices", 0},
                 {"cells", 0},
                 {"bounds", nullptr},
                 {"units", nullptr},
                 {"time_steps", 0}};
    attempt([&] {
      json["cell_dimension"] = base.cell_dimension();
      json["physical_dimension"] = base.physical_dimension();
    });
    attempt([&] { json["time_steps"] = step_times(base).size(); });
    const Node* grid = zones.empty() ? nullptr : zones[0].node().first("GridCoordinates_t");
    const Node* coordinate = grid == nullptr ? nullptr : grid->first("DataArray_t");
    if (const std::optional<Units> units =
            units_of(coordinate != nullptr ? *coordinate : base.node())) {
      json["units"] = {{"mass", units->mass},
                       {"length", units->length},
                       {"time", units->time},
                       {"temperature", units->temperature},
                       {"angle", units->angle}};
    }
    const Patches patches(base);
    bounds_ = {};
    patches_ = Json::array();
    patch_numbers_.clear();
    Json list = Json::array();
    for (const Zone zone : zones) {
      list.push_back(describe(zone, patches));
      for (const char* key : {"vertices", "cells"})
        json[key] =
            std::min(json[key].get<Index>() + list.back()[key].get<Index>(), Index{1} << 60);
    }
    if (!bounds_.empty())
      json["bounds"] = {{"min", {bounds_.low.x, bounds_.low.y, bounds_.low.z}},
                        {"max", {bounds_.high.x, bounds_.high.y, bounds_.high.z}}};
    json["patches"] = std::move(patches_);
    json["zones"] = std::move(list);
    return json;
  }

  Json problems = Json::array();

 private:
  template <class Work>
  void attempt(const Work& work) {
    try {
      work();
    } catch (const Error& error) {
      if (error.names_file()) throw;
      problems.push_back(error.what());
    }
  }

  template <class Typed, class Describe>
  Json describe_all(const std::vector<Typed>& views, const Describe& describe_one) {
    Json list = Json::array();
    for (const Typed& view : views) attempt([&] { list.push_back(describe_one(view)); });
    return list;
  }

  /// How many points a set has, without reading a list.
  static Index size_of_set(const Node& owner, int rank) {
    const Node* list = owner.find("PointList");
    return list != nullptr ? list->data.size() / rank
                           : PointSet::read(owner.at("PointRange"), rank).size();
  }

  /// The faces of a BC, if they can be told without matching any.
  static std::optional<Index> faces_of(Bc bc) {
    const Zone zone = bc.zone();
    const bool is_range = zone.is_structured() && bc.node().find("PointRange") != nullptr;
    const bool lists_vertices =
        bc.location() == Location::Vertex ||
        (is_range && !bc.points().fits(zone.shape_at(bc.location()).value_or(zone.vertex_shape())));
    if (!lists_vertices && (!is_range || zone.shape_at(bc.location())))
      return size_of_set(bc.node(), zone.rank());
    if (!is_range || !bc.points().range()) return std::nullopt;
    Ijk shape = bc.points().range().value().shape();
    for (Index& size : shape) size = std::max<Index>(size - 1, 1);
    return volume_of(shape);
  }

  Json describe(Bc bc, const Patches& patches) {
    Json json = {{"name", bc.name()},
                 {"patch", patches.name_of(bc)},
                 {"type", patches.type_of(bc)},
                 {"location", name_of(bc.location())},
                 {"size", size_of_set(bc.node(), bc.zone().rank())}};
    const std::optional<Index> faces = faces_of(bc);
    const auto [entry, is_new] = patch_numbers_.try_emplace(json["patch"], patches_.size());
    if (is_new)
      patches_.push_back({{"name", json["patch"]},
                          {"type", json["type"]},
                          {"bcs", 0},
                          {"faces", 0},
                          {"vertices", 0}});
    Json& patch = patches_[entry->second];
    Json& total = patch[faces ? "faces" : "vertices"];
    total =
        std::min(total.get<Index>() + faces.value_or(json["size"].get<Index>()), Index{1} << 60);
    patch["bcs"] = patch["bcs"].get<Index>() + 1;
    return json;
  }

  static Json describe(Fields fields) {
    Json names = Json::array();
    for (const Node* array : fields.arrays()) names.push_back(array->name);
    return {{"name", fields.name()}, {"location", name_of(fields.location())}, {"fields", names}};
  }

  Json describe(Zone zone, const Patches& patches) {
    Json json = {{"name", zone.name()},
                 {"type", zone.node().text_of("ZoneType", "Structured")},
                 {"vertices", 0},
                 {"cells", 0},
                 {"size", Json::array()}};
    attempt([&] {
      const Ijk shape = zone.vertex_shape();
      json["vertices"] = zone.vertex_count();
      json["cells"] = zone.cell_count();
      json["size"] = Shape(shape.begin(), shape.begin() + zone.rank());
      bounds_.add(zone.grid().measure_bounds());
    });
    json["sections"] = describe_all(zone.sections(), [](Section section) -> Json {
      const Range range = section.range();
      return {{"name", section.name()},
              {"type", info_of(section.type()).name},
              {"first", range.begin + 1},
              {"last", range.end},
              {"count", range.size()}};
    });
    json["bcs"] = describe_all(zone.bcs(), [&](Bc bc) { return describe(bc, patches); });
    json["joins"] = describe_all(zone.joins(), [](Join join) -> Json {
      constexpr std::array<std::string_view, 3> kinds = {"1-to-1", "mismatched", "overset"};
      return {{"name", join.name()},
              {"donor", join.donor_name()},
              {"kind", kinds[static_cast<int>(join.kind())]},
              {"periodic", join.periodic().has_value()},
              {"size", size_of_set(join.node(), join.zone().rank())}};
    });
    json["solutions"] =
        describe_all(zone.solutions(), [](Fields fields) { return describe(fields); });
    json["subregions"] =
        describe_all(zone.subregions(), [](Fields fields) { return describe(fields); });
    return json;
  }

  Bounds bounds_;
  Json patches_;
  std::map<std::string, std::size_t> patch_numbers_;
};

/// The data of a node if it is short enough to show, and otherwise null.
Json value_of(const Array& data) {
  if (data.type() == DataType::C1 && data.size() <= 200)
    return data.shape().size() == 1 ? data.text() : join(split_words(data.text()), " ");
  if (data.empty() || data.size() > 9) return nullptr;
  if (is_real(data.type())) {
    Json values = Json::array();
    for (const double value : data.values<double>())
      values.push_back(data.type() == DataType::R8 || !std::isfinite(value)
                           ? Json(value)
                           : Json::parse(fmt::format("{}", static_cast<float>(value))));
    return values;
  }
  return data.type() == DataType::U8 ? Json(data.values<std::uint64_t>())
         : is_integer(data.type())   ? Json(data.values<Index>())
                                     : Json();
}

Json tree_of(const Node& node) {
  Json json = {{"name", node.name},
               {"label", node.label},
               {"type", name_of(node.data.type())},
               {"shape", node.data.shape()},
               {"value", value_of(node.data)}};
  if (node.link) json["link"] = {{"file", node.link->file}, {"path", node.link->path}};
  json["children"] = Json::array();
  for (const Node& child : node.children()) json["children"].push_back(tree_of(child));
  return json;
}

void list_children(const Node& parent, int depth, std::string& text) {
  for (const Node& node : parent.children()) {
    std::string line = fmt::format("{:{}}{}  {}", "", 2 * depth, node.name, node.label);

    if (node.data.type() != DataType::MT) line += "  " + type_and_shape(node.data);
    if (const Json value = value_of(node.data); !value.is_null())
      line += "  " + (value.is_string() ? '"' + value.get<std::string>() + '"' : value.dump());
    if (node.link)
      line += fmt::format("  -> {}{}{}", node.link->file, node.link->file.empty() ? "" : ":",
                          node.link->path);
    text += printable(line) + "\n";
    if (!node.link) list_children(node, depth + 1, text);
  }
}

}  // namespace

std::string summarise(Document document, const std::string& file_name, const Selection& selection,
                      ReportStyle style) {
  if (!document.upgraded) upgrade_spellings(document.root);
  const std::vector<Zone> zones = selection.zones(document.root);
  Summariser summariser;
  Json json = {{"file", file_name}, {"format", document.format}, {"bases", Json::array()}};
  for (const Base base : selection.bases(document.root)) {
    std::vector<Zone> own;
    std::ranges::copy_if(zones, std::back_inserter(own),
                         [&](Zone zone) { return zone.base() == base; });
    json["bases"].push_back(summariser.base(base, own));
  }
  json["problems"] = std::move(summariser.problems);
  return style == ReportStyle::json ? to_text(std::move(json)) : summary_text(json);
}

std::string list_tree(const Node& root, ReportStyle style) {
  if (style == ReportStyle::json) return to_text(tree_of(root));
  std::string text;
  list_children(root, 0, text);
  return text;
}

}  // namespace cgnskit
