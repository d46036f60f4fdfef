#include <algorithm>
#include <map>
#include <unordered_map>

#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/sids/units.hpp"
#include "cgnskit/sids/versions.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/same_contents.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

void require_agreement(Base into, const Units& units, Base from, const std::string& source) {
  const auto disagree = [&](std::string_view what, const std::string& theirs,
                            const std::string& ours, std::string_view remedy) {
    throw Error(source, fmt::format("{}: has the {} {}, but the files before it have {}{}",
                                    from.node().path(), what, theirs, ours, remedy));
  };
  const auto dimensions = [](Base base) {
    return fmt::format("{} in {}", base.cell_dimension(), base.physical_dimension());
  };
  if (dimensions(into) != dimensions(from))
    disagree("dimension", dimensions(from), dimensions(into), "");
  const std::array<std::string, 8> ours = units.list();
  const std::array<std::string, 8> theirs = units_of(from.node()).value_or(Units()).list();
  for (std::size_t i = 0; i < ours.size(); ++i) {
    if (ours[i] != theirs[i] && ours[i] != "Null" && theirs[i] != "Null") {
      disagree("units", theirs[i], ours[i], "; convert them with cgns-transform --units si");
    }
  }
}

class Gathering {
 public:
  explicit Gathering(Node& root) : root_(root) {}

  void add(Node& other, const std::string& source, bool as_one_base) {
    const Donors donors(other);
    std::vector<std::pair<Join, Zone>> aimed;
    for (const Zone zone : zones_of(other)) {
      for (const Join join : zone.joins()) {
        if (const std::optional<Zone> donor = donors.find(join)) aimed.emplace_back(join, *donor);
      }
    }
    for (const Base base : bases_of(other)) {
      Node* into = as_one_base ? root_.first("CGNSBase_t") : root_.find(base.name());
      if (into == nullptr || into->label != "CGNSBase_t") continue;
      const auto [units, is_new] = units_.try_emplace(into);
      if (is_new) units->second = units_of(*into);
      require_agreement(Base(*into), units->second.value_or(Units()), base, source);
      if (!units->second) units->second = units_of(base.node());
      base.node().name = into->name;
      std::map<std::string, std::vector<std::string>> renamed;
      for (const Zone zone : base.zones()) {
        const std::string name = zone.node().name;
        if (scope_of(*into).has(name)) {
          zone.node().name = scope_of(*into).claim(name);
          renamed[name] = {zone.name()};
        }
        scope_of(*into).add(zone.name());
      }
      rename_pointers(base.node(), renamed);
    }
    for (const auto& [join, donor] : aimed)
      join.set_donor_name(donor_reference(join.zone(), donor.base(), donor.name()));
    add_children(root_, other, source);
  }

  std::vector<std::string> lost;

 private:
  NameScope& scope_of(Node& parent) {
    const auto [entry, is_new] = scopes_.try_emplace(&parent);
    if (is_new) entry->second.add_children(parent);
    return entry->second;
  }

  void add_children(Node& into, Node& from, const std::string& source) {
    for (Node& child : from.children()) {
      Node* twin = child.label == "Zone_t" || !scope_of(into).has(child.name)
                       ? nullptr
                       : into.find(child.name);
      if (twin == nullptr) {
        scope_of(into).add(into.add(std::move(child)).name);
      } else if (child.label == "CGNSLibraryVersion_t") {
        if (version_of(from) > version_of(into)) twin->data = child.data;
      } else if (child.label == "DimensionalUnits_t" || same_contents(*twin, child)) {
        continue;
      } else if (twin->label == child.label &&
                 (child.label == "CGNSBase_t" || child.label == "Family_t")) {
        add_children(*twin, child, source);
      } else if (twin->label == child.label && child.label == "BaseIterativeData_t" &&
                 step_times(Base(into)) == step_times(Base(from))) {
        twin->remove_if([](const Node& array) {
          return array.name == "ZonePointers" || array.name == "NumberOfZones";
        });
      } else if (child.label == "FamilyBC_t" && twin->data.text() == "UserDefined") {
        twin->data = child.data;
      } else if (child.label == "Descriptor_t" || child.label == "UserDefinedData_t" ||
                 child.label == "IntegralData_t") {
        child.name = scope_of(into).claim(child.name);
        into.add(std::move(child));
      } else if (child.label == "Family_t") {
        throw Error(source, fmt::format("{}: another file has a {} of this name", child.path(),
                                        twin->label));
      } else if (child.label != "FamilyBC_t" || child.data.text() != "UserDefined") {
        lost.push_back(source + ":" + child.path());
      }
    }
  }

  Node& root_;
  std::unordered_map<const Node*, NameScope> scopes_;
  std::unordered_map<const Node*, std::optional<Units>> units_;  ///< by base
};

}  // namespace

void report_missing_donors(Node& root, Reporter& report) {
  const Donors donors(root);
  std::vector<std::string> orphans;
  for (const Zone zone : zones_of(root)) {
    for (const Join join : zone.joins()) {
      if (!donors.find(join))
        orphans.push_back(fmt::format("{} (to {})", join.node().path(), join.donor_name()));
    }
  }
  if (!orphans.empty())
    report.warn(fmt::format("{} a donor zone that is missing: {}",
                            counted(std::ssize(orphans), "join names", "joins name"),
                            listed(orphans, 3)));
}

Document gather(std::vector<Document> documents, const std::vector<std::string>& sources,
                Reporter& report) {
  bool as_one_base = true;
  for (Document& document : documents) {
    const std::vector<Base> bases = bases_of(document.root);
    as_one_base = as_one_base && bases.size() == 1 && !bases[0].descriptor(split_marker);
    for (const Base base : bases) base.node().remove(split_marker);
  }
  Document whole = std::move(documents.front());
  Gathering gathering(whole.root);
  for (std::size_t i = 1; i < documents.size(); ++i) {
    gathering.add(documents[i].root, sources[i], as_one_base);
    whole.inline_counts = whole.inline_counts || documents[i].inline_counts;
  }
  if (!gathering.lost.empty()) {
    report.warn(fmt::format("left out {} in which a file differs from an earlier one: {}",
                            counted(std::ssize(gathering.lost), "node"),
                            listed(gathering.lost, 3)));
  }
  return whole;
}

}  // namespace cgnskit
