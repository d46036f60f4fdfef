#include <cmath>
#include <map>

#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/sids/versions.hpp"
#include "cgnskit/sids/zone.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/row_array.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

constexpr int usual_version = 3300;
constexpr int offsets_version = 4000;

int first_version_with(ElementType type) {
  if (type < ElementType::PYRA_13) return 1100;
  return type <= ElementType::NFACE_n ? 3000 : type <= ElementType::HEXA_64 ? 3200 : 3300;
}

int first_version_with(const Node& node) {
  if (node.data.type() >= DataType::X4) return 4200;
  if (node.label.starts_with("Particle")) return 4500;
  if (node.label == "AdditionalFamilyName_t") return 3200;
  return node.label == "ZoneSubRegion_t" ? 3130 : 0;
}

int default_version(Document& document) {
  if (document.inline_counts) return usual_version;
  int version = std::max(usual_version, version_of(document.root).value_or(0));
  if (version >= 3400 && version < offsets_version) version = usual_version;
  walk(document.root, [&](const Node& node) {
    if (node.name == "ElementStartOffset") version = std::max(version, offsets_version);
  });
  return version;
}

void require_type(Section section, ElementType type, int version) {
  if (version >= first_version_with(type)) return;
  fail(section.node(), "{} needs CGNS {} or later", info_of(type).name,
       version_text(first_version_with(type)));
}

void inline_counts(Section section, int version) {
  const IndexVector offsets = IndexVector::load(section.offsets());
  const bool is_mixed = section.type() == ElementType::MIXED;
  const DataType type = section.connectivity().type();
  section.node().remove("ElementStartOffset");
  if (info_of(section.type()).is_fixed() || (is_mixed && version >= usual_version)) return;
  const IndexVector values = IndexVector::load(section.connectivity());
  const IndexVector starts(offsets.size(), values.size() + offsets.size());
  for (Index i = 0; i < offsets.size(); ++i) {
    const bool is_last = i + 1 == offsets.size();
    const Index end = is_last ? values.size() : std::clamp<Index>(offsets[i + 1], 0, values.size());
    if (offsets[i] < 0 || offsets[i] > end - (is_mixed && !is_last ? 1 : 0)) {
      fail(section.node(), "its ElementStartOffset does not fit its connectivity");
    }
    starts.set(i, offsets[i] - offsets[0] + (is_mixed ? 0 : i));
    if (is_mixed && !is_last && is_element_code(values[offsets[i]])) {
      require_type(section, static_cast<ElementType>(values[offsets[i]]), version);
    }
  }
  const bool is_shifted = version >= 3000 && version < 3100;
  const auto write = [=](Index begin, Index end, auto& out) {
    for (Index i = begin; i < end; ++i) {
      Index at = offsets[i];
      out(!is_mixed ? offsets[i + 1] - at : is_shifted ? code_in_3_0(values[at++]) : values[at++]);
      for (; at < offsets[i + 1]; ++at) out(values[at]);
    }
  };
  const Index largest = type == DataType::I4 ? 0 : std::numeric_limits<Index>::max();
  section.set_array("ElementConnectivity", generate_rows(Rows::ragged(starts), largest, write));
}

void downgrade_section(Section section, int version) {
  if (version < offsets_version && section.node().find("ElementStartOffset") != nullptr) {
    inline_counts(section, version);
  }
  if (version >= usual_version) return;
  const ElementInfo& info = info_of(section.type());
  require_type(section, info.type, version);
  const Index count = section.range().size();
  if (version < 3100 && !section.parents().empty()) {
    Array positions = section.parent_positions();
    if (positions.empty()) positions = constant_array(DataType::I4, 2 * count, 0);
    section.set_array("ParentData",
                      concatenate({section.parents(), positions}).reshaped({count, 4}));
    section.set_parents({}, {});
  }
  if (version >= 3000 && version < 3100) {
    section.node().data =
        Array::of_indices({code_in_3_0(static_cast<Index>(info.type)), section.boundary_size()});
  }
  if (version <= 1100) {
    if (!info.is_fixed()) fail(section.node(), "MIXED needs CGNS 1.2 or later");
    section.set_array("ElementConnectivity", section.connectivity().reshaped({info.nodes, count}));
  }
}

void downgrade_bc(Bc bc, int version) {
  const Location location = bc.location();
  if (!bc.zone().is_structured() &&
      (location == Location::FaceCenter || location == Location::EdgeCenter)) {
    Node& points = bc.node().at(bc.points().range() ? "PointRange" : "PointList");
    points.name = points.name == "PointRange" ? "ElementRange" : "ElementList";
    if (version <= 1200) points.data = points.data.reshaped({points.data.size()});
    bc.node().remove("GridLocation");
  } else if (version <= 1200 && location != Location::Vertex) {
    if (bc.data_sets().empty()) bc.add_data_set("BCDataSet", bc.type());
    for (const BcDataSet data_set : bc.data_sets()) set_location(data_set.node(), location);
  }
}

/// The spellings of 1.1 and 1.2 that `upgrade_spellings` undoes.
void spell_for_version_1(Node& node) {
  if (node.label == "FamilyName_t" && node.name == "FamilyName") {
    node.name = std::exchange(node.data, {}).text();
  }
  if (node.label != "GridConnectivity_t") return;
  for (const char* name : {"PointListDonor", "CellListDonor", "InterpolantsDonor"}) {
    const Node* list = node.find(name);
    if (list == nullptr) continue;
    const std::string holder =
        node.find("PointListDonor") != nullptr ? "StructuredDonor" : "UnstructuredDonor";
    node.ensure(holder, holder + "_t").add(*list);
    node.remove(name);
  }
}

void stamp(Node& root, int version) {
  const Array value = Array::of({static_cast<float>(version) / 1000});
  if (Node* old = root.first("CGNSLibraryVersion_t")) {
    old->data = value;
    return;
  }
  Node stamped;
  stamped.add("CGNSLibraryVersion", "CGNSLibraryVersion_t", value);
  for (Node& child : root.children()) stamped.add(std::move(child));
  root = std::move(stamped);
}

}  // namespace

std::string version_text(int version) {
  std::string text = fmt::format("{}.{:03}", version / 1000, version % 1000);
  while (text.back() == '0' && text[text.size() - 2] != '.') text.pop_back();
  return text;
}

int parse_version(std::string_view text) {
  const double number = parse_real(text).value_or(0);
  if (!(number > 1.0999 && number < 4.5001)) {
    fail_usage("'{}' is not a CGNS version from 1.1 to 4.5", text);
  }
  const auto version = static_cast<int>(std::lround(number * 1000));
  if (version >= 3400 && version < offsets_version) {
    fail_usage("CGNS {} exists in two layouts, which readers confuse; ask for 3.3 or 4.0", text);
  }
  return version;
}

void set_index_type(Node& root, DataType type) {
  walk(root, [type](Node& node) {
    if (node.parent() == nullptr) return;
    const bool holds_indices =
        node.label == "Zone_t" || node.label == "ParticleZone_t" || node.label == "IndexRange_t" ||
        node.label == "IndexArray_t" ||
        (node.label == "DataArray_t" && node.parent()->label == "Elements_t");
    if (holds_indices && is_integer(node.data.type())) node.data = node.data.as(type);
  });
}

void downgrade(Document& document, std::optional<int> wanted, Reporter& report) {
  const int version = wanted ? *wanted : default_version(document);
  for (const Zone zone : zones_of(document.root)) {
    for (const Section section : zone.sections()) downgrade_section(section, version);
    if (version >= 3100) continue;
    for (const Bc bc : zone.bcs()) downgrade_bc(bc, version);
  }
  if (version < 3100) set_index_type(document.root, DataType::I4);
  if (version <= 1200) walk(document.root, spell_for_version_1);
  if (wanted) {
    std::vector<std::string> newer;
    walk(document.root, [&](const Node& node) {
      if (first_version_with(node) > version) newer.push_back(node.path());
    });
    if (!newer.empty()) {
      report.warn(fmt::format("kept {} that readers of CGNS {} do not know: {}",
                              counted(std::ssize(newer), "node"), version_text(version),
                              listed(newer, 3)));
    }
  }
  stamp(document.root, version);
  document.upgraded = false;
}

}  // namespace cgnskit
