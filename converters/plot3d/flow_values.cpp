#include "cgnskit/converters/plot3d/flow_values.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/relocate.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::plot3d {
namespace {

/// `combine` of the values of two arrays at each point.
template <class Combine>
Array combined(const Array& a, const Array& b, Combine combine) {
  return Array::generate<double>({a.size()}, [=](Index first, std::span<double> out) {
    Buffer<double> others(out.size());
    a.read(first, out);
    b.read(first, std::span<double>(others));
    std::ranges::transform(out, others, out.begin(), combine);
  });
}

}  // namespace

std::vector<std::vector<std::string>> choose_solutions(const std::vector<Zone>& zones,
                                                       std::size_t count, const std::string& wanted,
                                                       Reporter& report) {
  const std::map<std::string, Index> steps = steps_by_name(zones[0]);
  std::map<Index, std::vector<std::string>> by_step;
  std::vector<std::string> names;
  std::vector<std::string> timeless;
  for (const Solution solution : zones[0].solutions()) {
    if (solution.node().label != "FlowSolution_t" || has_point_set(solution.node()) ||
        solution.location() > Location::CellCenter)
      continue;
    names.push_back(solution.name());
    (steps.contains(solution.name()) ? by_step[steps.at(solution.name())] : timeless)
        .push_back(solution.name());
  }
  if (names.empty()) fail(zones[0].node(), "has no flow solution for a Q or function file");
  std::vector<std::vector<std::string>> chosen;
  if (!wanted.empty()) {
    if (std::ranges::count(names, wanted) == 0)
      fail("no solution matches '{}'; there are: {}", wanted, listed(names, 40));
    chosen = {{wanted}};
  } else if (by_step.empty() && count > 1) {
    for (const std::string& name : names) chosen.push_back({name});
  } else {
    if (by_step.empty()) by_step[0] = {};
    for (auto& [step, members] : by_step)
      std::ranges::copy(timeless, std::back_inserter(chosen.emplace_back(members)));
  }
  if (count == 1 && chosen.size() > 1) {
    report.warn(fmt::format(
        "wrote the last of {} time steps; choose another with --solution, or give a --q for each",
        chosen.size()));
    chosen = {chosen.back()};
  }
  if (chosen.size() != count)
    fail("has {} for {}", counted(std::ssize(chosen), "solution"),
         counted(static_cast<Index>(count), "Q file"));
  for (const Zone zone : zones) {
    zone.node().remove_if([&](const Node& node) {
      return node.label == "FlowSolution_t" &&
             std::ranges::none_of(chosen, [&](const auto& members) {
               return std::ranges::count(members, node.name) > 0;
             });
    });
  }
  if (const Index moved = relocate_solutions(zones, Location::Vertex, report); moved > 0) {
    report.warn(
        fmt::format("averaged {} from the cells to the vertices", counted(moved, "solution")));
  }
  return chosen;
}

FlowValues::FlowValues(Zone zone, const std::vector<std::string>& solutions)
    : zone_(zone), first_solution_(solutions[0]) {
  for (const std::string& name : solutions) {
    const Solution solution(zone.node().at(name));
    for (const Node* array : solution.arrays()) {
      if (find(original_name(*array)).empty())
        arrays_.emplace_back(original_name(*array), solution.core_of(*array));
    }
  }
}

Array FlowValues::find(const std::string& name) const {
  const auto found = std::ranges::find(arrays_, name, &std::pair<std::string, Array>::first);
  return found == arrays_.end() ? Array() : found->second;
}

Array FlowValues::take(const std::string& name) {
  Array values = find(name);
  std::erase_if(arrays_, [&](const auto& entry) { return entry.first == name; });
  return values;
}

std::optional<double> FlowValues::setting(const std::string& name) const {
  for (const Node* owner : {&zone_.node(), &zone_.base().node()}) {
    for (const char* path : {"ReferenceState", "FlowEquationSet/GasModel"}) {
      const Node* holder = owner->find(path);
      for (const Node* array :
           holder == nullptr ? std::vector<const Node*>() : holder->all("DataArray_t")) {
        if (to_lower(array->name) == to_lower(name) && is_real(array->data.type()) &&
            !array->data.empty())
          return array->data.at<double>(0);
      }
    }
  }
  return std::nullopt;
}

std::vector<double> FlowValues::conditions() const {
  const std::vector<double> times = step_times(zone_.base());
  const std::map<std::string, Index> steps = steps_by_name(zone_);
  const Index step =
      steps.contains(first_solution_) ? steps.at(first_solution_) : std::ssize(times);
  return {setting("Mach").value_or(0), setting("AngleOfAttack").value_or(0),
          setting("Reynolds").value_or(0), step < std::ssize(times) ? times[step] : 0};
}

std::vector<Array> FlowValues::conserved(int dimension, bool& formed) {
  const auto lack = [&](std::string_view what) {
    std::vector<std::string> names;
    for (const auto& [name, values] : arrays_) names.push_back(name);
    fail(zone_.node().at(first_solution_),
         "a Q file needs {}; --function takes any fields. It has: {}", what, listed(names));
  };
  if (find("Density").empty()) lack("Density");
  std::vector<Array> values = {find("Density")};
  std::vector<std::pair<double, Array>> energies;
  for (int axis = 0; axis < dimension; ++axis) {
    const std::string letter(1, "XYZ"[axis]);
    Array momentum = take("Momentum" + letter);
    if (momentum.empty() && !find("Velocity" + letter).empty()) {
      momentum = combined(values[0], find("Velocity" + letter), std::multiplies());
      formed = true;
    }
    if (momentum.empty() && axis < zone_.base().cell_dimension())
      lack(fmt::format("Momentum{0} or Velocity{0}", letter));
    values.push_back(momentum.empty() ? constant_array(DataType::R8, values[0].size(), 0)
                                      : momentum);
    energies.emplace_back(0.5, combined(values.back(), values[0],
                                        [](double m, double density) { return m * m / density; }));
  }
  values.push_back(take("EnergyStagnationDensity"));
  if (values.back().empty()) {
    formed = true;
    if (!find("EnergyStagnation").empty()) {
      values.back() = combined(values[0], find("EnergyStagnation"), std::multiplies());
    } else {
      if (find("Pressure").empty()) lack("EnergyStagnationDensity or Pressure");
      energies.emplace_back(1 / (setting("SpecificHeatRatio").value_or(1.4) - 1), find("Pressure"));
      values.back() = linear_combination(energies, 0);
    }
  }
  take("Density");
  return values;
}

}  // namespace cgnskit::plot3d
