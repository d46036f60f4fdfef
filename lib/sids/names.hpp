#pragma once

#include <unordered_map>
#include <unordered_set>

#include "cgnskit/tree/node.hpp"

namespace cgnskit {

inline constexpr std::size_t longest_name = 32;

/// Hands out names that are legal and unique among some nodes' children.
class NameScope {
 public:
  NameScope() = default;
  explicit NameScope(const Node& parent) { add_children(parent); }

  /// A scope in which the names of `outer`, which must outlive it, are taken too.
  static NameScope within(const NameScope& outer);

  /// Takes the names of the children, and those that the standard reserves under such a node.
  void add_children(const Node& parent);
  void add(const std::string& name) { taken_.insert(name); }
  void release(const std::string& name) { taken_.erase(name); }
  bool has(const std::string& name) const {
    return taken_.contains(name) || (outer_ != nullptr && outer_->has(name));
  }

  /// `wanted` followed by `suffix`, changed as little as it takes; the result is then taken.
  std::string claim(std::string_view wanted, std::string_view suffix = {});

 private:
  const NameScope* outer_ = nullptr;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, int> clashes_;
};

/// The name that the user gave a node: its OriginalName descriptor, or else its name.
std::string original_name(const Node& node);

/// Names `node`, and records `wanted` in a descriptor if that differs.
void set_names(Node& node, std::string legal, const std::string& wanted);

/// Adds a node under the name that `scope` makes of `wanted`.
Node& add_named(Node& parent, NameScope& scope, const std::string& wanted, Node node);

/// The number that a patch or region has in formats that number them. A group that is known to
/// have had none, because its elements belonged to no group, is `ungrouped`.
inline constexpr Index ungrouped = -1;
std::optional<Index> group_number(const Node& node);
void set_group_number(Node& node, Index number);

/// "Zone_007" for number 7 of 120, since the reference library sorts zones by name.
std::string numbered_suffix(Index number, Index count);

/// A C1 array of names that are padded to 32 bytes, as units and pointers are stored.
std::vector<std::string> read_names(const Array& array);
Array name_table(const std::vector<std::string>& names, Index width = 32);

}  // namespace cgnskit
