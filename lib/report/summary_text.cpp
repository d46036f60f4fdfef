#include "cgnskit/report/summary_text.hpp"

#include <fmt/core.h>

#include <map>

namespace cgnskit {
namespace {

using Row = std::vector<std::string>;

std::string text_of(const Json& value) { return printable(value.get_ref<const std::string&>()); }

/// A titled table with aligned columns.
std::string table(std::string_view title, std::vector<Row> rows, std::size_t most) {
  const std::size_t count = rows.size();
  rows.resize(count > most + 1 ? most : count);
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Row& row : rows) {
    std::string line = fmt::format("  {:11}", std::exchange(title, ""));
    for (std::size_t i = 0; i < row.size(); ++i)
      line += fmt::format("{:{}}", row[i], widths[i] + 2);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return count > rows.size()
             ? text + fmt::format("  {:11}and {} more\n", "",
                                  with_commas(static_cast<Index>(count - rows.size())))
             : text;
}

/// Sums a size over the entries of all zones that agree in the given columns.
class Tally {
 public:
  void add(const Row& columns, Index size) {
    const auto [entry, is_new] = numbers_.try_emplace(columns, rows_.size());
    if (is_new) rows_.emplace_back(columns, 0);
    rows_[entry->second].second = std::min(rows_[entry->second].second + size, Index{1} << 60);
  }
  std::vector<Row> rows(std::string_view noun) const {
    std::vector<Row> result;
    for (const auto& [columns, size] : rows_) {
      result.push_back(columns);
      if (!noun.empty()) result.back().push_back(counted(size, noun));
    }
    return result;
  }

 private:
  std::map<Row, std::size_t> numbers_;
  std::vector<std::pair<Row, Index>> rows_;
};

Row field_row(const Json& holder) {
  std::vector<std::string> names;
  for (const Json& name : holder["fields"]) names.push_back(text_of(name));
  return {text_of(holder["name"]), text_of(holder["location"]),
          names.empty() ? "" : listed(names, 6)};
}

std::string zone_tables(const Json& zones) {
  std::vector<Row> rows;
  Tally sections;
  Tally joins;
  Tally solutions;
  Tally subregions;
  for (const Json& zone : zones) {
    rows.push_back({text_of(zone["name"]), to_lower(text_of(zone["type"])),
                    zone["type"] == "Structured"
                        ? join_numbers(zone["size"].get<Shape>(), " x ") + " vertices"
                        : counted(zone["vertices"], "vertex", "vertices"),
                    counted(zone["cells"], "cell")});
    for (const Json& section : zone["sections"])
      sections.add({text_of(section["name"]), text_of(section["type"])}, section["count"]);
    for (const Json& join : zone["joins"])
      joins.add({text_of(join["kind"]) + (join["periodic"] ? ", periodic" : "")}, 1);
    for (const Json& solution : zone["solutions"]) solutions.add(field_row(solution), 1);
    for (const Json& subregion : zone["subregions"]) subregions.add(field_row(subregion), 1);
  }
  return table("zones", rows, 6) + table("sections", sections.rows("element"), 8) +
         table("joins", joins.rows("side"), 4) + table("fields", solutions.rows(""), 4) +
         table("subregions", subregions.rows(""), 3);
}

std::string base_text(const Json& base) {
  std::string text =
      fmt::format("{}: {}-D cells in {}-D space, {}, {}, {}\n", text_of(base["name"]),
                  base["cell_dimension"].dump(), base["physical_dimension"].dump(),
                  counted(static_cast<Index>(base["zones"].size()), "zone"),
                  counted(base["vertices"], "vertex", "vertices"), counted(base["cells"], "cell"));
  Row bounds;
  for (std::size_t axis = 0; !base["bounds"].is_null() && axis < base["physical_dimension"];
       ++axis) {
    bounds.push_back(fmt::format("{} {:.6g} to {:.6g}", "xyz"[axis],
                                 base["bounds"]["min"][axis].get<double>(),
                                 base["bounds"]["max"][axis].get<double>()));
  }
  if (!bounds.empty()) text += table("bounds", {{join(bounds, ", ")}}, 1);
  Row units;
  for (const Json& unit : base["units"]) {
    if (unit != "Null") units.push_back(text_of(unit));
  }
  if (!units.empty()) text += table("units", {{join(units, ", ")}}, 1);
  if (base["time_steps"] > 0) text += table("time", {{counted(base["time_steps"], "step")}}, 1);
  std::vector<Row> patches;
  for (const Json& patch : base["patches"]) {
    Row sizes;
    if (patch["faces"] > 0) sizes.push_back(counted(patch["faces"], "face"));
    if (patch["vertices"] > 0) sizes.push_back(counted(patch["vertices"], "vertex", "vertices"));
    patches.push_back(
        {text_of(patch["name"]), text_of(patch["type"]),
         join(sizes, " and ") + (patch["bcs"] > 1 ? " in " + counted(patch["bcs"], "BC") : "")});
  }
  return text + zone_tables(base["zones"]) + table("patches", patches, 12);
}

}  // namespace

std::string summary_text(const Json& summary) {
  constexpr std::size_t most_bases = 4;
  const Json& bases = summary["bases"];
  std::string text = fmt::format("{}: {}\n", text_of(summary["file"]), text_of(summary["format"]));
  for (std::size_t i = 0; i < std::min(bases.size(), most_bases); ++i) text += base_text(bases[i]);
  if (bases.size() > most_bases)
    text += fmt::format("and {} more bases; choose with --base\n", bases.size() - most_bases);
  if (bases.empty()) text += "no bases\n";
  std::vector<Row> problems;
  for (const Json& problem : summary["problems"]) problems.push_back({text_of(problem)});
  return text + table("problems", problems, 3);
}

}  // namespace cgnskit
