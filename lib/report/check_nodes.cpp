#include <algorithm>
#include <map>
#include <unordered_set>

#include "cgnskit/report/findings.hpp"
#include "cgnskit/sids/axes.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/sids/units.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// The values that a node of each label may have, besides Null and UserDefined.
const std::map<std::string, std::vector<std::string>, std::less<>>& enumerations() {
  static const std::map<std::string, std::vector<std::string>, std::less<>> values = {
      {"GridLocation_t",
       split_words("Vertex CellCenter FaceCenter IFaceCenter JFaceCenter KFaceCenter EdgeCenter")},
      {"DataClass_t",
       split_words("Dimensional NormalizedByDimensional NormalizedByUnknownDimensional "
                   "NondimensionalParameter DimensionlessConstant")},
      {"GridConnectivityType_t", split_words("Overset Abutting Abutting1to1")},
      {"SimulationType_t", split_words("TimeAccurate NonTimeAccurate")},
      {"RigidGridMotion_t", split_words("ConstantRate VariableRate")},
      {"ArbitraryGridMotion_t", split_words("NonDeformingGrid DeformingGrid")},
      {"BC_t", bc_types()},
      {"BCDataSet_t", bc_types()},
      {"FamilyBC_t", bc_types()},
  };
  return values;
}

/// The children that a node of each label must have, and that hold one vector each.
const std::map<std::string, std::vector<std::string>, std::less<>>& required_vectors() {
  static const std::map<std::string, std::vector<std::string>, std::less<>> names = {
      {"Periodic_t", {"RotationCenter", "RotationAngle", "Translation"}},
      {"RotatingCoordinates_t", {"RotationCenter", "RotationRateVector"}},
      {"Axisymmetry_t", {"AxisymmetryReferencePoint", "AxisymmetryAxisVector"}},
      {"Gravity_t", {"GravityVector"}},
  };
  return names;
}

bool is_unset(std::string_view value) {
  return value.ends_with("Null") || value.ends_with("UserDefined");
}

std::optional<Base> base_above(Node& node) {
  if (node.label == "CGNSBase_t") return Base(node);
  return node.parent() == nullptr ? std::nullopt : base_above(*node.parent());
}

class NodeChecker {
 public:
  explicit NodeChecker(Findings& findings) : findings_(findings) {}

  void check(Node& node) {
    if (node.link && !node.link->target) {
      return findings_.error(
          "link", node,
          fmt::format("its link to {}:{} leads nowhere", node.link->file, node.link->path));
    }
    if (node.parent() != nullptr) findings_.attempt("type", node, [&] { check_own(node); });
    std::unordered_set<std::string_view> names;
    for (Node& child : node.children()) {
      if (!names.insert(child.name).second)
        findings_.error("name", child, "two nodes have this name");
      if (child.label != "Zone_t") check(child);
    }
  }

 private:
  void check_own(Node& node) {
    if (node.name.empty() || node.name.size() > longest_name ||
        node.name.find('/') != std::string::npos || node.name == ".") {
      findings_.error("name", node,
                      fmt::format("a name must have 1 to {} bytes, and no slash", longest_name));
    }
    if (const auto allowed = enumerations().find(node.label); allowed != enumerations().end()) {
      const std::string value = node.data.text();
      if (!is_unset(value) && std::ranges::count(allowed->second, value) == 0) {
        findings_.error(
            "enumeration", node,
            fmt::format("'{}' is not one of the standard's values; the nearest is {}", value,
                        nearest_word(value, allowed->second)),
            1, node.label.find("BC") != std::string::npos ? "cgns-boundary --bc-type" : "");
      }
    }
    if (node.label == "DimensionalUnits_t" || node.label == "AdditionalUnits_t") check_units(node);
    if (node.label == "DimensionalExponents_t") exponents_of(*node.parent());
    if (node.label == "DataConversion_t") conversion_of(*node.parent());
    if (node.label == "Descriptor_t" && node.data.type() != DataType::C1)
      findings_.error("type", node, "a descriptor must hold text");
    if (node.label == "DataArray_t" && node.data.type() == DataType::MT)
      findings_.error("type", node, "the array has no data");
    if (node.label == "DataArray_t" && node.parent()->label == "IntegralData_t" &&
        node.data.size() > 1)
      findings_.error("size", node, "integral data must be one value");
    if (node.label.ends_with("FamilyName_t") && node.parent()->label != "Family_t")
      check_family_name(node);
    if (const auto names = required_vectors().find(node.label); names != required_vectors().end())
      check_vectors(node, names->second);
  }

  void check_units(const Node& node) {
    const bool is_additional = node.label == "AdditionalUnits_t";
    const std::vector<std::string> names = read_names(node.data);
    if (names.size() != (is_additional ? 3 : 5))
      fail(node, "needs {} names of 32 characters", is_additional ? 3 : 5);
    for (int i = 0; i < std::ssize(names); ++i) {
      if (!is_unset(names[i]) && !to_si(i + (is_additional ? 5 : 0), names[i]))
        findings_.error("enumeration", node,
                        fmt::format("'{}' is not a standard unit there", names[i]));
    }
  }

  void check_family_name(Node& node) {
    const std::optional<Base> base = base_above(node);
    const std::string name = node.data.text();
    if (!base) return;
    const auto [families, is_new] = families_.try_emplace(&base->node());
    for (const Family family : is_new ? base->families() : std::vector<Family>())
      families->second.insert(family.name());
    const bool is_path = name.find('/') != std::string::npos;
    if (is_path ? base->find_family(name).has_value() : families->second.contains(name)) return;
    const Node& owner = *node.parent();
    const std::string message =
        fmt::format("names the family '{}', which the base does not have", name);
    if (owner.label == "BC_t" && owner.data.text() == "FamilySpecified" &&
        node.label == "FamilyName_t")
      return findings_.error("family", node, message);
    findings_.warning("family", node, message);
  }

  void check_vectors(Node& node, const std::vector<std::string>& names) {
    const std::optional<Base> base = base_above(node);
    for (const std::string& name : names) {
      const Node* array = node.find(name);
      if (array == nullptr) {
        findings_.error("required", node, "has no " + name);
      } else if (base && (!is_real(array->data.type()) ||
                          array->data.size() != base->physical_dimension())) {
        findings_.error("size", *array, fmt::format("needs {} reals", base->physical_dimension()));
      } else if (array->data.type() == DataType::R8) {
        findings_.warning("precision", *array,
                          "is in double precision, and the CGNS library refuses the file for it");
      }
    }
  }

  Findings& findings_;
  std::map<const Node*, std::unordered_set<std::string>> families_;  ///< by base
};

void check_steps(Base base, const Node& steps, Findings& findings) {
  if (!is_integer(steps.data.type()) || steps.data.size() != 1)
    fail(steps, "does not give the number of steps");
  const auto count = steps.data.at<Index>(0);
  if (steps.find("TimeValues") == nullptr && steps.find("IterationValues") == nullptr)
    findings.error("required", steps, "has neither TimeValues nor IterationValues");
  for (const char* name : {"TimeValues", "IterationValues", "NumberOfZones", "NumberOfFamilies"}) {
    const Node* array = steps.find(name);
    if (array != nullptr && array->data.size() != count)
      findings.error("size", *array,
                     fmt::format("has {} for {}", counted(array->data.size(), "value"),
                                 counted(count, "step")));
  }
  for (const auto& [pointers, counts] : {std::pair("ZonePointers", "NumberOfZones"),
                                         std::pair("FamilyPointers", "NumberOfFamilies")}) {
    if ((steps.find(pointers) == nullptr) != (steps.find(counts) == nullptr))
      findings.error("required", steps, fmt::format("{} and {} need each other", pointers, counts));
  }
  std::vector<Node*> owners = base.node().all("Zone_t");
  owners.push_back(&base.node());
  for (Node* owner : owners) {
    for (const Node* array : pointer_arrays(*owner)) {
      std::vector<std::string> names = read_names(array->data);
      if (array->data.shape().back() != count &&
          (owner->label != "Zone_t" || std::ssize(names) != count)) {
        findings.error(
            "size", *array,
            fmt::format("does not have an entry for each of {}", counted(count, "step")));
      }
      const NameScope children(*owner);
      std::erase_if(names, [&](const std::string& name) {
        return name.empty() || name == "Null" ||
               (children.has(name) && (names.size() > 64 || owner->find(name) != nullptr));
      });
      if (names.empty()) continue;
      const std::string message =
          fmt::format("{} no node, such as '{}'",
                      counted(std::ssize(names), "entry names", "entries name"), names[0]);
      const std::vector<std::string> standard = split_words(
          "FlowSolution GridCoordinates RigidGridMotion ArbitraryGridMotion ZoneGridConnectivity "
          "ZoneSubRegion Zone Family");
      const bool is_standard =
          std::ranges::count(standard, array->name.substr(0, array->name.rfind("Pointers"))) > 0;
      is_standard ? findings.error("pointer", *array, message, std::ssize(names))
                  : findings.warning("pointer", *array, message, std::ssize(names));
    }
  }
}

}  // namespace

void check_nodes(Node& root, const std::vector<Zone>& zones, Findings& findings) {
  NodeChecker checker(findings);
  checker.check(root);
  for (const Zone zone : zones) checker.check(zone.node());
}

void check_base(Base base, Findings& findings) {
  findings.attempt("dimension", base.node(), [&] {
    if (base.cell_dimension() > base.physical_dimension() ||
        (base.cell_dimension() == 0 && !base.zones().empty())) {
      fail(base.node(), "its cell dimension {} does not fit its physical dimension {}",
           base.cell_dimension(), base.physical_dimension());
    }
    if (base.node().first("Axisymmetry_t") != nullptr && base.physical_dimension() != 2)
      fail(base.node(), "has Axisymmetry, which needs two physical dimensions");
  });
  if (base.zones().empty() && base.node().first("ParticleZone_t") == nullptr)
    findings.warning("required", base.node(), "has no zones");
  for (const Family family : base.families()) {
    if (family.node().all("FamilyBC_t").size() > 1)
      findings.error("family", family.node(), "has several FamilyBC nodes");
  }
  if (const Node* steps = base.node().first("BaseIterativeData_t")) {
    findings.attempt("type", *steps, [&] { check_steps(base, *steps, findings); });
    return;
  }
  for (const Zone zone : base.zones()) {
    if (const Node* steps = zone.node().first("ZoneIterativeData_t"))
      findings.error("required", *steps, "needs BaseIterativeData in its base");
  }
}

}  // namespace cgnskit
