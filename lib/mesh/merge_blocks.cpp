#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "cgnskit/mesh/block.hpp"
#include "cgnskit/mesh/connect.hpp"
#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/mesh/recut.hpp"
#include "cgnskit/mesh/subregion_links.hpp"
#include "cgnskit/mesh/unite.hpp"
#include "cgnskit/mesh/unite_joins.hpp"
#include "cgnskit/mesh/welds.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

/// What two blocks must share to become one: the same fields, with rind that turning cannot upset.
std::string fields_of(Zone zone) {
  std::set<std::string> fields;
  for (const Node& holder : zone.node().children()) {
    if (!covers_zone(holder, zone)) continue;
    const Rind rind = Rind::of(holder);
    for (const Node* array : holder.all("DataArray_t")) {
      fields.insert(fmt::format("{}/{}/{} {}{}", holder.name, array->name,
                                holder.text_of("GridLocation", "Vertex"), to_string(rind.before, 3),
                                to_string(rind.after, 3)));
    }
  }
  return join({fields.begin(), fields.end()}, "\n") + zone.family();
}

bool is_unchanged_by_turning(Zone zone) {
  return std::ranges::all_of(zone.node().children(), [&](const Node& holder) {
    if (!covers_zone(holder, zone)) return true;
    const Rind rind = Rind::of(holder);
    return location_of(holder) <= Location::CellCenter && rind.before == rind.after &&
           std::count(rind.before.begin(), rind.before.begin() + zone.rank(), rind.before[0]) ==
               zone.rank();
  });
}

/// Plans larger blocks without touching the tree.
class Assembly {
 public:
  struct Member {
    Zone zone;
    IndexTransform place;  ///< into the indices of its group, which may be negative
    std::size_t group;
    std::string fields;
  };
  struct Group {
    std::vector<std::size_t> members;
    IndexRange box;
  };
  struct Contact {
    Join join;
    std::size_t donor;
    IndexRange range;
    IndexTransform transform;
  };

  explicit Assembly(const std::vector<Zone>& blocks) : contacts_(blocks.size()) {
    const Donors donors(root_of(blocks[0].node()));
    std::unordered_map<const Node*, std::size_t> numbers;
    for (const Zone zone : blocks) {
      numbers[&zone.node()] = members.size();
      groups.push_back({{members.size()}, all_vertices(zone)});
      members.push_back({zone, {}, members.size(), fields_of(zone)});
    }
    for (std::size_t own = 0; own < blocks.size(); ++own) {
      for (const Join join : blocks[own].joins()) {
        const auto donor = numbers.find(&donors.at(join).node());
        if (!join.has_transform() || join.periodic() || donor == numbers.end()) continue;
        contacts_[own].push_back({join, donor->second,
                                  IndexRange::read(join.node().at("PointRange")).ascending(),
                                  join.transform()});
      }
    }
    for (bool grew = true; std::exchange(grew, false);) {
      for (int side = 0; side < 2 * blocks[0].rank(); ++side) {
        for (std::size_t group = 0; group < groups.size(); ++group) {
          while (!groups[group].members.empty() && grow(group, side)) grew = true;
        }
      }
    }
    for (Group& group : groups) prefer_right_hand(group);
  }

  /// The joins that lie inside a group.
  std::unordered_set<const Node*> inner_joins() const {
    std::unordered_set<const Node*> inner;
    for (std::size_t own = 0; own < members.size(); ++own) {
      for (const Contact& contact : contacts_[own]) {
        const Member& donor = members[contact.donor];
        if (donor.group == members[own].group &&
            donor.place(contact.transform(contact.range)) == members[own].place(contact.range)) {
          inner.insert(&contact.join.node());
        }
      }
    }
    return inner;
  }

  std::vector<Member> members;
  std::vector<Group> groups;

 private:
  static Index faces_in(const IndexRange& range, int axis) {
    Ijk shape = range.shape();
    for (Index& size : shape) size = std::max<Index>(size - 1, 1);
    return range.first[axis] == range.last[axis] ? volume_of(shape) : 0;
  }

  /// A group has the hand of its first member, which must not turn sound blocks inside out.
  void prefer_right_hand(Group& group) {
    const auto is_left = [&](std::size_t member) { return is_left_handed(members[member].zone); };
    if (group.members.size() < 2 || !is_left(group.members[0]) ||
        std::ranges::all_of(group.members, is_left))
      return;
    const IndexTransform mirror{{-1, 2, 3}, {}, {}};
    group.box = mirror(group.box).ascending();
    for (const std::size_t member : group.members)
      members[member].place = members[member].place.then(mirror);
  }

  /// Adds the group that covers all of a side, with all of one of its own.
  bool grow(std::size_t number, int side) {
    Group& group = groups[number];
    const int axis = side / 2;
    IndexRange face = group.box;
    (side % 2 == 0 ? face.last : face.first)[axis] = (side % 2 == 0 ? face.first : face.last)[axis];
    std::optional<std::pair<std::size_t, IndexTransform>> found;
    Index covered = 0;
    for (const std::size_t own : group.members) {
      for (const Contact& contact : contacts_[own]) {
        const IndexRange range = members[own].place(contact.range);
        if (range.first[axis] != face.first[axis] || range.last[axis] != face.first[axis]) continue;
        const Member& donor = members[contact.donor];
        IndexTransform into =
            donor.place.inverse().then(contact.transform.inverse()).then(members[own].place);
        into = {into.axes, {}, into(Ijk{})};
        if (!found) found.emplace(donor.group, into);
        if (donor.group == number || donor.group != found->first ||
            into.axes != found->second.axes || into.to != found->second.to ||
            donor.fields != members[own].fields ||
            (into.axes != IndexTransform().axes && !is_unchanged_by_turning(donor.zone))) {
          return false;
        }
        covered += faces_in(range, axis);
      }
    }
    if (!found || covered != faces_in(face, axis)) return false;
    Group& other = groups[found->first];
    const IndexRange added = found->second(other.box).ascending();
    IndexRange beyond = face;
    (side % 2 == 0 ? beyond.first : beyond.last)[axis] =
        (side % 2 == 0 ? added.first : added.last)[axis];
    if (added != beyond) return false;
    (side % 2 == 0 ? group.box.first : group.box.last)[axis] =
        (side % 2 == 0 ? added.first : added.last)[axis];
    for (const std::size_t member : std::exchange(other.members, {})) {
      members[member].place = members[member].place.then(found->second);
      members[member].group = number;
      group.members.push_back(member);
    }
    return true;
  }

  std::vector<std::vector<Contact>> contacts_;
};

/// Lays the arrays of blocks that fill a box into one. Rind comes from the block at that side.
Array paste_blocks(const Node& holder, const std::vector<Array>& arrays,
                   const std::vector<IndexRange>& vertex_boxes,
                   const std::shared_ptr<const BoxSearch>& search, const Ijk& vertices, int rank) {
  const Rind rind = Rind::of(holder);
  std::vector<IndexRange> boxes = vertex_boxes;
  Ijk core = vertices;
  for (int axis = 0; axis < rank; ++axis) {
    if (!is_centred(location_of(holder), axis)) continue;
    --core[axis];
    for (IndexRange& box : boxes) --box.last[axis];
  }
  const Ijk shape = rind.around(core);
  const DataType type = concatenate(arrays).type();
  return Array::generate(
      type, {shape.begin(), shape.begin() + rank}, [=](Index first, Index count, void* out) {
        for (Index done = 0; done < count;) {
          Ijk point = point_at(first + done, shape);
          Ijk inside{};
          for (int axis = 0; axis < 3; ++axis)
            inside[axis] = std::clamp<Index>(point[axis] - rind.before[axis], 0, core[axis] - 1);
          // On a plane that two blocks share, the one that starts there gives the values.
          const auto holds = [&](Index i) {
            for (int axis = 0; axis < 3; ++axis) {
              const bool is_shared_end =
                  inside[axis] == vertex_boxes[i].last[axis] && inside[axis] != vertices[axis] - 1;
              if (inside[axis] < boxes[i].first[axis] || inside[axis] > boxes[i].last[axis] ||
                  is_shared_end)
                return false;
            }
            return true;
          };
          const std::vector<Index> near = search->touching({inside, inside});
          const Index source = *std::ranges::find_if(near, holds);
          const Index row_end = vertex_boxes[source].last[0] == vertices[0] - 1
                                    ? shape[0]
                                    : vertex_boxes[source].last[0] + rind.before[0];
          const Index length = std::min(count - done, row_end - point[0]);
          for (int axis = 0; axis < 3; ++axis) point[axis] -= boxes[source].first[axis];
          arrays[source].read(flat_index(point, rind.around(boxes[source].shape())), length, type,
                              static_cast<char*>(out) + done * size_of(type));
          done += length;
        }
      });
}

void merge_base(const std::vector<Zone>& blocks, const MergeOptions& options, Reporter& report) {
  find_welds(skins_of(blocks), options);  // for its refusal of joins whose sides lie apart
  connect(blocks, {options.tolerance, {}, false}, report);
  const Assembly assembly(blocks);
  for (const Assembly::Member& member : assembly.members) detach_subregions(member.zone);
  const std::unordered_set<const Node*> inner = assembly.inner_joins();
  const Base base = blocks[0].base();
  NameScope names(base.node());
  std::vector<Recut> plans;
  std::vector<std::pair<std::vector<Zone>, Node>> wholes;
  std::vector<std::vector<IndexRange>> boxes;
  for (Assembly::Group group : assembly.groups) {
    if (group.members.size() < 2) continue;
    std::ranges::sort(group.members);  // the first in the file gives its name and place
    const Zone first = assembly.members[group.members[0]].zone;
    const std::string origin = first.descriptor(split_marker).value_or("");
    auto& [zones, whole] = wholes.emplace_back(
        std::vector<Zone>(),
        Node(origin.empty() || names.has(origin) ? first.name() : names.claim(origin), "Zone_t"));
    const Ijk shape = group.box.shape();
    Zone(whole).set_structured_size({shape.begin(), shape.begin() + first.rank()});
    boxes.emplace_back();
    for (const std::size_t number : group.members) {
      const Assembly::Member& member = assembly.members[number];
      const IndexRange box =
          IndexTransform{{1, 2, 3}, group.box.first, {}}(member.place(all_vertices(member.zone)))
              .ascending();
      for (Node* holder : member.zone.node().all("ZoneGridConnectivity_t"))
        holder->remove_if([&](const Node& node) { return inner.contains(&node); });
      member.zone.node().remove_if([](const Node& node) {
        return node.name == split_marker || node.name == "OriginalName" ||
               (node.label == "ZoneGridConnectivity_t" && node.children().empty());
      });
      reattach_subregions(member.zone);
      plans.push_back(
          {member.zone,
           {{whole.name, piece_of(all_vertices(member.zone), member.place.axes), box.first}}});
      zones.push_back(member.zone);
      boxes.back().push_back(box);
    }
  }
  recut(plans, report);
  for (std::size_t i = 0; i < wholes.size(); ++i) {
    auto& [zones, whole] = wholes[i];
    const Zone block(whole);
    const auto search = std::make_shared<const BoxSearch>(boxes[i]);
    const auto paste = [&](const Node& holder, const std::vector<Array>& arrays) {
      return paste_blocks(holder, arrays, boxes[i], search, block.vertex_shape(), block.rank());
    };
    unite_children(zones, whole, {paste, {}}, report);
    reattach_subregions(block);
  }
  const Index before = std::ssize(base.zones());
  std::unordered_set<const Node*> merged;
  for (const auto& [zones, whole] : wholes) merged.insert(&zones[0].node());
  replace_zones(base, std::move(wholes));
  unite_joins(root_of(base.node()), merged);
  for (const Zone zone : base.zones()) refresh_bounding_boxes(zone);
  report.note(fmt::format("{}: {} became {}", base.node().path(), counted(before, "zone"),
                          with_commas(std::ssize(base.zones()))));
}

}  // namespace

void merge_blocks(const std::vector<Zone>& zones, const MergeOptions& options, Reporter& report) {
  std::vector<Zone> blocks = zones;
  std::erase_if(blocks, [](Zone zone) { return !zone.is_structured(); });
  if (blocks.empty()) fail("has no structured zone, which --structured needs");
  for (const std::vector<Zone>& group : by_base(blocks)) merge_base(group, options, report);
}

}  // namespace cgnskit
