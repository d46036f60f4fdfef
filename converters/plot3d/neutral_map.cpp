#include "cgnskit/converters/plot3d/neutral_map.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "cgnskit/io/input.hpp"
#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/mesh/join_writer.hpp"
#include "cgnskit/mesh/periodic.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::plot3d {
namespace {

class MapReader {
 public:
  MapReader(const std::string& path, const std::vector<GridBlock>& blocks, Reporter& report)
      : name_(input_name(path)), blocks_(blocks), report_(report) {
    Index number = 0;
    for (std::string line : read_lines(path, report)) {
      ++number;
      line.erase(std::min(line.size(), line.find('#')));
      std::ranges::replace_if(
          line, [](char c) { return c == '\\' || c == ','; }, ' ');
      line = trim(line);
      const bool is_quoted = line.starts_with('\'') || line.starts_with('"');
      const auto close = is_quoted ? line.find(line[0], 1) : std::string::npos;
      std::vector<std::string> words = split_words(line.substr(close + 1));
      if (close != std::string::npos) words.insert(words.begin(), line.substr(1, close - 1));
      if (!words.empty()) lines_.emplace_back(number, std::move(words));
    }
  }

  void read() {
    if (number(0) != std::ssize(blocks_))
      fail(fmt::format("the map has {} blocks, but the grid has {}", number(0), blocks_.size()));
    for (const GridBlock& block : blocks_) {
      ++line_;
      read_sizes(block);
    }
    for (++line_; line_ < lines_.size(); ++line_) read_entry();
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw Error(name_,
                fmt::format("line {}: {}",
                            lines_.empty() ? 1 : lines_[std::min(line_, lines_.size() - 1)].first,
                            message));
  }

  Index number(std::size_t column) const {
    if (line_ >= lines_.size()) fail("the map is cut short");
    const std::vector<std::string>& words = lines_[line_].second;
    if (column >= words.size()) fail("a number is missing at the end of the line");
    const std::optional<Index> value = parse_integer(words[column]);
    if (!value) fail(describe_missing_number(words[column], "a whole number"));
    return *value;
  }

  /// A map may give a plane grid a third axis, of one or two planes.
  void read_sizes(const GridBlock& block) {
    const Ijk sizes = {number(1), number(2), number(3)};
    const Ijk own = block.zone.vertex_shape();
    std::array<int, 3>& axes = axes_.emplace_back();
    int next = 0;
    int spare = 3 - block.zone.rank();
    for (int axis = 0; axis < 3; ++axis) {
      const bool is_own = next < block.zone.rank() && sizes[axis] == own[next];
      if (!is_own && (spare-- == 0 || sizes[axis] < 1 || sizes[axis] > 2)) {
        fail(fmt::format("the block is {} x {} x {}, but the grid's is {} x {} x {}", sizes[0],
                         sizes[1], sizes[2], block.sizes[0], block.sizes[1], block.sizes[2]));
      }
      axes[axis] = is_own ? next++ : -1;
    }
    sizes_.push_back(sizes);
  }

  Window window_at(std::size_t column) const {
    const Index block = number(column);
    const Index face = number(column + 1);
    if (block < 1 || block > std::ssize(blocks_) || face < 1 || face > 6)
      fail(fmt::format("there is no face {} of a block {}", face, block));
    Window window{static_cast<std::size_t>(block - 1), static_cast<int>((face + 3) / 2 % 3), {}};
    const Ijk& sizes = sizes_[window.block];
    window.range.first[window.axis] = window.range.last[window.axis] =
        face % 2 == 1 ? 0 : sizes[window.axis] - 1;
    for (std::size_t i = 0; i < 4; ++i) {
      const int axis = window.along(static_cast<int>(i / 2));
      const Index index = number(column + 2 + i);
      if (index < 1 || index > sizes[axis])
        fail(fmt::format("{} = {} lies outside block {}, which has {}", "ijk"[axis], index, block,
                         sizes[axis]));
      (i % 2 == 0 ? window.range.first : window.range.last)[axis] = index - 1;
    }
    return window;
  }

  IndexRange in_zone(const Window& window) const {
    IndexRange range;
    for (int axis = 0; axis < 3; ++axis) {
      const int own = axes_[window.block][axis];
      if (own >= 0)
        std::tie(range.first[own], range.last[own]) =
            std::pair(window.range.first[axis], window.range.last[axis]);
    }
    return range;
  }

  void read_entry() {
    const std::vector<std::string>& words = lines_[line_].second;
    const Window window = window_at(1);
    const Zone zone = blocks_[window.block].zone;
    if (axes_[window.block][window.axis] < 0)
      return report_.note(fmt::format("{}: {} lies on the plane of a 2-D grid", name_, words[0]));
    std::string type = to_lower(words[0]);
    std::erase_if(type, [](char c) { return c == '-' || c == '_' || c == ' '; });
    if (type == "onetoone")
      return add_join(window, window_at(7), words.size() > 13 && to_lower(words[13]).find('t') < 2);
    Patches& patches = patches_.try_emplace(&zone.base().node(), zone.base()).first->second;
    NameScope& names = bc_names_.try_emplace(window.block, zone.bc_parent()).first->second;
    const Bc bc = patches.add(zone, names, words[0], Location::Vertex,
                              {in_zone(window).ascending(), zone.rank()});
    patches.set_type(bc, bc_type_for(words[0]));
    if (words.size() > 7)
      bc.set_descriptor("MapColumns", join({words.begin() + 7, words.end()}, " "));
  }

  void add_join(const Window& own, const Window& other, bool is_swapped) {
    const Zone a = blocks_[own.block].zone;
    const Zone b = blocks_[other.block].zone;
    IndexTransform transform{{1, 2, 3}, in_zone(own).first, in_zone(other).first};
    for (int which = -1; which < 2; ++which) {
      const int from = own.along(which);
      const int to = other.along(which < 0 || !is_swapped ? which : 1 - which);
      const Index length = own.range.last[from] - own.range.first[from];
      const Index other_length = other.range.last[to] - other.range.first[to];
      if (std::abs(length) != std::abs(other_length) ||
          (axes_[own.block][from] < 0) != (axes_[other.block][to] < 0))
        fail("the two sides differ in size");
      const bool is_forward = which < 0
                                  ? (own.range.first[from] == 0) != (other.range.first[to] == 0)
                                  : length == other_length;
      if (axes_[own.block][from] >= 0)
        transform.axes[axes_[own.block][from]] =
            (axes_[other.block][to] + 1) * (is_forward ? 1 : -1);
    }
    const IndexRange range = in_zone(own).ascending();
    const auto key = [](std::size_t block, const IndexRange& box) {
      return std::tuple(block, box.ascending().first, box.ascending().last);
    };
    // Some maps list both sides.
    if (!joined_.insert(key(own.block, range)).second) return;
    joined_.insert(key(other.block, transform(range)));
    writer_.add(a, b, range, transform, motion_between(a, b, range, transform));
  }

  /// Maps give periodic faces as one-to-one too.
  std::optional<Affine> motion_between(Zone a, Zone b, const IndexRange& range,
                                       const IndexTransform& transform) {
    const auto place = [](const std::vector<Array>& axes, Zone zone, const Ijk& point) {
      return read_points(axes, std::array{flat_index(point, zone.vertex_shape())})[0];
    };
    const std::array<std::vector<Array>, 2> axes = {core_coordinates(a), core_coordinates(b)};
    std::vector<std::pair<Vec3, Vec3>> pairs;
    Bounds bounds;
    double gap = 0;
    for (Index step = 0; step <= 10; ++step) {
      const Ijk point = range.point((range.size() - 1) * step / 10);
      pairs.emplace_back(place(axes[0], a, point), place(axes[1], b, transform(point)));
      bounds.add(pairs.back().first);
      gap = std::max(gap, norm(pairs.back().first - pairs.back().second));
    }
    if (gap <= 1e-4 * bounds.diagonal()) return std::nullopt;
    const std::optional<Affine> motion = fit_motion(pairs);
    if (!motion)
      fail(
          fmt::format("the two sides lie up to {:.3g} apart, and no rotation or translation takes "
                      "one onto the other",
                      gap));
    return motion;
  }

  std::string name_;
  const std::vector<GridBlock>& blocks_;
  Reporter& report_;
  std::vector<std::pair<Index, std::vector<std::string>>> lines_;
  std::size_t line_ = 0;
  std::vector<Ijk> sizes_;
  std::vector<std::array<int, 3>> axes_;  ///< the zone's axis for each of the map's, or -1
  std::map<const Node*, Patches> patches_;
  std::map<std::size_t, NameScope> bc_names_;
  std::set<std::tuple<std::size_t, Ijk, Ijk>> joined_;
  JoinWriter writer_;
};

}  // namespace

void read_map(const std::string& path, const std::vector<GridBlock>& blocks, Reporter& report) {
  MapReader(path, blocks, report).read();
}

std::string bc_type_for(const std::string& name) {
  // The first word that the name contains decides.
  static const std::vector<std::string> table = split_words(
      "inviscid BCWallInviscid tangency BCWallInviscid noslip BCWallViscous no_slip BCWallViscous "
      "slip BCWallInviscid viscous BCWallViscous "
      "wall BCWall symm BCSymmetryPlane far BCFarfield freestream BCFarfield riemann BCFarfield "
      "subsonic_inflow BCInflowSubsonic "
      "supersonic_inflow BCInflowSupersonic inflow BCInflow inlet BCInflow back_pressure "
      "BCOutflowSubsonic subsonic_outflow BCOutflowSubsonic "
      "outflow BCOutflow outlet BCOutflow extrapol BCExtrapolate pole BCDegenerateLine singular "
      "BCDegenerateLine");
  for (std::size_t i = 0; i < table.size(); i += 2) {
    if (to_lower(name).find(table[i]) != std::string::npos) return table[i + 1];
  }
  return "UserDefined";
}

}  // namespace cgnskit::plot3d
