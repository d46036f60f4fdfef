#include "cgnskit/sids/time_steps.hpp"

#include <algorithm>
#include <unordered_set>

#include "cgnskit/sids/names.hpp"

namespace cgnskit {
namespace {

using Renamed = std::map<std::string, std::vector<std::string>>;

/// Rewrites ZonePointers or FamilyPointers, which list several names for each step.
void rename_lists(Node& array, const Renamed& renamed) {
  const Shape shape = array.data.shape();
  const std::vector<std::string> names = read_names(array.data);
  std::vector<std::vector<std::string>> steps(shape[2]);
  std::vector<Index> counts;
  for (Index step = 0; step < shape[2]; ++step) {
    std::unordered_set<std::string> seen = {"", "Null"};
    for (const std::string& name : std::span(names).subspan(step * shape[1], shape[1])) {
      const auto found = renamed.find(name);
      for (const std::string& now : found == renamed.end() ? std::vector{name} : found->second) {
        if (seen.insert(now).second) steps[step].push_back(now);
      }
    }
    counts.push_back(std::ssize(steps[step]));
  }
  const Index most = std::max<Index>(1, std::ranges::max(counts));
  std::vector<std::string> table;
  for (std::vector<std::string>& step : steps) {
    step.resize(most, "Null");
    table.insert(table.end(), step.begin(), step.end());
  }
  array.data = name_table(table, shape[0]).reshaped({shape[0], most, shape[2]});
  View(*array.parent())
      .set_array(array.name == "ZonePointers" ? "NumberOfZones" : "NumberOfFamilies",
                 Array::of_indices(counts));
}

}  // namespace

std::vector<double> step_times(Base base) {
  const Node* steps = base.node().first("BaseIterativeData_t");
  if (steps == nullptr) return {};
  const Node* values = steps->find("TimeValues");
  if (values == nullptr) values = steps->find("IterationValues");
  return values == nullptr ? std::vector<double>() : values->data.values<double>();
}

void set_steps(Base base, const std::vector<double>& times, const std::vector<Index>& iterations) {
  const View steps(base.node().set(
      {"BaseIterativeData", "BaseIterativeData_t", Array::of_indices({std::ssize(times)})}));
  steps.set_array("TimeValues", Array::of(times));
  steps.set_array("IterationValues", Array::of_indices(iterations));
  base.node().set({"SimulationType", "SimulationType_t", Array::of_text("TimeAccurate")});
}

void set_pointers(Zone zone, const std::string& array_name, std::vector<std::string> names) {
  std::ranges::replace(names, "", "Null");
  View(zone.node().ensure("ZoneIterativeData", "ZoneIterativeData_t"))
      .set_array(array_name, name_table(names));
}

std::vector<Node*> pointer_arrays(Node& owner) {
  Node* steps =
      owner.first(owner.label == "Zone_t" ? "ZoneIterativeData_t" : "BaseIterativeData_t");
  if (steps == nullptr) return {};
  std::vector<Node*> arrays = steps->all("DataArray_t");
  std::erase_if(arrays, [](const Node* array) {
    return array->data.type() != DataType::C1 || array->data.empty() ||
           !array->name.ends_with("Pointers");
  });
  return arrays;
}

std::map<std::string, Index> steps_by_name(Zone zone) {
  std::map<std::string, Index> steps;
  for (const Node* array : pointer_arrays(zone.node())) {
    Index step = 0;
    for (const std::string& name : read_names(array->data)) steps.try_emplace(name, step++);
  }
  return steps;
}

void rename_pointers(Node& owner, const Renamed& renamed) {
  for (Node* array : pointer_arrays(owner)) {
    std::vector<std::string> names = read_names(array->data);
    if (std::ranges::none_of(names, [&](const auto& name) { return renamed.contains(name); }))
      continue;
    if (array->data.shape().size() == 3) {
      rename_lists(*array, renamed);
      continue;
    }
    for (std::string& name : names) {
      const auto found = renamed.find(name);
      if (found != renamed.end()) name = found->second.empty() ? "Null" : found->second.front();
    }
    array->data = name_table(names, array->data.shape()[0]).reshaped(array->data.shape());
  }
}

}  // namespace cgnskit
