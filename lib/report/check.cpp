#include "cgnskit/report/check.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/mesh/solvers.hpp"
#include "cgnskit/report/findings.hpp"
#include "cgnskit/report/json.hpp"
#include "cgnskit/sids/versions.hpp"

namespace cgnskit {

void Findings::add(Finding finding) {
  if (said_.insert(finding.path + "\n" + finding.message).second)
    list.push_back(std::move(finding));
}

void Findings::error(std::string_view rule, const Node& node, const std::string& message,
                     Index count, std::string_view remedy) {
  add({true, std::string(rule), node.path(), count, message, std::string(remedy)});
}

void Findings::warning(std::string_view rule, const Node& node, const std::string& message,
                       Index count, std::string_view remedy) {
  add({false, std::string(rule), node.path(), count, message, std::string(remedy)});
}

bool Findings::attempt(std::string_view rule, const Node& node, const std::function<void()>& work,
                       std::string_view remedy) {
  try {
    work();
    return true;
  } catch (const Error& failure) {
    if (failure.names_file()) throw;
    const std::string text = failure.what();
    const auto end = text.starts_with('/') ? text.find(": ") : std::string::npos;
    add({true, std::string(rule), end == std::string::npos ? node.path() : text.substr(0, end), 1,
         end == std::string::npos ? text : text.substr(end + 2), std::string(remedy)});
    return false;
  }
}

std::vector<Finding> check(Document document, const Selection& selection,
                           const std::string& solver) {
  Findings findings;
  Node& root = document.root;
  const std::optional<int> version = document.upgraded ? 4000 : version_of(root);
  if (!version)
    findings.warning("version", root, "has no CGNSLibraryVersion, so readers must guess it", 1,
                     "cgns-convert --cgns-version 3.3");
  if (!document.upgraded) upgrade_spellings(root);
  if (bases_of(root).empty()) findings.error("required", root, "has no base");
  const std::vector<Zone> zones = selection.zones(root);

  check_nodes(root, zones, findings);
  for (const Base base : selection.bases(root)) check_base(base, findings);
  std::vector<Zone> sized;
  for (const Zone zone : zones) {
    if (check_zone(zone, version.value_or(3200), findings)) sized.push_back(zone);
  }
  check_point_sets(sized, findings);
  // Preparing rewrites the tree, so it follows all that judges the tree as it is.
  bool is_prepared = true;
  for (const std::vector<Zone>& group : by_base(zones)) {
    Reporter unheard;
    std::vector<Zone> usable = group;
    const Node& base = group[0].base().node();
    Findings trial;
    if (!trial.attempt("", base, [&] { prepare(group, unheard); })) {
      std::erase_if(usable, [&](Zone zone) {
        return !findings.attempt("elements", zone.node(), [&] { prepare({zone}, unheard); });
      });
    }
    is_prepared = is_prepared && usable.size() == group.size();
    check_mesh(usable, findings);
  }
  if (!solver.empty() && is_prepared) {
    findings.attempt(solver, root, [&] {
      for (const auto& [rule, path, message] : unmet_needs(root, solver))
        findings.list.push_back({true, rule, path, 1, message, "cgns-convert --for " + solver});
    });
  }
  std::ranges::stable_partition(findings.list, &Finding::is_error);
  return std::move(findings.list);
}

std::string format_findings(const std::vector<Finding>& findings, const std::string& file_name,
                            ReportStyle style) {
  const auto errors = std::ranges::count(findings, true, &Finding::is_error);
  const auto warnings = std::ssize(findings) - errors;
  if (style == ReportStyle::json) {
    Json list = Json::array();
    for (const Finding& finding : findings) {
      list.push_back({{"severity", finding.is_error ? "error" : "warning"},
                      {"rule", finding.rule},
                      {"path", finding.path},
                      {"count", finding.count},
                      {"message", finding.message},
                      {"remedy", finding.remedy.empty() ? Json() : Json(finding.remedy)}});
    }
    return to_text({{"file", file_name},
                    {"errors", errors},
                    {"warnings", warnings},
                    {"findings", std::move(list)}});
  }
  constexpr Index most_of_a_rule = 20;
  std::string text;
  std::map<std::pair<bool, std::string>, Index> shown;
  for (const Finding& finding : findings) {
    if (++shown[{finding.is_error, finding.rule}] > most_of_a_rule) continue;
    text += printable(fmt::format("{}: {}: {}: {} [{}]{}", file_name,
                                  finding.is_error ? "error" : "warning", finding.path,
                                  finding.message, finding.rule,
                                  finding.remedy.empty() ? "" : "; mend with " + finding.remedy)) +
            "\n";
  }
  for (const auto& [key, count] : shown) {
    if (count > most_of_a_rule)
      text += printable(fmt::format("{}: and {} more of [{}]; --json lists all", file_name,
                                    count - most_of_a_rule, key.second)) +
              "\n";
  }
  return text;
}

}  // namespace cgnskit
