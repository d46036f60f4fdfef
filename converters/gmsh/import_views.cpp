#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/converters/gmsh/import.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::gmsh {
namespace {

std::string component_ending(Index component, Index count) {
  if (count == 1) return "";
  if (count <= 3) return {"XYZ"[component]};
  if (count == 9) return {"XYZ"[component / 3], "XYZ"[component % 3]};
  return numbered_suffix(component + 1, count);
}

/// The values of one field at one step and location, by the index of their point.
struct Values {
  Index components = 0;
  std::vector<std::pair<Index, const double*>> entries;
};
using Step = std::pair<double, Index>;
using StepFields = std::map<Location, std::vector<std::pair<std::string, Values>>>;

class ViewImporter {
 public:
  ViewImporter(const MshFile& msh, const Placing& placing, Zone zone)
      : msh_(msh), placing_(placing), zone_(zone), names_(zone.node()) {
    Buffer<Index> tags;
    for (const ElementBlock& block : msh.blocks) {
      block_starts_.push_back(std::ssize(tags));
      for (const auto& [first, count] : block.tag_runs) {
        for (Index i = 0; i < count; ++i) tags.push_back(first + i);
      }
    }
    elements_ = TagMap(tags);
  }

  void collect(const View& view) {
    StepFields& fields = steps_[{view.time, view.step}];
    const std::string name = view.name.empty() ? "View" : view.name;
    std::map<Location, std::size_t> slots;
    for (Index i = 0; i < std::ssize(view.tags); ++i) {
      const auto [location, index] = locate(view, view.tags[i]);
      if (index < 0) continue;
      auto& here = fields[location];
      const auto [slot, is_new] = slots.try_emplace(location, here.size());
      if (is_new) {  // a partitioned file gives a view in several parts
        const auto same = std::ranges::find_if(here, [&](const auto& field) {
          return field.first == name && field.second.components == view.components;
        });
        slot->second = same - here.begin();
        if (same == here.end()) here.emplace_back(name, Values{view.components, {}});
      }
      here[slot->second].second.entries.emplace_back(index, &view.values[i * view.components]);
    }
  }

  void write() {
    const bool is_steady = steps_.size() == 1 && steps_.begin()->first == Step{};
    std::vector<double> times;
    std::vector<Index> iterations;
    std::map<std::string, std::vector<std::string>> pointers;
    for (auto& [step, fields] : steps_) {
      std::map<std::string, int> counts;
      for (const Fields holder : write_step(
               fields,
               is_steady ? "" : numbered_suffix(std::ssize(times) + 1, std::ssize(steps_)))) {
        // Not ZoneSubRegionPointers, in which the reference tools allow no step to be Null.
        const std::string kind = has_point_set(holder.node()) ? "PartialData" : "FlowSolution";
        const int count = ++counts[kind];
        std::vector<std::string>& names =
            pointers[kind + (count == 1 ? "" : std::to_string(count)) + "Pointers"];
        names.resize(steps_.size());
        names[times.size()] = holder.name();
      }
      times.push_back(step.first);
      iterations.push_back(step.second);
    }
    if (is_steady || pointers.empty()) return;
    set_steps(zone_.base(), times, iterations);
    // The reference tools want a solution at every step, if there is one at any.
    if (const auto first = pointers.find("FlowSolutionPointers");
        first != pointers.end() && std::ranges::count(first->second, "") > 0) {
      std::ranges::replace(
          first->second, std::string(),
          Solution::create(zone_, names_.claim("NoData"), Location::Vertex).name());
    }
    for (const auto& [array, names] : pointers) set_pointers(zone_, array, names);
  }

  Index unknown = 0;

 private:
  std::pair<Location, Index> locate(const View& view, Index tag) {
    const Index position = (view.on == View::On::nodes ? msh_.nodes : elements_).find(tag);
    if (position < 0) ++unknown;
    if (position < 0 || view.on == View::On::nodes)
      return {Location::Vertex, position < 0 ? -1 : placing_.vertex_of(msh_, tag)};
    const auto block =
        std::ranges::upper_bound(block_starts_, position) - block_starts_.begin() - 1;
    return {location_for(msh_.blocks[block].type->dimension, zone_.base().cell_dimension()),
            placing_.numbers[block][position - block_starts_[block]]};
  }

  /// A node for each location and set of points. Data on a part of the zone is a subregion, since
  /// the reference tools reject a solution with a point set.
  std::vector<Fields> write_step(StepFields& fields, const std::string& suffix) {
    std::vector<Fields> solutions;
    for (auto& [location, list] : fields) {
      std::map<std::vector<Index>, Fields> by_points;
      for (auto& [name, values] : list) {
        auto& entries = values.entries;
        std::ranges::stable_sort(entries, {}, &std::pair<Index, const double*>::first);
        entries.erase(
            std::ranges::unique(entries, {}, &std::pair<Index, const double*>::first).begin(),
            entries.end());
        const bool is_whole =
            std::ssize(entries) == volume_of(zone_.shape_at(location).value_or(Ijk{}));
        std::vector<Index> points;
        for (const auto& entry : is_whole ? decltype(values.entries)() : entries)
          points.push_back(entry.first);
        auto found = by_points.find(points);
        if (found == by_points.end()) {
          const std::string stem = location == Location::Vertex       ? "NodeData"
                                   : location == Location::CellCenter ? "ElementData"
                                   : location == Location::FaceCenter ? "FaceData"
                                                                      : "EdgeData";
          const std::string holder = names_.claim(is_whole ? stem : "Partial" + stem, suffix);
          if (is_whole) {
            solutions.push_back(Solution::create(zone_, holder, location));
          } else {
            const int cells = zone_.base().cell_dimension();
            const int dimension = location == Location::FaceCenter   ? 2
                                  : location == Location::EdgeCenter ? 1
                                                                     : cells;
            solutions.push_back(
                Subregion::create(zone_, holder, dimension, location, PointSet(points)));
          }
          found = by_points.emplace(points, solutions.back()).first;
        }
        write_field(found->second, name, values);
      }
    }

    return solutions;
  }

  static void write_field(Fields solution, const std::string& name, const Values& values) {
    NameScope names(solution.node());
    for (Index component = 0; component < values.components; ++component) {
      Buffer<double> column(values.entries.size());
      for (std::size_t i = 0; i < column.size(); ++i)
        column[i] = values.entries[i].second[component];
      const std::string ending = component_ending(component, values.components);
      Node& array = solution.node().add("", "DataArray_t", Array::of(std::move(column)));
      set_names(array, names.claim(name, ending), name + ending);
    }
  }

  const MshFile& msh_;
  const Placing& placing_;
  Zone zone_;
  NameScope names_;
  std::vector<Index> block_starts_;
  TagMap elements_;
  std::map<Step, StepFields> steps_;
};

}  // namespace

void add_views(const MshFile& msh, const Placing& placing, Zone zone, Reporter& report) {
  if (msh.views.empty()) return;
  ViewImporter importer(msh, placing, zone);
  std::set<std::string> averaged;
  for (const View& view : msh.views) {
    importer.collect(view);
    if (view.on == View::On::element_nodes) averaged.insert(view.name);
  }
  importer.write();
  if (!averaged.empty()) {
    report.warn(
        fmt::format("CGNS has no place for values at each element's own nodes, so {} the mean of "
                    "each element: {}",
                    counted(std::ssize(averaged), "view keeps", "views keep"),
                    listed({averaged.begin(), averaged.end()}, 3)));
  }
  if (importer.unknown > 0)
    report.warn(fmt::format("left out {} for nodes or elements that the file does not have",
                            counted(importer.unknown, "value")));
}

}  // namespace cgnskit::gmsh
