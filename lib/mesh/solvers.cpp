#include "cgnskit/mesh/solvers.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/extract.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

using Faults = std::vector<std::pair<std::string, std::string>>;  // a path and a message

struct Need {
  std::string_view rule;
  Faults (*find)(Node& root);
  void (*meet)(Node& root, Reporter& report);
};

/// The sections with an element of a type for which `is_unwanted(type, cell dimension)` holds.
Faults sections_with(Node& root, const std::function<bool(const ElementInfo&, int)>& is_unwanted,
                     std::string_view message) {
  Faults faults;
  for (const Zone zone : zones_of(root)) {
    if (zone.is_structured()) continue;
    const Elements elements(zone, Elements::Load::on_demand);
    for (const Elements::Block& block : elements.blocks()) {
      const auto is_bad = [&](const Element& element) {
        return is_unwanted(*element.info, elements.cell_dimension());
      };
      const bool is_mixed = block.info->type == ElementType::MIXED;
      if (is_mixed ? !elements.select(RangeList(block.range), is_bad).empty()
                   : is_unwanted(*block.info, elements.cell_dimension())) {
        faults.emplace_back(block.section.node().path(), message);
      }
    }
  }
  return faults;
}

const Need one_base = {
    "one-base",
    [](Node& root) {
      return bases_of(root).size() == 1
                 ? Faults()
                 : Faults{{"/", fmt::format("has {} bases, not one", bases_of(root).size())}};
    },
    [](Node& root, Reporter& report) {
      const Base first = zones_of(root).at(0).base();
      report.warn(fmt::format("kept only the base {}; choose another with --base", first.name()));
      keep_zones(root, first.zones(), report);
    }};

const Need one_unstructured_zone = {
    "one-unstructured-zone",
    [](Node& root) {
      Faults faults;
      for (const Base base : bases_of(root)) {
        const std::vector<Zone> zones = base.zones();
        if (zones.size() != 1)
          faults.emplace_back(base.node().path(),
                              fmt::format("has {} zones, not one", zones.size()));
        if (zones.size() == 1 && zones[0].is_structured())
          faults.emplace_back(zones[0].node().path(), "is structured");
      }
      return faults;
    },
    [](Node& root, Reporter& report) { merge_zones(zones_of(root), {}, report); }};

const Need linear_elements = {
    "linear-elements",
    [](Node& root) {
      return sections_with(
          root, [](const ElementInfo& type, int) { return type.order > 1; },
          "has high-order elements");
    },
    [](Node& root, Reporter& report) {
      to_linear_loudly(zones_of(root), "the solver takes only linear ones", report);
    }};

const Need standard_elements = {
    "standard-elements",
    [](Node& root) {
      return sections_with(
          root, [](const ElementInfo& type, int) { return !type.is_fixed(); },
          "has polygons or polyhedra");
    },
    [](Node& root, Reporter& report) { to_separate(zones_of(root), report); }};

bool is_lesser(const ElementInfo& type, int cell_dimension) {
  return type.dimension < std::max(cell_dimension - 1, 1);
}

const Need cells_and_faces_only = {
    "cells-and-faces-only",
    [](Node& root) {
      return sections_with(root, is_lesser, "has NODE elements, or line elements in 3-D");
    },
    [](Node& root, Reporter& report) {
      const Zone zone = zones_of(root).at(0);
      to_separate({zone}, report);
      Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
      std::vector<std::string> dropped;
      for (Index block = 0; block < std::ssize(plan.elements->blocks()); ++block) {
        NewSection section = whole_section(*plan.elements, block);
        if (is_lesser(info_of(section.type), plan.elements->cell_dimension())) {
          dropped.push_back(section.name);
        } else {
          plan.parts[0].sections.push_back(std::move(section));
        }
      }
      report.warn(fmt::format("left out {} of points or lines: {}",
                              counted(std::ssize(dropped), "section"), listed(dropped, 6)));
      renumber(std::move(plan), report);
    }};

Faults marker_faults(Node& root) {
  Faults faults;
  for (const Zone zone : zones_of(root)) {
    if (zone.is_structured()) continue;
    const Elements elements(zone);
    if (elements.mixes_dimensions())
      faults.emplace_back(zone.node().path(), "has a section with both cells and faces");
    const FaceMatch match(elements, FaceMatch::Scope::exterior);
    const auto bare = std::ranges::count(match.exterior(), -1, &FaceMatch::Exterior::element);
    if (bare > 0)
      faults.emplace_back(zone.node().path(),
                          fmt::format("has {} in no section", counted(bare, "boundary face")));
    const FaceClaims claims(elements, Patches(zone.base()));
    std::vector<int> sections(claims.names().size());
    for (const Elements::Block& block : elements.blocks()) {
      if (block.dimension != elements.cell_dimension() - 1) continue;
      const std::vector<Index> patches = claims.patches_in(RangeList(block.range).to_vector());
      if (patches.size() > 1)
        faults.emplace_back(block.section.node().path(),
                            "holds several patches, and would be one marker");
      for (const Index patch : patches) {
        if (patch >= 0 && ++sections[patch] == 2)
          faults.emplace_back(block.section.node().path(),
                              fmt::format("is a second section, and marker, for the patch {}",
                                          claims.names()[patch]));
      }
    }
  }
  return faults;
}

/// Also gives each such section its patch's name, which the solver shows its user.
void make_marker_sections(Node& root, Reporter& report) {
  const Zone zone = zones_of(root).at(0);
  strip_rind_loudly({zone}, "the solver would take it for cells", report);
  if (Elements(zone, Elements::Load::on_demand).mixes_dimensions()) to_separate({zone}, report);
  name_join_faces(zone);
  add_boundary({zone}, {}, report);
  Renumbering plan = Renumbering::in_place(std::make_shared<Elements>(zone));
  const Elements& elements = *plan.elements;
  const FaceClaims claims(elements, Patches(zone.base()));
  std::map<std::string, std::size_t> numbers;
  std::vector<std::vector<NewSection>> groups;
  for (Index block = 0; block < std::ssize(elements.blocks()); ++block) {
    const NewSection whole = whole_section(elements, block);
    for (NewSection& section :
         whole.dimension == elements.cell_dimension() ? std::vector{whole} : claims.split(whole)) {
      const std::size_t group =
          whole.dimension == elements.cell_dimension()
              ? groups.size()
              : numbers.try_emplace(section.name, groups.size()).first->second;
      if (group == groups.size()) groups.emplace_back();
      if (whole.dimension < elements.cell_dimension()) section.suffix.clear();
      groups[group].push_back(std::move(section));
    }
  }
  for (const std::vector<NewSection>& members : groups)
    plan.parts[0].sections.push_back(united(elements, members));
  put_cells_first(plan.parts[0].sections);
  renumber(std::move(plan), report);
}

const Need one_section_a_marker = {"one-section-a-marker", marker_faults, make_marker_sections};

struct Solver {
  std::string name;
  std::vector<const Need*> needs;  ///< in the order in which they are met
};

const std::vector<Solver> solvers = {
    {"su2",
     {&one_base, &one_unstructured_zone, &linear_elements, &standard_elements,
      &cells_and_faces_only, &one_section_a_marker}},
};

const Solver& solver_named(const std::string& name) {
  const auto found = std::ranges::find(solvers, name, &Solver::name);
  if (found == solvers.end()) fail_usage("'{}' is none of the solvers {}", name, solver_names());
  return *found;
}

}  // namespace

std::string solver_names() {
  std::vector<std::string> names;
  names.reserve(solvers.size());
  for (const Solver& solver : solvers) names.push_back(solver.name);
  return join(names, "|");
}

std::vector<UnmetNeed> unmet_needs(Node& root, const std::string& solver) {
  std::vector<UnmetNeed> unmet;
  for (const Need* need : solver_named(solver).needs) {
    for (const auto& [path, message] : need->find(root))
      unmet.push_back({solver + "-" + std::string(need->rule), path, message});
  }
  return unmet;
}

void lay_out_for(Node& root, const std::string& solver, Reporter& report) {
  if (zones_of(root).empty()) fail("has no zones");
  prepare(zones_of(root), report);
  for (const Need* need : solver_named(solver).needs) {
    if (need == &one_section_a_marker || !need->find(root).empty()) need->meet(root, report);
  }
}

}  // namespace cgnskit
