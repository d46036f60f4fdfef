#include "cgnskit/mesh/selector.hpp"

#include <algorithm>
#include <numbers>

#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

constexpr double default_normal_degrees = 30;

}  // namespace

Selector::Selector(const std::string& text) : text_(trim(text)) {
  const std::string lower = to_lower(text_);
  const std::vector<std::string> parts = split(lower, ':');
  const auto axis = lower.empty() ? std::string::npos : std::string_view("xyz").find(lower[0]);
  const std::string_view after_axis = lower.empty() ? "" : trim(std::string_view(lower).substr(1));
  axis_ = static_cast<int>(axis);
  if (lower == "rest") return;
  if (axis < 3 && (after_axis == "min" || after_axis == "max")) {
    kind_ = after_axis == "min" ? Kind::low : Kind::high;
  } else if (axis < 3 && after_axis.starts_with('=')) {
    kind_ = Kind::plane;
    numbers_ = parse_number_list(after_axis.substr(1), 1, 1, "x=NUMBER");
  } else if (parts.size() == 2 && parts[0] == "box") {
    kind_ = Kind::box;
    numbers_ = parse_number_list(parts[1], 6, 6, "box:X0,Y0,Z0,X1,Y1,Z1");
  } else if ((parts.size() == 2 || parts.size() == 3) && parts[0] == "normal") {
    kind_ = Kind::normal;
    numbers_ = parse_number_list(parts[1], 2, 3, "normal:X,Y,Z[:DEG]");
    numbers_.resize(3);
    if (std::ranges::count(numbers_, 0.0) == 3) fail_usage("'{}' gives no direction", text_);
    numbers_.push_back(parts.size() == 3 ? parse_number_list(parts[2], 1, 1, "DEG")[0]
                                         : default_normal_degrees);
  } else if (parts.size() > 1 && parts[0] == "section") {
    kind_ = Kind::section;
    pattern_ = text_.substr(parts[0].size() + 1);
  } else {
    for (axis_ = 0; axis_ < 6 && parts.back() != side_name(axis_);) ++axis_;
    if (axis_ == 6) {
      fail_usage(
          "'{}' is no selector; use xmin ... zmax, x=NUMBER, box:X0,Y0,Z0,X1,Y1,Z1, "
          "normal:X,Y,Z[:DEG], "
          "section:GLOB, [ZONE:]imin ... kmax, or rest",
          text_);
    }
    kind_ = Kind::block_side;
    pattern_ = parts.size() == 1 ? "*" : text_.substr(0, text_.rfind(':'));
  }
}

std::string Selector::alternatives(const std::vector<Zone>& zones) const {
  if (kind_ != Kind::section && kind_ != Kind::block_side) return "";
  std::vector<std::string> names;
  for (const Zone zone : zones) {
    if (kind_ == Kind::block_side && zone.is_structured()) names.push_back(zone.name());
    for (const Section section : kind_ == Kind::section ? zone.sections() : std::vector<Section>())
      names.push_back(section.name());
  }
  make_set(names);
  return fmt::format("; the {} are: {}", kind_ == Kind::section ? "sections" : "structured zones",
                     listed(names, 40));
}

bool Selector::lies_in_plane(const Skin& skin, Index face, double level,
                             const Bounds& bounds) const {
  const double tolerance =
      std::max(1e-6 * bounds.diagonal(), 4 * skin.rounding() * std::abs(level));
  for (Index i = 0; i < skin.corner_count(face); ++i) {
    if (!(std::abs(skin.point(face, i)[axis_] - level) <= tolerance)) return false;
  }
  // The edge of a thin wall layer is that close too, but stands across the plane.
  const Vec3 normal = skin.normal(face);
  return !skin.has_inside() || normal == Vec3{} || std::abs(normal[axis_]) > 0.7;
}

std::vector<Index> Selector::pick(const Skin& skin, const Bounds& bounds) const {
  const auto where = [&](const auto& test) { return parallel_select(skin.size(), test); };
  switch (kind_) {
    case Kind::low:
    case Kind::high:
    case Kind::plane: {
      const double level = kind_ == Kind::low    ? bounds.low[axis_]
                           : kind_ == Kind::high ? bounds.high[axis_]
                                                 : numbers_[0];
      return where([&](Index face) { return lies_in_plane(skin, face, level, bounds); });
    }
    case Kind::box:
      return where([&, slack = 1e-9 * bounds.diagonal()](Index face) {
        const Vec3 centre = skin.centre(face);
        for (int axis = 0; axis < 3; ++axis) {
          const auto [low, high] = std::minmax(numbers_[axis], numbers_[3 + axis]);
          if (!(centre[axis] >= low - slack && centre[axis] <= high + slack)) return false;
        }
        return true;
      });
    case Kind::normal:
      return where([&, wanted = unit({numbers_[0], numbers_[1], numbers_[2]}),
                    least = cosine_of(numbers_[3]) - 1e-12](Index face) {
        return dot(skin.normal(face), wanted) >= least;
      });
    case Kind::section: {
      std::vector<Index> faces;
      for (const Section section : skin.zone().sections()) {
        if (!matches(pattern_, section.name()) && !matches(pattern_, group_name(section))) continue;
        for (Index number = section.range().begin, end = section.range().end; number < end;
             ++number) {
          if (const Index face = skin.face_of_element(number); face >= 0) faces.push_back(face);
        }
      }
      make_set(faces);
      return faces;
    }
    case Kind::block_side: {
      const std::optional<Block>& block = skin.block();
      if (!block || axis_ >= 2 * block->rank() || !matches(pattern_, skin.zone().name())) return {};
      return where([side = block->faces_on(axis_)](Index face) { return side.contains(face); });
    }
    default:
      return where([](Index) { return true; });
  }
}

}  // namespace cgnskit
