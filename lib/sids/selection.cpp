#include "cgnskit/sids/selection.hpp"

#include <algorithm>

#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

template <class Typed>
std::vector<Typed> matching(std::vector<Typed> views, const std::vector<std::string>& patterns,
                            std::string_view kind) {
  if (patterns.empty()) return views;
  std::vector<std::string> names;
  names.reserve(views.size());
  for (const Typed& view : views) names.push_back(view.name());
  require_matches(patterns, names, kind);
  std::erase_if(views, [&](const Typed& view) { return !matches_any(patterns, view.name()); });
  return views;
}

}  // namespace

bool matches_any(const std::vector<std::string>& patterns, const std::string& name) {
  return std::ranges::any_of(patterns, [&](const auto& pattern) { return matches(pattern, name); });
}

void require_matches(const std::vector<std::string>& patterns,
                     const std::vector<std::string>& names, std::string_view kind) {
  for (const std::string& pattern : patterns) {
    if (std::ranges::none_of(names, [&](const auto& name) { return matches(pattern, name); })) {
      fail("no {} matches '{}'; there are: {}", kind, pattern, listed(names, 40));
    }
  }
}

std::vector<Base> Selection::bases(Node& root) const {
  return matching(bases_of(root), base_patterns, "base");
}

std::vector<Zone> Selection::zones(Node& root) const {
  std::vector<Zone> all;
  for (const Base base : bases(root)) std::ranges::copy(base.zones(), std::back_inserter(all));
  return matching(std::move(all), zone_patterns, "zone");
}

std::vector<Node*> Selection::nodes(Node& root) const {
  std::vector<Node*> found;
  for (const Zone zone : zone_patterns.empty() ? std::vector<Zone>() : zones(root))
    found.push_back(&zone.node());
  for (const Base base : zone_patterns.empty() ? bases(root) : std::vector<Base>())
    found.push_back(&base.node());
  return found;
}

void Selection::remove_others(Node& root) const {
  zones(root);  // for its errors
  const auto is_other = [](const std::vector<std::string>& patterns, const Node& node,
                           std::string_view label) {
    return node.label == label && !patterns.empty() && !matches_any(patterns, node.name);
  };
  root.remove_if([&](const Node& node) { return is_other(base_patterns, node, "CGNSBase_t"); });
  for (const Base base : bases_of(root))
    base.node().remove_if(
        [&](const Node& node) { return is_other(zone_patterns, node, "Zone_t"); });
}

std::vector<std::vector<Zone>> by_base(const std::vector<Zone>& zones) {
  std::vector<std::vector<Zone>> groups;
  for (const Zone zone : zones) {
    if (groups.empty() || groups.back().front().base() != zone.base()) groups.emplace_back();
    groups.back().push_back(zone);
  }
  return groups;
}

bool is_whole_base(const std::vector<Zone>& group) {
  return group.size() == group[0].base().zones().size();
}

}  // namespace cgnskit
