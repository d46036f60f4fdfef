#include "cgnskit/mesh/unstructure.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/carry.hpp"
#include "cgnskit/mesh/face_bcs.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/mesh/unite_lists.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/row_array.hpp"

namespace cgnskit {
namespace {

Array cell_connectivity(const Block& block, bool flipped) {
  const ElementInfo& type = block.cell_type();
  std::array<Index, 8> steps{};
  for (int i = 0; i < type.nodes; ++i) {
    const auto [x, y, z] = type.lattice[flipped ? type.flipped[i] : i];
    steps[i] = 1 + flat_index({x, y, z}, block.vertices());
  }
  const auto write = [steps, nodes = type.nodes, cells = block.cells(),
                      vertices = block.vertices()](Index begin, Index end, auto& out) {
    while (begin < end) {  // a row of cells at a time
      const Ijk cell = point_at(begin, cells);
      const Index count = std::min(end - begin, cells[0] - cell[0]);
      for (Index corner = flat_index(cell, vertices), stop = corner + count; corner < stop;
           ++corner) {
        for (int i = 0; i < nodes; ++i) out(corner + steps[i]);
      }
      begin += count;
    }
  };
  return generate_rows(Rows::fixed(volume_of(block.cells()), type.nodes),
                       volume_of(block.vertices()), write);
}

bool is_face_location(Location location) {
  return location >= Location::IFaceCenter && location <= Location::KFaceCenter;
}

/// The faces that each BC of a zone gets, by the BC's position; none if it stays as it is.
using BcFaces = std::vector<std::vector<Index>>;

class Unstructuring : public Move {
 public:
  Unstructuring(Zone old_zone, const Patches& patches)
      : Move(old_zone),
        block_(old_zone),
        flipped_(is_left_handed(old_zone)),
        names_(old_zone.node()),
        next_(volume_of(block_.cells())),
        on_boundary_(block_.boundary_size(), -1) {
    const Zone fresh(parts.emplace_back(zone.name(), "Zone_t"));
    fresh.set_unstructured_size(zone.vertex_count(), next_);
    append_section(fresh, names_, original_name(zone.node()), "", block_.cell_type().type,
                   cell_connectivity(block_, flipped_), 0);
    if (block_.rank() > 1) add_patch_faces(patches);
    add_other_faces();
  }

  const BcFaces& bc_faces() const { return bc_faces_; }

  std::vector<Share> share(const Node& owner, Location location,
                           const PointSet& points) const override {
    if (location == Location::Vertex || location == Location::CellCenter) {
      return {{0, location, listed(points, points.flat(block_.shape_at(location), owner)), {}}};
    }
    return {{0,
             location_for(block_.rank() - 1, block_.rank()),
             listed(points, numbers_of(block_.faces_of(owner, location, points))),
             {}}};
  }

  Coverage cover(const Node& owner, Location location, Index /*part*/) const override {
    const Index size = volume_of(block_.shape_at(location));
    if (location == Location::Vertex || location == Location::CellCenter)
      return {location, size, {size}, {}, {}, {}};
    const Share all = share(owner, location, all_at(location)).front();
    return {all.location, size, {size}, {}, {}, all.points};
  }

 private:
  static PointSet listed(const PointSet& old, std::vector<Index> indices) {
    return old.rank() == 1 && old.range() ? PointSet::compact(std::move(indices))
                                          : PointSet(std::move(indices));
  }

  PointSet all_at(Location location) const {
    const Ijk shape = block_.shape_at(location);
    return {IndexRange{{}, {shape[0] - 1, shape[1] - 1, shape[2] - 1}}, block_.rank()};
  }

  Index& number_of(const BlockFace& face) const {
    const Index on_side = block_.boundary_number(face);
    if (on_side >= 0) return on_boundary_[on_side];
    return inside_.try_emplace(3 * flat_index(face.point, block_.vertices()) + face.axis, -1)
        .first->second;
  }

  std::vector<Index> numbers_of(const std::vector<BlockFace>& faces) const {
    std::vector<Index> numbers;
    numbers.reserve(faces.size());
    for (const BlockFace& face : faces) {
      numbers.push_back(block_.rank() == 1 ? face.point[0] : number_of(face));
    }
    return numbers;
  }

  /// Adds a section for those of `faces` that have no element yet.
  void add_faces(const std::string& name, const std::vector<BlockFace>& faces) {
    const ElementInfo& type = block_.face_type();
    const Index first = next_;
    std::vector<Index> connectivity;
    for (const BlockFace& face : faces) {
      Index& number = number_of(face);
      if (number >= 0) continue;
      number = next_++;
      const std::array<Ijk, 4> corners = block_.corners(face, flipped_);
      for (int i = 0; i < type.nodes; ++i)
        connectivity.push_back(1 + flat_index(corners[i], block_.vertices()));
    }
    if (next_ > first)
      append_section(Zone(parts[0]), names_, name, "", type.type,
                     Array::of_indices(std::move(connectivity)), first);
  }

  void add_patch_faces(const Patches& patches) {
    const std::vector<Bc> bcs = zone.bcs();
    std::vector<std::vector<BlockFace>> faces;
    std::vector<std::string> order;
    std::map<std::string, std::vector<BlockFace>> by_patch;
    for (const Bc bc : bcs) {
      faces.push_back(block_.faces_of(bc.node(), bc.location(), bc.points()));
      const auto [entry, is_new] = by_patch.try_emplace(patches.name_of(bc));
      if (is_new) order.push_back(entry->first);
      std::ranges::copy(faces.back(), std::back_inserter(entry->second));
    }
    for (const std::string& name : order) add_faces(name, by_patch[name]);
    for (std::size_t i = 0; i < bcs.size(); ++i) {
      bc_faces_.push_back(is_face_location(bcs[i].location()) ? std::vector<Index>()
                                                              : numbers_of(faces[i]));
    }
  }

  /// Joins, subregions and solutions on faces need elements too.
  void add_other_faces() {
    if (block_.rank() == 1) return;
    std::vector<BlockFace> faces;
    walk(zone.node(), [&](const Node& node) {
      if (node.first("GridLocation_t") == nullptr ||
          !node.text_of("GridLocation").ends_with("FaceCenter"))
        return;
      const Location location = location_of(node);
      const std::optional<PointSet> points = PointSet::of(node, block_.rank());
      if (!points && (node.parent() != &zone.node() || node.label == "ZoneSubRegion_t")) return;
      std::ranges::copy(block_.faces_of(node, location, points ? *points : all_at(location)),
                        std::back_inserter(faces));
    });
    add_faces("Faces", faces);
  }

  Block block_;
  bool flipped_;
  NameScope names_;
  Index next_;
  // The element number of each face, or -1.
  mutable std::vector<Index> on_boundary_;
  mutable std::unordered_map<Index, Index> inside_;
  BcFaces bc_faces_;
};

/// A patch that took several windows on a block needs only one BC now.
void unite_windows(Zone zone) {
  std::map<std::pair<std::string, std::string>, std::vector<const Node*>> windows;
  for (const Bc bc : zone.bcs())
    windows[{original_name(bc.node()), bc.family()}].push_back(&bc.node());
  if (windows.size() == zone.bcs().size()) return;
  detach_subregions(zone);
  std::map<const Node*, std::vector<Node>> replacements;
  for (const auto& [key, nodes] : windows) {
    if (nodes.size() == 1) continue;
    std::vector<Node> united = unite_lists(nodes, 1);
    if (united.size() > 1) continue;
    for (const Node* node : nodes) replacements[node];
    replacements[nodes[0]] = std::move(united);
  }
  for (Node* holder : zone.node().all("ZoneBC_t")) {
    holder->replace_children([&](Node& child) -> std::optional<std::vector<Node>> {
      auto replacement = replacements.extract(&child);
      return replacement ? std::optional(std::move(replacement.mapped())) : std::nullopt;
    });
  }
  reattach_subregions(zone);
}

}  // namespace

void make_unstructured(const std::vector<Zone>& zones, Reporter& report) {
  std::vector<Zone> blocks = zones;
  std::erase_if(blocks, [](Zone zone) { return !zone.is_structured(); });
  strip_rind_loudly(blocks, "an unstructured zone has no place for it", report);
  std::vector<std::unique_ptr<Move>> moves;
  std::vector<const Unstructuring*> plans;
  for (const std::vector<Zone>& group : by_base(blocks)) {
    const Patches patches(group.front().base());
    for (const Zone zone : group) {
      auto move = std::make_unique<Unstructuring>(zone, patches);
      plans.push_back(move.get());
      moves.push_back(std::move(move));
    }
  }
  carry(moves, report);
  for (const Unstructuring* plan : plans) {
    move_bcs_to_faces(plan->zone, plan->bc_faces(), report);
    unite_windows(plan->zone);
  }
}

}  // namespace cgnskit
