#include "cgnskit/report/picture.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/skin.hpp"
#include "cgnskit/mesh/skin_coverage.hpp"
#include "cgnskit/mesh/unstructure.hpp"
#include "cgnskit/report/canvas.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

constexpr Vec3 ink{0.1, 0.1, 0.1};
constexpr Vec3 grey{0.82, 0.82, 0.82};
constexpr double row_height = 28;
constexpr double margin = 30;
const std::string no_patch = "(no patch)";

/// Hues a golden angle apart, so that neighbours in the legend differ however many there are.
Vec3 colour_number(Index number) {
  const double hue = std::fmod(0.58 + 0.381966 * static_cast<double>(number), 1.0);
  const double saturation = number / 8 % 2 == 0 ? 0.68 : 0.42;
  Vec3 colour{};
  for (int channel = 0; channel < 3; ++channel) {
    const double sector = std::fmod(5 - 2 * channel + 6 * hue, 6.0);
    colour[channel] = 0.95 * (1 - saturation * std::clamp(std::min(sector, 4 - sector), 0.0, 1.0));
  }
  return colour;
}

/// Polygons, lines and points, each of one entry of the legend.
class Scene {
 public:
  struct Shape {
    Index first, corners, entry;
  };

  explicit Scene(const PictureOptions& options) : options_(options) {}

  void add_zone(Zone zone, const Skin& skin, const std::vector<char>& is_joined,
                const Patches& patches, bool by_zone) {
    known_names.push_back(zone.name());
    if (matches_any(options_.hidden, zone.name())) return;
    std::vector<Index> patch_of(skin.size(), -1);
    std::vector<std::string> names;
    for (const Bc bc : zone.bcs()) {
      names.push_back(patches.name_of(bc));
      for (const Index face : skin.faces_in(bc.node(), bc.location(), bc.points())) {
        if (patch_of[face] < 0) patch_of[face] = std::ssize(names) - 1;
      }
    }
    known_names.insert(known_names.end(), names.begin(), names.end());
    const bool is_volume = skin.cell_dimension() == 3;
    if (!is_volume) add_cells(zone, patches, by_zone);
    names.push_back(no_patch);
    std::vector<Index> entries(names.size(), -2);
    for (Index face = 0; face < skin.size(); ++face) {
      if (patch_of[face] < 0 && (is_joined[face] != 0 || !is_volume)) continue;
      const Index patch = patch_of[face] < 0 ? std::ssize(names) - 1 : patch_of[face];
      if (entries[patch] == -2)
        entries[patch] = matches_any(options_.hidden, names[patch])
                             ? -1
                             : entry_for(by_zone ? zone.name() : names[patch]);
      if (entries[patch] >= 0)
        add(skin.corner_count(face), entries[patch], [&](Index i) { return skin.point(face, i); });
    }
  }

  std::vector<Shape> shapes;
  Points points;
  std::vector<std::string> legend;
  std::vector<Vec3> colours;
  std::vector<std::string> known_names;

 private:
  Index entry_for(const std::string& name) {
    const auto [entry, is_new] = numbers_.try_emplace(name, std::ssize(legend));
    if (is_new) {
      legend.push_back(name);
      colours.push_back(name == no_patch || name.empty() ? grey : colour_number(coloured_++));
    }
    return entry->second;
  }

  template <class Corner>
  void add(Index corners, Index entry, const Corner& corner) {
    shapes.push_back({std::ssize(points), corners, entry});
    for (Index i = 0; i < corners; ++i) points.push_back(corner(i));
  }

  /// A surface or curve is drawn itself: by zone, by the BCs that list its cells, or by region.
  void add_cells(Zone zone, const Patches& patches, bool by_zone) {
    const Elements elements(zone);
    const Points all = load_points(zone);
    std::vector<std::string> names = {by_zone ? zone.name() : ""};
    std::vector<std::size_t> name_of(elements.size());
    for (const Elements::Block& block :
         zone.bcs().empty() ? elements.blocks() : std::vector<Elements::Block>()) {
      known_names.push_back(group_name(block.section));
      std::fill_n(&name_of[block.range.begin], block.range.size(), names.size());
      names.push_back(known_names.back());
    }
    for (const Bc bc : zone.bcs()) {
      if (bc.location() != Location::CellCenter) continue;
      for (const Index number : bc.points().flat(elements.size(), bc.node()))
        name_of[number] = names.size();
      names.push_back(patches.name_of(bc));
    }
    std::vector<Index> entries(names.size(), -2);
    elements.visit(elements.cells(), 0, elements.cells().size(),
                   [&](Index number, const Element& cell) {
                     const std::string& name = names[name_of[number]];
                     Index& entry = entries[name_of[number]];
                     if (entry == -2)
                       entry = !name.empty() && matches_any(options_.hidden, name)
                                   ? -1
                                   : entry_for(options_.by_zone == true ? zone.name() : name);
                     if (entry >= 0)
                       add(cell.corner_count(), entry, [&](Index i) { return all[cell[i]]; });
                   });
  }

  const PictureOptions& options_;
  std::map<std::string, Index> numbers_;
  Index coloured_ = 0;
};

/// Turns space so that x runs to the right, y down and z to the viewer.
Affine view_from(const Vec3& from) {
  const Vec3 towards = unit(from);
  const Vec3 right =
      unit(cross(std::abs(towards.z) > 0.999 ? Vec3{0, 1, 0} : Vec3{0, 0, 1}, towards));
  return {{right, cross(right, towards), towards}, {}};
}

Vec3 default_direction(const Points& points) {
  Bounds bounds;
  for (const Vec3& point : points) bounds.add(point);
  for (int axis = 2; axis >= 0; --axis) {
    if (bounds.high[axis] - bounds.low[axis] <= 1e-9 * bounds.diagonal())
      return Affine().rows[axis] * (axis == 1 ? -1 : 1);
  }
  return {-1, -1.6, 1};
}

void draw_shapes(Canvas& canvas, const Scene& scene) {
  const Vec3 light = unit({-0.35, -0.5, 1});
  const auto corner = [&](const Scene::Shape& shape, Index i) {
    return scene.points[shape.first + i % shape.corners];
  };
  const auto area_of = [&](const Scene::Shape& shape) {
    return area_vector(shape.corners, [&](Index i) { return corner(shape, i); });
  };
  const auto shade = [&](const Scene::Shape& shape) {
    return scene.colours[shape.entry] * (0.5 + 0.5 * std::abs(dot(unit(area_of(shape)), light)));
  };
  for (const Scene::Shape& shape : scene.shapes) {
    for (Index i = 2; i < shape.corners; ++i)
      canvas.triangle(corner(shape, 0), corner(shape, i - 1), corner(shape, i), shade(shape));
  }
  for (const Scene::Shape& shape : scene.shapes) {
    if (shape.corners < 3) continue;
    // Edges fade as faces shrink, and are gone before they would blacken the picture.
    const Vec3 area = area_of(shape);
    double longest = 1e-9;
    for (Index i = 0; i < shape.corners; ++i)
      longest = std::max(longest, norm(corner(shape, i) - corner(shape, i + 1)));
    const double strength = std::min((std::abs(area.z) / longest - 1.5) / 8, 0.55);
    const double slope = std::min(std::hypot(area.x, area.y) / std::abs(area.z), 6.0);
    for (Index i = 0; strength > 0.03 && i < shape.corners; ++i)
      canvas.line(corner(shape, i), corner(shape, i + 1), 0.8, shade(shape) * (1 - strength),
                  0.3 + slope);
  }
  for (const Scene::Shape& shape : scene.shapes) {
    if (shape.corners < 3)
      canvas.line(corner(shape, 0), corner(shape, 1), shape.corners == 1 ? 10 : 4,
                  scene.colours[shape.entry] * 0.9, 3);
  }
}

/// Draws it at the right edge if there is a canvas, and returns its width.
double draw_legend(Canvas* canvas, const Scene& scene, const PictureOptions& options,
                   double width) {
  const auto most =
      static_cast<std::size_t>(std::max(1.0, (options.height - 2 * margin) / row_height - 1));
  const double left = options.width - width;
  double widest = 0;
  double top = margin;
  for (std::size_t i = 0; i < std::min(scene.legend.size(), most + 1); ++i) {
    if (scene.legend[i].empty()) continue;
    const std::string label = i < most ? std::string(cut_at_character(scene.legend[i], 32))
                                       : fmt::format("and {} more", scene.legend.size() - most);
    widest = std::max(widest, Canvas::width_of(label));
    if (canvas == nullptr) continue;
    if (i < most) canvas->rectangle(left, top, 20, 20, scene.colours[i]);
    canvas->text(left + 28, top + 2, label, ink);
    top += row_height;
  }
  return std::min(widest + 28 + margin, options.width / 2.0);
}

void draw_axes(Canvas& canvas, const Affine& view, double height) {
  const Vec3 origin{2 * margin + 4, height - 2 * margin - 4, Canvas::in_front};
  for (int axis = 0; axis < 3; ++axis) {
    Vec3 step = view.turn(Affine().rows[axis]);
    step.z = 0;
    if (norm(step) < 0.05) continue;
    const Vec3 colour = Affine().rows[axis] * 0.65 + ink;
    canvas.line(origin, origin + step * 40, 2.5, colour, 0);
    const Vec3 label = origin + step * 40 + unit(step) * 12;
    canvas.text(label.x - 5, label.y - 8, std::string(1, "XYZ"[axis]), colour);
  }
}

}  // namespace

std::string draw_picture(const std::vector<Zone>& zones, const PictureOptions& options) {
  for (const Zone zone : zones) {  // a fault in what is not drawn must not stop the picture
    zone.node().remove_if([](const Node& node) {
      return node.label == "ZoneSubRegion_t" || node.label == "FlowSolution_t";
    });
  }
  std::vector<Zone> surfaces = zones;
  std::erase_if(surfaces, [](Zone zone) { return zone.is_structured() && zone.rank() == 3; });
  Reporter unheard;
  make_unstructured(surfaces, unheard);
  const bool by_zone = options.by_zone.value_or(
      std::ranges::all_of(zones, [](Zone zone) { return zone.bcs().empty(); }));
  Scene scene(options);
  for (const std::vector<Zone>& group : by_base(zones)) {
    const std::vector<Skin> skins = skins_of(group);
    const Donors donors(root_of(group[0].node()));
    const std::vector<std::vector<char>> is_joined = faces_with_joins(skins, [&](Join join) {
      const std::optional<Zone> donor = donors.find(join);
      return join.kind() != JoinKind::overset && !join.periodic() && donor &&
             !matches_any(options.hidden, donor->name());
    });
    const Patches patches(group[0].base());
    for (std::size_t i = 0; i < group.size(); ++i)
      scene.add_zone(group[i], skins[i], is_joined[i], patches, by_zone);
  }
  make_set(scene.known_names);
  require_matches(options.hidden, scene.known_names, "patch or zone");
  if (scene.shapes.empty()) fail("has nothing left to draw");

  const Affine view = view_from(options.from.value_or(default_direction(scene.points)));
  Bounds bounds;
  for (Vec3& point : scene.points) bounds.add(point = view(point));
  const double legend_width = draw_legend(nullptr, scene, options, 0);
  const Vec3 room{options.width - legend_width - 2 * margin, options.height - 2 * margin, 0};
  const Vec3 size = bounds.high - bounds.low;
  const double scale =
      1 / std::max({size.x / room.x, size.y / room.y, 1e-6 * size.z / room.y, 1e-300});
  for (Vec3& point : scene.points)
    point = (point - (bounds.low + bounds.high) / 2) * scale + room / 2 + Vec3{margin, margin, 0};
  Canvas canvas(options.width, options.height);
  draw_shapes(canvas, scene);
  draw_legend(&canvas, scene, options, legend_width);
  draw_axes(canvas, view, options.height);
  return canvas.to_png();
}

}  // namespace cgnskit
