#include "cgnskit/mesh/transform.hpp"

#include <algorithm>
#include <numbers>
#include <unordered_set>

#include "cgnskit/mesh/dimensions.hpp"
#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/mesh/recut.hpp"
#include "cgnskit/sids/axes.hpp"
#include "cgnskit/sids/data_names.hpp"
#include "cgnskit/sids/donors.hpp"
#include "cgnskit/sids/selection.hpp"
#include "cgnskit/sids/stored_vector.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

constexpr std::string_view letters = "XYZ";

bool is_position(std::string_view name) {
  return name == "Coordinate" || name == "Moment_Center" || name == "RotationCenter" ||
         name == "OriginLocation" || name.ends_with("ReferencePoint");
}

class Mover {
 public:
  Mover(const Motion& motion, int dimension) : motion_(motion), dimension_(dimension) {}

  /// Everything at and below `node`, but zones.
  void move(Node& node) {
    if (node.label == "Periodic_t") return;
    if (node.label == "GridCoordinates_t") move_grid(Grid(node));
    for (Node* array : node.all("DataArray_t")) {
      const std::string stem = array->name.substr(0, array->name.size() - 1);
      if (!is_real(array->data.type()) ||
          (node.label == "GridCoordinates_t" && stem == "Coordinate"))
        continue;
      if (array->name.ends_with("XX") &&
          node.find(stem.substr(0, stem.size() - 1) + "YY") != nullptr) {
        move_tensor(node, stem.substr(0, stem.size() - 1));
      } else if (array->name.ends_with('X') && !is_tensor_row(node, stem)) {
        move_components(node, stem);
      } else if (is_packed_vector(array->name)) {
        move_packed(*array, map_for(array->name), false);
      }
    }
    if (Node* normals = node.find("InwardNormalList");
        normals != nullptr && is_real(normals->data.type())) {
      // A normal stays across its face under the transpose of the inverse.
      const Affine back = motion_.points.inverse();
      Affine across;
      for (int row = 0; row < 3; ++row)
        across.rows[row] = {back.rows[0][row], back.rows[1][row], back.rows[2][row]};
      move_packed(*normals, across, true);
    }
    for (Node& child : node.children()) {
      if (child.label != "Zone_t") move(child);
    }
  }

  std::vector<std::string> incomplete;

 private:
  static bool is_packed_vector(std::string_view name) {
    return (is_position(name) && name != "Coordinate") || name == "AxisymmetryAxisVector" ||
           name == "GravityVector" || name == "RotationRateVector" || name == "RigidVelocity" ||
           name == "RigidRotationRate" || name == "RigidRotationAngle";
  }

  static bool is_tensor_row(const Node& holder, const std::string& stem) {
    return !stem.empty() && letters.find(stem.back()) != std::string::npos &&
           holder.find(stem.substr(0, stem.size() - 1) + "XX") != nullptr;
  }

  Affine map_for(std::string_view stem) const {
    if (is_position(stem)) return motion_.points;
    const bool reverses = is_axial_vector(stem) && motion_.directions.determinant() < 0;
    return reverses ? motion_.directions.then(Affine::scaling({-1, -1, -1})) : motion_.directions;
  }

  static Array row_of(const Affine& map, int row, const std::vector<Array>& components) {
    std::vector<std::pair<double, Array>> terms;
    for (int axis = 0; axis < std::ssize(components); ++axis)
      terms.emplace_back(map.rows[row][axis], components[axis]);
    return linear_combination(terms, map.shift[row]);
  }

  void move_grid(Grid grid) const {
    if (grid.arrays().empty()) return;
    const std::vector<Array> old = grid.cartesian();
    std::vector<Array> moved;
    for (int row = 0; row < std::max(dimension_, static_cast<int>(old.size())); ++row)
      moved.push_back(row_of(motion_.points, row, old));
    grid.set_cartesian(moved);
  }

  void move_components(Node& holder, const std::string& stem) {
    const Node model = holder.at(stem + "X");
    std::vector<Array> old;
    for (const char letter : letters) {
      const Node* component = holder.find(stem + letter);
      if (component == nullptr || !is_real(component->data.type()) ||
          component->data.size() != model.data.size())
        break;
      old.push_back(component->data);
    }
    const Affine map = map_for(stem);
    const auto known = static_cast<int>(old.size());
    const bool is_standard = implied_exponents(stem + "X").has_value();
    if (known == 1 && !is_standard) return;  // a name that merely ends in X
    for (int row = 0; row < 3; ++row) {
      double needs_missing = 0;
      for (int axis = 0; axis < 3; ++axis)
        needs_missing += (row < known) != (axis < known) ? std::abs(map.rows[row][axis]) : 0;
      if (row >= known && needs_missing == 0) continue;
      if (needs_missing != 0 && row == 0) incomplete.push_back(holder.path() + "/" + stem);
      Node* component = holder.find(stem + letters[row]);
      if (component == nullptr) (component = &holder.add(model))->name = stem + letters[row];
      component->data = row_of(map, row, old);
    }
  }

  void move_tensor(Node& holder, const std::string& stem) const {
    const Node old = holder;
    const Affine& turn = motion_.directions;
    for (int entry = 0; entry < 9; ++entry) {
      Node* target = holder.find(stem + letters[entry / 3] + letters[entry % 3]);
      if (target == nullptr) continue;
      std::vector<std::pair<double, Array>> terms;
      for (int from = 0; from < 9; ++from) {
        const Node* source = old.find(stem + letters[from / 3] + letters[from % 3]);
        if (source == nullptr)
          source = old.find(stem + letters[from % 3] + letters[from / 3]);  // symmetric
        if (source != nullptr && source->data.size() == target->data.size()) {
          terms.emplace_back(turn.rows[entry / 3][from / 3] * turn.rows[entry % 3][from % 3],
                             source->data);
        }
      }
      target->data = linear_combination(terms, 0);
    }
  }

  /// An array of whole vectors, one after another.
  void move_packed(Node& array, const Affine& map, bool keeps_length) const {
    if (array.data.empty() || array.data.shape()[0] > 3) return;
    const auto stored = static_cast<int>(array.data.shape()[0]);
    const int written =
        array.name.starts_with("Axisymmetry") ? stored : std::max(stored, dimension_);
    const std::vector<double> old = array.data.values<double>();
    std::vector<double> values;
    for (std::size_t first = 0; first < old.size(); first += stored) {
      Vec3 vector{};
      for (int axis = 0; axis < stored; ++axis) vector[axis] = old[first + axis];
      Vec3 moved = map(vector);
      if (keeps_length && std::abs(norm(moved) - norm(vector)) > 1e-14 * norm(vector))
        moved = unit(moved) * norm(vector);
      for (int axis = 0; axis < written; ++axis) values.push_back(moved[axis] + 0.0);
    }
    Shape shape = array.data.shape();
    shape[0] = written;
    array.data = Array::of(std::move(values), shape).as(array.data.type());
  }

  const Motion& motion_;
  int dimension_;
};

/// The physical dimension that a base needs after `motion`.
int dimension_after(Base base, const Affine& motion) {
  int dimension = base.physical_dimension();
  for (int row = dimension; row < 3; ++row) {
    bool leaves = motion.shift[row] != 0;
    for (int axis = 0; axis < base.physical_dimension(); ++axis)
      leaves = leaves || motion.rows[row][axis] != 0;
    if (leaves) dimension = row + 1;
  }
  return dimension;
}

/// True if `motion` turns the cells of the base inside out.
bool mirrors(Base base, int dimension, const Affine& motion) {
  if (dimension == 3) return motion.determinant() < 0;
  return dimension == 2 && base.cell_dimension() == 2 &&
         cross(motion.rows[0], motion.rows[1]).z < 0;
}

void turn_inside_out(const std::vector<Zone>& zones, Reporter& report) {
  prepare(zones, report);
  std::vector<Zone> blocks;
  for (const Zone zone : zones) {
    if (cell_dimension_of(zone) < 2) continue;
    if (zone.is_structured()) {
      blocks.push_back(zone);
      continue;
    }

    const Elements elements(zone);
    std::vector<Index> numbers = elements.cells().numbers();
    std::ranges::copy(elements.faces().numbers(), std::back_inserter(numbers));
    make_set(numbers);
    turn_elements(elements, numbers);
    refresh_parents(zone);
  }
  reverse_blocks(blocks, report);
}

void move_periodic(const std::vector<std::pair<Join, Affine>>& periodic, const Affine& motion) {
  for (const auto& [join, old] : periodic) {
    const Affine moved = motion.inverse().then(old).then(motion);
    if (!moved.is_rigid(1e-5))
      fail(join.node(), "its periodic rotation would be no rotation after that scaling");
    Node& stored = *join.node().first("GridConnectivityProperty_t")->first("Periodic_t");
    write_vector(stored, "RotationCenter", motion(read_vector(stored, "RotationCenter")),
                 join.zone().base().physical_dimension());
    join.set_periodic(moved);
  }
}

}  // namespace

void transform(const std::vector<Zone>& zones, const Motion& motion, Reporter& report) {
  if (zones.empty()) return;
  to_cartesian(zones, report);
  const Donors donors(root_of(zones[0].node()));
  std::unordered_set<const Node*> moving;
  for (const Zone zone : zones) moving.insert(&zone.node());
  std::vector<std::string> incomplete;
  Index torn = 0;
  for (const std::vector<Zone>& group : by_base(zones)) {
    const Base base = group[0].base();
    const bool is_whole = is_whole_base(group);
    const int dimension = dimension_after(base, motion.points);
    if (dimension > base.physical_dimension() && (!is_whole || Axisymmetry::of(base.node()))) {
      fail(base.node(), "has {} physical dimensions, and the motion leaves them",
           base.physical_dimension());
    }
    std::vector<std::pair<Join, Affine>> periodic;
    for (const Zone zone : group) {
      for (const Join join : zone.joins()) {
        if (const std::optional<Affine> stored = join.periodic())
          periodic.emplace_back(join, *stored);
        const std::optional<Zone> donor = donors.find(join);
        torn += donor && !moving.contains(&donor->node()) ? 1 : 0;
      }
    }
    Mover mover(motion, dimension);
    for (const Zone zone : group) mover.move(zone.node());
    if (is_whole) mover.move(base.node());
    base.set_dimensions(base.cell_dimension(), dimension);
    move_periodic(periodic, motion.points);
    if (mirrors(base, dimension, motion.points)) turn_inside_out(group, report);
    for (const Zone zone : group) refresh_bounding_boxes(zone);
    std::ranges::copy(mover.incomplete, std::back_inserter(incomplete));
  }
  if (torn > 0)
    report.warn(
        fmt::format("{} to zones that have not moved may no longer fit; see cgns-connect --replace",
                    counted(torn, "join")));
  if (!incomplete.empty()) {
    report.warn(fmt::format("took the missing components of {} for zero: {}",
                            counted(std::ssize(incomplete), "vector"), listed(incomplete, 3)));
  }
}

}  // namespace cgnskit
