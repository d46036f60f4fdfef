#include "cgnskit/sids/names.hpp"

#include <fmt/core.h>

#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/sids/view.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

std::string_view reserved_under(std::string_view label) {
  if (label == "CGNSBase_t") {
    return "Axisymmetry BaseIterativeData FlowEquationSet GlobalConvergenceHistory Gravity "
           "ReferenceState RotatingCoordinates SimulationType";
  }
  if (label == "Zone_t") {
    return "FamilyName FlowEquationSet GridCoordinates Ordinal ReferenceState RotatingCoordinates "
           "ZoneBC ZoneConvergenceHistory ZoneGridConnectivity ZoneIterativeData ZoneType";
  }
  if (label == "ZoneBC_t") return "ReferenceState";
  return "GridLocation PointList PointRange Rind";
}

}  // namespace

NameScope NameScope::within(const NameScope& outer) {
  NameScope scope;
  scope.outer_ = &outer;
  return scope;
}

void NameScope::add_children(const Node& parent) {
  for (const Node& child : parent.children()) taken_.insert(child.name);
  for (const std::string& name : split_words(reserved_under(parent.label))) taken_.insert(name);
  taken_.insert({"DataClass", "DimensionalUnits", "OriginalName"});
}

std::string NameScope::claim(std::string_view wanted, std::string_view suffix) {
  std::string stem = to_utf8(trim(wanted));
  for (char& c : stem) {
    if (c == '/' || static_cast<unsigned char>(c) < ' ') c = '_';
  }
  if (stem.empty() || stem == "." || stem == "..") stem += "_";
  const auto with = [&](const std::string& ending) {
    return std::string(trim(cut_at_character(stem, longest_name - ending.size()))) + ending;
  };
  std::string name = with(std::string(suffix));
  if (has(name)) {
    int& clashes = clashes_[name];
    while (has(name)) name = with(fmt::format("_{}{}", 1 + ++clashes, suffix));
  }
  taken_.insert(name);
  return name;
}

std::string original_name(const Node& node) { return node.text_of("OriginalName", node.name); }

void set_names(Node& node, std::string legal, const std::string& wanted) {
  if (legal == wanted) {
    node.remove("OriginalName");
  } else {
    View(node).set_descriptor("OriginalName", wanted);
  }
  node.name = std::move(legal);
}

Node& add_named(Node& parent, NameScope& scope, const std::string& wanted, Node node) {
  set_names(node, scope.claim(wanted), wanted);
  return parent.add(std::move(node));
}

std::optional<Index> group_number(const Node& node) {
  const std::string text = node.text_of("GroupNumber");
  return text == "none" ? ungrouped : parse_integer(text);
}

void set_group_number(Node& node, Index number) {
  View(node).set_descriptor("GroupNumber", number == ungrouped ? "none" : std::to_string(number));
}

std::string numbered_suffix(Index number, Index count) {
  return fmt::format("_{:0{}}", number, std::to_string(count).size());
}

std::vector<std::string> read_names(const Array& array) {
  std::vector<std::string> names;
  if (array.type() != DataType::C1 || array.empty()) return names;
  const Index width = array.shape()[0];
  const Array text = array.loaded();
  for (Index first = 0; first < text.size(); first += width) {
    names.push_back(text.slice(first, width).text());
  }
  return names;
}

Array name_table(const std::vector<std::string>& names, Index width) {
  std::string text;
  for (std::string name : names) {
    name.resize(width, ' ');
    text += name;
  }
  return Array::of_text(text).reshaped({width, std::ssize(names)});
}

}  // namespace cgnskit
