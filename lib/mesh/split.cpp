#include "cgnskit/mesh/split.hpp"

#include <algorithm>
#include <numeric>
#include <queue>
#include <unordered_set>

#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/mesh/split_parts.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

Index cells_in(Zone zone) {
  return zone.is_structured() ? zone.cell_count()
                              : Elements(zone, Elements::Load::on_demand).core_cells().size();
}

/// Shares `--parts` out among the zones, always to the one whose parts are largest.
std::vector<Index> part_counts(const std::vector<Zone>& zones, const SplitOptions& options) {
  std::vector<Index> counts(zones.size(), 1);
  if (options.parts == 0 && options.max_cells == 0) return counts;
  std::vector<Index> cells;
  cells.reserve(zones.size());
  for (const Zone zone : zones) cells.push_back(cells_in(zone));
  const Index total = std::reduce(cells.begin(), cells.end());
  if (options.parts > total) {
    fail(zones.size() == 1 ? zones[0].node() : zones[0].base().node(),
         "has {}, too few for {} parts", counted(total, "cell"), with_commas(options.parts));
  }
  std::priority_queue<std::pair<double, Index>> largest;
  for (Index i = 0; i < std::ssize(zones); ++i) {
    if (options.max_cells > 0)
      counts[i] = std::max<Index>(1, piece_count(cells[i], std::min(options.max_cells, total + 1)));
    largest.emplace(static_cast<double>(cells[i]), -i);
  }
  // Blocks may be more than were asked for, which lets them be balanced.
  const double even =
      static_cast<double>(total) / static_cast<double>(std::max<Index>(options.parts, 1));
  for (Index made = std::ssize(zones); options.parts > 0; ++made) {
    const auto [size, key] = largest.top();
    if (made >= options.parts && (!zones[-key].is_structured() || size <= 1.25 * even || size < 2))
      break;
    largest.pop();
    largest.emplace(static_cast<double>(cells[-key]) / static_cast<double>(++counts[-key]), key);
  }
  return counts;
}

void note_balance(Base base, Index cut_faces, Reporter& report) {
  std::vector<Index> sizes;
  for (const Zone zone : base.zones()) sizes.push_back(zone.cell_count());
  const double mean = static_cast<double>(std::reduce(sizes.begin(), sizes.end())) /
                      static_cast<double>(sizes.size());
  report.note(
      fmt::format("{}: {} of {} to {} cells; balance {:.3f} (the largest over the mean); {} cut",
                  base.node().path(), counted(std::ssize(sizes), "zone"),
                  with_commas(std::ranges::min(sizes)), with_commas(std::ranges::max(sizes)),
                  static_cast<double>(std::ranges::max(sizes)) / mean, counted(cut_faces, "face")));
}

}  // namespace

BlockCut BlockCut::parse(const std::string& text) {
  const auto colon = text.rfind(':');
  const std::string plane = to_lower(text.substr(colon == std::string::npos ? 0 : colon + 1));
  const auto axis = plane.size() > 2 && plane[1] == '=' ? std::string_view("ijk").find(plane[0])
                                                        : std::string::npos;
  const Index index = axis < 3 ? parse_integer(plane.substr(2)).value_or(0) : 0;
  if (index < 1) fail_usage("'{}' does not have the form ZONE:i=33", text);
  return {colon == std::string::npos ? "*" : text.substr(0, colon), static_cast<int>(axis),
          index - 1};
}

std::vector<std::string> SplitParts::add(Zone whole, std::vector<std::string> wanted) {
  const std::string origin = whole.descriptor(split_marker).value_or(original_name(whole.node()));
  for (Index number = 1; std::string & name : wanted) {
    if (name == whole.name()) names_.release(name);
    name = name.empty() ? names_.claim(whole.name(), numbered_suffix(number, std::ssize(wanted)))
                        : names_.claim(name);
    origins_[name] = origin;
    ++number;
  }
  return wanted;
}

void SplitParts::find_parts() {
  for (const Zone zone : base_.zones()) {
    zones_[zone.name()] = &zone.node();
    const auto origin = origins_.find(zone.name());
    if (origin == origins_.end()) continue;
    zone.node().remove("OriginalName");
    zone.set_descriptor(std::string(split_marker), origin->second);
    refresh_bounding_boxes(zone);
  }
  origins_.clear();
}

void split_zones(const std::vector<Zone>& zones, const SplitOptions& options, Reporter& report) {
  std::vector<std::string> block_names;
  for (const Zone zone : zones) {
    if (zone.is_structured()) block_names.push_back(zone.name());
  }
  for (const BlockCut& cut : options.cuts)
    require_matches({cut.zone_pattern}, block_names, "structured zone");
  for (const std::vector<Zone>& group : by_base(zones)) {
    const Base base = group[0].base();
    const std::vector<Index> counts = part_counts(group, options);
    std::array<std::vector<Zone>, 2> by_kind;
    std::array<std::vector<Index>, 2> counts_by_kind;
    for (std::size_t i = 0; i < group.size(); ++i) {
      by_kind[group[i].is_structured() ? 0 : 1].push_back(group[i]);
      counts_by_kind[group[i].is_structured() ? 0 : 1].push_back(counts[i]);
    }
    if (options.parts > 0 && options.parts < std::ssize(group) && by_kind[0].empty()) {
      report.warn(fmt::format("{} has {} already; use cgns-merge first to get {}",
                              base.node().path(), counted(std::ssize(group), "zone"),
                              options.parts));
    }
    SplitParts parts(base);
    split_blocks(by_kind[0], counts_by_kind[0], options, parts, report);
    if (options.cuts.empty())
      split_unstructured(by_kind[1], counts_by_kind[1], options, parts, report);
    note_balance(base, parts.cut_faces, report);
  }
}

void for_each_zone_alone(Document document,
                         const std::function<void(Document, const std::string& name)>& visit) {
  std::vector<std::pair<std::string, Node>> zones;
  std::unordered_set<std::string> bases;
  for (const Base base : bases_of(document.root)) {
    base.node().replace_children([&](Node& child) -> std::optional<std::vector<Node>> {
      if (child.label != "Zone_t") return std::nullopt;
      zones.emplace_back(*bases.insert(base.name()).first, std::move(child));
      return std::vector<Node>();
    });
    if (Node* steps = base.node().first("BaseIterativeData_t")) {
      steps->remove_if([](const Node& array) {
        return array.name == "ZonePointers" || array.name == "NumberOfZones";
      });
    }
  }
  for (auto& [base, zone] : zones) {
    Document alone = document;
    alone.root.remove_if([&, own = base](const Node& node) {
      return node.name != own && bases.contains(node.name);
    });
    const std::string name = bases.size() > 1 ? base + "_" + zone.name : zone.name;
    alone.root.at(base).add(std::move(zone));
    if (bases.size() > 1) Base(alone.root.at(base)).set_descriptor(std::string(split_marker), base);
    visit(std::move(alone), name);
  }
}

}  // namespace cgnskit
