#include "cgnskit/sids/units.hpp"

#include <algorithm>
#include <numbers>

#include "cgnskit/sids/data_names.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

constexpr std::size_t basic_dimensions = 5;

struct UnitRow {
  int dimension;
  std::string_view name;
  Conversion to_si;
};

constexpr double pound = 0.45359237;
constexpr double foot = 0.3048;
constexpr double standard_gravity = 9.80665;
constexpr double avogadro = 6.02214076e23;

// clang-format off
constexpr std::array unit_rows = std::to_array<UnitRow>({
  {0, "Kilogram", {1}}, {0, "Gram", {1e-3}}, {0, "Slug", {pound * standard_gravity / foot}},
  {0, "PoundMass", {pound}},
  {1, "Meter", {1}}, {1, "Centimeter", {1e-2}}, {1, "Millimeter", {1e-3}}, {1, "Foot", {foot}},
  {1, "Inch", {0.0254}},
  {2, "Second", {1}},
  {3, "Kelvin", {1}}, {3, "Celsius", {1, 273.15}}, {3, "Celcius", {1, 273.15}},  // before CGNS 2.4
  {3, "Rankine", {5.0 / 9}}, {3, "Fahrenheit", {5.0 / 9, 459.67 * 5 / 9}},
  {4, "Degree", {std::numbers::pi / 180}}, {4, "Radian", {1}},
  {5, "Ampere", {1}}, {5, "Abampere", {10}}, {5, "Statampere", {10 / 29979245800.0}},
  {5, "Edison", {100}}, {5, "auCurrent", {6.623618237510e-3}}, {5, "a.u.", {6.623618237510e-3}},
  {6, "Mole", {1}}, {6, "Entities", {1 / avogadro}}, {6, "StandardCubicFoot", {1.1953}},
  {6, "StandardCubicMeter", {42.2925}},
  {7, "Candela", {1}}, {7, "Candle", {1.02}}, {7, "Carcel", {9.74}}, {7, "Hefner", {0.903}},
  {7, "Violle", {20.17}},
});
// clang-format on

const Node* inherited(const Node& node, std::string_view label) {
  for (const Node* level = &node; level != nullptr; level = level->parent()) {
    if (const Node* found = level->first(label)) return found;
  }
  return nullptr;
}

std::vector<double> reals_of(const Node& node, Index count) {
  if (!is_real(node.data.type()) || node.data.size() != count) fail(node, "needs {} reals", count);
  return node.data.values<double>();
}

}  // namespace

std::array<std::string, 8> Units::list() const {
  return {mass, length, time, temperature, angle, current, amount, luminous_intensity};
}

Units Units::from_list(const std::array<std::string, 8>& names) {
  return {names[0], names[1], names[2], names[3], names[4], names[5], names[6], names[7]};
}

std::optional<Units> units_of(const Node& node) {
  const Node* found = inherited(node, "DimensionalUnits_t");
  if (found == nullptr) return std::nullopt;
  std::vector<std::string> names = read_names(found->data);
  names.resize(basic_dimensions, "Null");
  if (const Node* more = found->first("AdditionalUnits_t")) {
    std::ranges::copy(read_names(more->data), std::back_inserter(names));
  }
  std::array<std::string, 8> list = Units().list();
  for (std::size_t i = 0; i < std::min(names.size(), list.size()); ++i) {
    if (!names[i].empty() && !names[i].ends_with("Null")) list[i] = names[i];
  }
  return Units::from_list(list);
}

void set_units(Node& node, const Units& units) {
  const std::array<std::string, 8> list = units.list();
  const std::vector<std::string> more(list.begin() + basic_dimensions, list.end());
  Node& stored = node.set({"DimensionalUnits", "DimensionalUnits_t",
                           name_table({list.begin(), list.begin() + basic_dimensions})});
  if (std::ranges::count(more, "Null") < 3) {
    stored.add("AdditionalUnits", "AdditionalUnits_t", name_table(more));
  }
}

std::string data_class_of(const Node& node) {
  const Node* found = inherited(node, "DataClass_t");
  return found == nullptr ? "" : found->data.text();
}

void set_data_class(Node& node, std::string_view data_class) {
  node.set({"DataClass", "DataClass_t", Array::of_text(data_class)});
}

std::optional<Exponents> exponents_of(const Node& array) {
  const Node* stated = array.first("DimensionalExponents_t");
  if (stated == nullptr) return implied_exponents(array.name);
  Exponents exponents{};
  std::ranges::copy(reals_of(*stated, basic_dimensions), exponents.begin());
  if (const Node* more = stated->first("AdditionalExponents_t")) {
    std::ranges::copy(reals_of(*more, 3), exponents.begin() + basic_dimensions);
  }
  return exponents;
}

void set_exponents(Node& array, const Exponents& exponents) {
  const std::vector<float> basic(exponents.begin(), exponents.begin() + basic_dimensions);
  const std::vector<float> more(exponents.begin() + basic_dimensions, exponents.end());
  Node& stored = array.set({"DimensionalExponents", "DimensionalExponents_t", Array::of(basic)});
  if (std::ranges::count(more, 0.0F) < 3) {
    stored.add("AdditionalExponents", "AdditionalExponents_t", Array::of(more));
  }
}

std::optional<Conversion> conversion_of(const Node& array) {
  const Node* stated = array.first("DataConversion_t");
  if (stated == nullptr) return std::nullopt;
  const std::vector<double> values = reals_of(*stated, 2);
  return Conversion{values[0], values[1]};
}

void set_conversion(Node& array, const Conversion& conversion) {
  array.set(
      {"DataConversion", "DataConversion_t", Array::of({conversion.scale, conversion.offset})});
}

std::optional<Conversion> to_si(int dimension, std::string_view name) {
  for (const UnitRow& row : unit_rows) {
    if (row.dimension == dimension && row.name == name) return row.to_si;
  }
  return std::nullopt;
}

std::optional<double> angle_unit_of(const Node& node) {
  const std::optional<Conversion> conversion = to_si(4, units_of(node).value_or(Units()).angle);
  return conversion ? std::optional(conversion->scale) : std::nullopt;
}

}  // namespace cgnskit
