#pragma once

#include <map>
#include <set>
#include <unordered_map>

#include "cgnskit/mesh/carry.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/names.hpp"

namespace cgnskit {

/// The working state of `carry`, which carry.cpp and carry_joins.cpp share.
class Carrier {
 public:
  Carrier(const std::vector<std::unique_ptr<Move>>& moves, Reporter& report);
  void run();

 private:
  /// A new node that receives copies of an old node's children.
  struct Target {
    Index part;
    Node* node;
    /// How the values at the old node's points are picked and shaped for it.
    std::optional<Array> positions;
    Shape shape;
  };
  using Targets = std::vector<Target>;
  /// The points that the old node's arrays are about; a length of -1 means none.
  struct Extent {
    Index length = -1;
    Location location = Location::Vertex;
  };

  static const Target* target_of(const Targets& targets, Index part);
  void carry_zone(Move& move);
  void carry_children(const Node& old, const Move& move, const Targets& targets, Extent extent);
  void carry_node(const Node& old, const Move& move, const Targets& targets, Extent extent);
  void carry_array(const Node& old, const Move& move, const Targets& targets, Extent extent);
  void carry_point_set(const Node& old, const Move& move, const Targets& targets, Extent extent);
  void carry_whole(const Node& old, const Move& move, const Targets& targets);

  /// One new join: a stretch of an old one that stays within one part on each side.
  struct Fragment {
    Share own;
    Index donor_part = 0;
    std::optional<PointSet> donor_points;
    std::optional<IndexTransform> transform;
  };
  void carry_join(Join join, const Move& move, const Targets& targets);
  /// Ascending by their own part.
  std::vector<Fragment> fragments_of(Join join, const Move& move, const Move* donor_move);
  Join write_fragment(Join join, const Move& move, const Move* donor_move, const Fragment& fragment,
                      Extent extent, const Target& target);
  std::string claim_join_name(Join join, Index part);
  const Move* move_of_donor(Join join) const;

  const std::vector<std::unique_ptr<Move>>& moves_;
  Reporter& report_;
  Node& root_;
  Donors donors_;
  std::unordered_map<const Node*, const Move*> by_zone_;
  /// The names taken by the joins under the holder that is being carried.
  struct JoinNames {
    const Node* holder = nullptr;
    NameScope old;
    std::unordered_map<Index, NameScope> by_part;
  } join_names_;
  /// The old nodes of which nothing is left, and the joins whose donor could not be followed.
  std::vector<std::string> vanished_;
  std::vector<std::string> unaimed_;
};

/// `share` with only the entries `kept` of it.
Share subset_of(const Share& share, std::span<const Index> kept);

}  // namespace cgnskit
