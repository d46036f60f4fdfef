#include <fmt/core.h>

#include <set>

#include "cgnskit/converters/plot3d/neutral_map.hpp"
#include "cgnskit/mesh/skin.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::plot3d {
namespace {

/// The axis of the file that is axis `own` of the zone.
int file_axis(const GridBlock& block, int own) {
  for (int axis = 0; axis < 3; ++axis) {
    if (block.sizes[axis] > 1 && own-- == 0) return axis;
  }
  return 2;
}

Window window_of(const std::vector<GridBlock>& blocks, std::size_t number,
                 const IndexRange& range) {
  Window window{number, -1, {}};
  for (int own = 0; own < blocks[number].zone.rank(); ++own) {
    const int axis = file_axis(blocks[number], own);
    std::tie(window.range.first[axis], window.range.last[axis]) =
        std::pair(range.first[own], range.last[own]);
    if (range.first[own] == range.last[own] &&
        (range.first[own] == 0 || range.first[own] == blocks[number].sizes[axis] - 1))
      window.axis = axis;
  }
  return window;
}

std::string columns_of(const Window& window) {
  const auto& [first, last] = window.range;
  return fmt::format(" {:5} {:2} {:5} {:5} {:5} {:5}", window.block + 1,
                     (window.axis + 1) % 3 * 2 + (first[window.axis] == 0 ? 1 : 2),
                     first[window.along(0)] + 1, last[window.along(0)] + 1,
                     first[window.along(1)] + 1, last[window.along(1)] + 1);
}

/// The line for a join; "" if its other side gives it, and nothing if a map cannot hold it.
std::optional<std::string> join_line(const std::vector<GridBlock>& blocks, std::size_t number,
                                     std::size_t donor, Join join) {
  const IndexRange range = IndexRange::read(join.node().at("PointRange")).ascending();
  const IndexTransform transform = join.transform();
  const Window own = window_of(blocks, number, range);
  const Window other = window_of(blocks, donor, transform(range));
  if (own.axis < 0 || other.axis < 0) return std::nullopt;
  if (std::pair(donor, transform(range).ascending().first) < std::pair(number, range.first))
    return "";
  bool is_swapped = false;
  for (int axis = 0; axis < join.zone().rank(); ++axis) {
    const int from = file_axis(blocks[number], axis);
    if (from != own.axis)
      is_swapped = (from == own.along(0)) !=
                   (file_axis(blocks[donor], std::abs(transform.axes[axis]) - 1) == other.along(0));
  }
  return fmt::format("{:24}{}{} {}\n", "ONE_TO_ONE", columns_of(own), columns_of(other),
                     is_swapped ? "TRUE" : "FALSE");
}

}  // namespace

void write_map(Writer& out, const std::vector<GridBlock>& blocks, Reporter& report) {
  out << fmt::format("# Neutral map file\n#\n# Block  IDIM  JDIM  KDIM\n#\n{}\n\n", blocks.size());
  std::unordered_map<const Node*, std::size_t> numbers;
  for (const auto& [zone, sizes] : blocks) {
    const std::size_t number = numbers.size();
    numbers[&zone.node()] = number;
    out << fmt::format("{:7} {:5} {:5} {:5}\n", number + 1, sizes[0], sizes[1], sizes[2]);
  }
  out << "\n#\n# Type                      B1 F1    S1    E1    S2    E2    B2 F2    S1    E1    "
         "S2    E2 Swap\n#\n";
  const Donors donors(root_of(blocks[0].zone.node()));
  std::map<const Node*, Patches> patches_by_base;
  std::vector<std::string> lost;
  std::set<std::string> retyped;
  for (std::size_t number = 0; number < blocks.size(); ++number) {
    const Zone zone = blocks[number].zone;
    const Patches& patches =
        patches_by_base.try_emplace(&zone.base().node(), zone.base()).first->second;
    const Skin skin(zone, Skin::Detail::topology);
    for (const Bc bc : zone.bcs()) {
      std::string name = patches.name_of(bc);
      if (patches.type_of(bc) != bc_type_for(name) && patches.type_of(bc) != "UserDefined")
        retyped.insert(name);
      std::ranges::replace_if(
          name,
          [](unsigned char c) {
            return c < ' ' ||
                   std::string_view("#'\"\\,").find(static_cast<char>(c)) != std::string::npos;
          },
          '_');
      const std::vector<IndexRange> windows =
          skin.block().value().windows(skin.faces_in(bc.node(), bc.location(), bc.points()));
      if (windows.empty()) lost.push_back(bc.node().path());
      for (const IndexRange& window : windows) {
        const std::optional<std::string> more = bc.descriptor("MapColumns");
        out << fmt::format("{:24}{}{}\n",
                           name.find(' ') == std::string::npos ? name : "'" + name + "'",
                           columns_of(window_of(blocks, number, window)),
                           more ? " " + join(split_words(*more), " ") : "");
      }
    }
    for (const Join join : zone.joins()) {
      const std::optional<Zone> donor = donors.find(join);
      const bool is_range = join.has_transform() && donor && numbers.contains(&donor->node());
      const std::optional<std::string> line =
          is_range ? join_line(blocks, number, numbers.at(&donor->node()), join) : std::nullopt;
      if (!line) lost.push_back(join.node().path());
      out << line.value_or("");
    }
  }
  if (!lost.empty())
    report.warn(fmt::format("left out {} that a neutral map has no place for: {}",
                            counted(std::ssize(lost), "BC or join", "BCs or joins"),
                            listed(lost, 3)));
  if (!retyped.empty()) {
    report.warn(fmt::format(
        "a neutral map has only a name for each patch, so the BC types of {} are lost: {}",
        counted(std::ssize(retyped), "patch", "patches"),
        listed({retyped.begin(), retyped.end()}, 3)));
  }
}

}  // namespace cgnskit::plot3d
