#include <algorithm>
#include <map>
#include <unordered_map>

#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

/// Where each section of a zone goes when they are laid end to end.
class Shifts {
 public:
  explicit Shifts(Zone zone) : cell_dimension_(cell_dimension_of(zone)) {
    std::vector<Entry> entries;
    for (const Section section : zone.sections()) {
      if (section.range().size() == 0) continue;
      entries.push_back(
          {section.name(), section.range(), 0, dimension_at(section, section.range().begin)});
    }
    std::ranges::stable_sort(entries, {}, [](const Entry& entry) { return entry.old.begin; });
    Index next = 0;
    for (Entry& entry : entries) {
      entry.shift = next - entry.old.begin;
      next += entry.old.size();
    }
    if (std::ranges::all_of(entries, [](const Entry& entry) { return entry.shift == 0; })) return;
    for (Entry& entry : entries) {
      by_name_.emplace(entry.name, entry);
      for (std::vector<Entry>* list :
           {&by_dimension_[entry.dimension], &by_dimension_[any_dimension]}) {
        entry.reach = std::max(entry.old.end, list->empty() ? 0 : list->back().reach);
        list->push_back(entry);
      }
    }
  }

  bool is_needed() const { return !by_name_.empty(); }
  int cell_dimension() const { return cell_dimension_; }

  int dimension_of(Location location) const {
    return location == Location::CellCenter   ? cell_dimension_
           : location == Location::EdgeCenter ? 1
                                              : cell_dimension_ - 1;
  }

  Index shift_of(const std::string& section) const {
    const auto found = by_name_.find(section);
    return found == by_name_.end() ? 0 : found->second.shift;
  }

  /// The new number of the element of `dimension` that `owner` calls `number`. Where sections of
  /// that dimension overlap, only one with `owner`'s own name settles it.
  Index operator()(const Node& owner, Index number, int dimension) const {
    const auto own = by_name_.find(owner.name);
    if (own != by_name_.end() && own->second.dimension == dimension &&
        own->second.old.contains(number))
      return number + own->second.shift;
    auto [best, rival] = holders_of(number, dimension);
    if (best == nullptr) std::tie(best, rival) = holders_of(number, any_dimension);
    if (best == nullptr) fail(owner, "names element {}, which no section has", number + 1);
    if (rival != nullptr) {
      fail(owner, "names element {}, which may be that of {} or of {}: their ranges overlap",
           number + 1, rival->name, best->name);
    }
    return number + best->shift;
  }

 private:
  struct Entry {
    std::string name;
    Range old;
    Index shift;
    int dimension;
    Index reach = 0;  ///< the highest end among it and those before it in its list
  };
  static constexpr int any_dimension = 4;

  /// The last two sections of `dimension` that have `number`; null where there are fewer.
  std::pair<const Entry*, const Entry*> holders_of(Index number, int dimension) const {
    const Entry* last = nullptr;
    if (dimension < 0) return {};
    const std::vector<Entry>& list = by_dimension_[dimension];
    auto entry =
        std::ranges::upper_bound(list, number, {}, [](const Entry& e) { return e.old.begin; });
    while (entry != list.begin() && (--entry)->reach > number) {
      if (!entry->old.contains(number)) continue;
      if (last != nullptr) return {last, &*entry};
      last = &*entry;
    }
    return {last, nullptr};
  }

  std::array<std::vector<Entry>, any_dimension + 1> by_dimension_;  ///< by their first elements
  std::unordered_map<std::string, Entry> by_name_;                  ///< empty if no section moves
  int cell_dimension_;
};

void shift_list(Node& list, const Node& owner, const Shifts& shifts, Location location) {
  const PointSet points = PointSet::read(list, 1);
  const int dimension = shifts.dimension_of(location);
  if (points.range()) {  // its ends show cheaply whether it is wild
    for (const Ijk& end : {points.range()->first, points.range()->last})
      shifts(owner, end[0], dimension);
  }
  std::vector<Index> numbers;
  for (Index i = 0; i < points.size(); ++i)
    numbers.push_back(shifts(owner, points.point(i)[0], dimension));
  const PointSet shifted =
      points.range() ? PointSet::compact(std::move(numbers)) : PointSet(std::move(numbers));
  if (points.range() && !shifted.range())
    list.name.replace(0, std::strlen("PointRange"), "PointList");
  list = shifted.to_node(list.name);
}

void shift_signed_numbers(Node* array, const Shifts& shifts, int dimension) {
  if (array == nullptr) return;
  std::vector<Index> values = array->data.values<Index>();
  for (Index& value : values) {
    if (value == std::numeric_limits<Index>::min())
      fail(*array, "holds an impossible element number");
    if (value != 0)
      value = (shifts(*array, std::abs(value) - 1, dimension) + 1) * (value < 0 ? -1 : 1);
  }
  array->data = Array::of_indices(std::move(values), array->data.shape());
}

void apply_shifts(Zone zone, const Shifts& shifts) {
  walk(zone.node(), [&](Node& node) {
    Node* list = node.find("PointRange");
    if (list == nullptr) list = node.find("PointList");
    if (list == nullptr) return;
    const Location location = point_set_location(node);
    if (location != Location::Vertex) shift_list(*list, node, shifts, location);
  });
  const bool has_cells = std::ranges::any_of(zone.sections(), [&](Section section) {
    return reaches_dimension(section, shifts.cell_dimension());
  });
  for (const Section section : zone.sections()) {
    if (section.type() == ElementType::NFACE_n)
      shift_signed_numbers(section.node().find("ElementConnectivity"), shifts, 2);
    if (has_cells)
      shift_signed_numbers(section.node().find("ParentElements"), shifts, shifts.cell_dimension());
    const Index shift = shifts.shift_of(section.name());
    section.set_range({section.range().begin + shift, section.range().end + shift});
  }
}

}  // namespace

void repair_numbering(const std::vector<Zone>& zones, Reporter& report) {
  std::map<const Node*, Shifts> shifted;
  for (const Zone zone : zones) {
    if (zone.is_structured()) continue;
    Shifts shifts(zone);
    if (!shifts.is_needed()) continue;
    apply_shifts(zone, shifts);
    report.note(fmt::format("{}: renumbered the elements, whose ranges had gaps or overlaps",
                            zone.node().path()));
    shifted.emplace(&zone.node(), std::move(shifts));
  }
  if (shifted.empty()) return;
  Node& root = root_of(zones.front().node());
  const Donors donors(root);
  for (const Zone zone : zones_of(root)) {
    for (const Join join : zone.joins()) {
      const std::optional<Zone> donor = donors.find(join);
      if (!donor || !shifted.contains(&donor->node())) continue;
      for (Node& list : join.node().children()) {
        const Location location =
            list.name == "CellListDonor" ? Location::CellCenter : join.location();
        if (list.name.ends_with("Donor") && list.label.starts_with("Index") &&
            location != Location::Vertex) {
          shift_list(list, list, shifted.at(&donor->node()), location);
        }
      }
    }
  }
}

}  // namespace cgnskit
