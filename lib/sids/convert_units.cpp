#include "cgnskit/sids/convert_units.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/sids/data_names.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

const std::array<std::string, 8> si_names = {"Kilogram", "Meter",  "Second", "Kelvin",
                                             "Radian",   "Ampere", "Mole",   "Candela"};

std::vector<Node*> real_arrays(const std::vector<Node*>& scopes) {
  std::vector<Node*> arrays;
  for (Node* scope : scopes) {
    walk(*scope, [&](Node& node) {
      if (node.label == "DataArray_t" &&
          (is_real(node.data.type()) || node.first("DataConversion_t") != nullptr))
        arrays.push_back(&node);
    });
  }
  return arrays;
}

/// Reads the setting that is in force at a node. A base may have thousands of children, so it is
/// asked only once, and must keep its setting.
template <class Setting>
class Inherited {
 public:
  Inherited(std::string_view label, Setting (*read)(const Node&)) : label_(label), read_(read) {}

  Setting operator()(const Node& node) {
    if (node.label != "CGNSBase_t" && node.parent() != nullptr)
      return node.first(label_) != nullptr ? read_(node) : (*this)(*node.parent());
    const auto known = of_bases_.find(&node);
    return known != of_bases_.end() ? known->second : of_bases_[&node] = read_(node);
  }

 private:
  std::string_view label_;
  Setting (*read_)(const Node&);
  std::map<const Node*, Setting> of_bases_;
};

void apply(Node& array, const Conversion& conversion) {
  array.data = linear_combination({{conversion.scale, array.data}}, conversion.offset);
}

void refresh_boxes(const std::vector<Node*>& scopes) {
  for (Node* scope : scopes) {
    walk(*scope, [](Node& node) {
      if (node.label == "Zone_t") refresh_bounding_boxes(Zone(node));
    });
  }
}

/// What takes an array to SI; nothing if a unit that it needs is not known.
std::optional<Conversion> conversion_to_si(const Node& array, const Units& units,
                                           const Exponents& exponents) {
  Conversion total;
  for (int dimension = 0; dimension < 8; ++dimension) {
    if (exponents[dimension] == 0) continue;
    const std::optional<Conversion> unit = to_si(dimension, units.list()[dimension]);
    // Seconds and radians go without saying: no other time exists, and angles default to radians.
    if (!unit && (dimension == 2 || dimension == 4) && units.list()[dimension] == "Null") continue;
    if (!unit) return std::nullopt;
    total.scale *= std::pow(unit->scale, exponents[dimension]);
    if (is_absolute_temperature(exponents, array.name)) total.offset = unit->offset;
  }
  return total;
}

Units in_si(const Units& units) {
  std::array<std::string, 8> names = units.list();
  for (int dimension = 0; dimension < 8; ++dimension) {
    if (to_si(dimension, names[dimension])) names[dimension] = si_names[dimension];
  }
  return Units::from_list(names);
}

}  // namespace

void make_dimensional(const std::vector<Node*>& scopes, Reporter& report) {
  std::vector<std::string> left;
  std::vector<Node*> holders;
  Inherited class_at("DataClass_t", data_class_of);
  for (Node* array : real_arrays(scopes)) {
    const std::optional<Conversion> conversion = conversion_of(*array);
    if (!conversion) {
      if (class_at(*array) == "NormalizedByDimensional") left.push_back(array->path());
      continue;
    }
    apply(*array, *conversion);
    array->remove("DataConversion");
    set_data_class(*array, "Dimensional");
    if (holders.empty() || holders.back() != array->parent()) holders.push_back(array->parent());
  }
  for (Node* holder : holders) {  // say it once where it holds for all
    const std::vector<Node*> arrays = holder->all("DataArray_t");
    if (!std::ranges::all_of(arrays,
                             [&](const Node* array) { return class_at(*array) == "Dimensional"; }))
      continue;
    for (Node* array : arrays) array->remove("DataClass");
    if (class_at(*holder) != "Dimensional") set_data_class(*holder, "Dimensional");
  }
  refresh_boxes(scopes);
  if (!left.empty()) {
    report.warn(fmt::format("{} normalised, for want of a DataConversion: {}",
                            counted(std::ssize(left), "array stays", "arrays stay"),
                            listed(left, 3)));
  }
}

void convert_to_si(const std::vector<Node*>& scopes, Reporter& report) {
  std::vector<std::pair<Node*, Units>> left;
  std::vector<std::string> names;
  bool has_units = false;
  Inherited units_at("DimensionalUnits_t", units_of);
  Inherited class_at("DataClass_t", data_class_of);
  for (Node* array : real_arrays(scopes)) {
    const std::optional<Units> units = units_at(*array);
    has_units = has_units || units;
    const std::string data_class = class_at(*array);
    const std::optional<Conversion> stored = conversion_of(*array);
    const bool is_dimensional =
        data_class.empty() || data_class == "Dimensional" || data_class.ends_with("Null");
    if (!units || in_si(*units) == *units ||
        !(is_dimensional || (data_class == "NormalizedByDimensional" && stored)))
      continue;
    const std::optional<Exponents> exponents = exponents_of(*array);
    const std::optional<Conversion> change =
        exponents ? conversion_to_si(*array, *units, *exponents) : std::nullopt;
    if (!change) {
      left.emplace_back(array, *units);
      names.push_back(array->path());
    } else if (stored) {
      set_conversion(
          *array, {stored->scale * change->scale, stored->offset * change->scale + change->offset});
    } else {
      apply(*array, *change);
    }
  }
  if (!has_units)
    fail(
        "states no DimensionalUnits, so there is nothing to convert from; use --scale for the "
        "grid");
  for (Node* scope : scopes) {
    if (const std::optional<Units> inherited = units_at(*scope)) set_units(*scope, *inherited);
    walk(*scope, [](Node& node) {
      if (node.first("DimensionalUnits_t") != nullptr)
        set_units(node, in_si(units_of(node).value()));
    });
  }
  for (const auto& [array, units] : left) set_units(*array, units);
  refresh_boxes(scopes);
  if (!left.empty()) {
    report.warn(fmt::format("{} the old units, for want of exponents or of a unit: {}",
                            counted(std::ssize(left), "array keeps", "arrays keep"),
                            listed(names, 3)));
  }
}

}  // namespace cgnskit
