#include "cgnskit/sids/axes.hpp"

#include "cgnskit/sids/names.hpp"
#include "cgnskit/sids/stored_vector.hpp"
#include "cgnskit/sids/view.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {

std::optional<Axisymmetry> Axisymmetry::of(const Node& base) {
  const Node* node = base.first("Axisymmetry_t");
  if (node == nullptr) return std::nullopt;
  Axisymmetry result;
  result.reference_point = read_vector(*node, "AxisymmetryReferencePoint");
  result.axis = read_vector(*node, "AxisymmetryAxisVector");
  if (node->find("AxisymmetryAngle") != nullptr)
    result.angle = read_vector(*node, "AxisymmetryAngle").x;
  if (const Node* names = node->find("CoordinateNames"))
    result.coordinate_names = read_names(names->data);
  return result;
}

void Axisymmetry::write(Node& base) const {
  Node& node = base.set({"Axisymmetry", "Axisymmetry_t"});
  write_vector(node, "AxisymmetryReferencePoint", reference_point, 2);
  write_vector(node, "AxisymmetryAxisVector", axis, 2);
  if (angle) write_vector(node, "AxisymmetryAngle", {*angle, 0, 0}, 1);
  if (!coordinate_names.empty())
    View(node).set_array("CoordinateNames", name_table(coordinate_names));
}

std::optional<RotatingCoordinates> RotatingCoordinates::of(const Node& parent) {
  const Node* node = parent.first("RotatingCoordinates_t");
  if (node == nullptr) return std::nullopt;
  return {{read_vector(*node, "RotationCenter"), read_vector(*node, "RotationRateVector")}};
}

void RotatingCoordinates::write(Node& parent, int physical_dimension) const {
  Node& node = parent.set({"RotatingCoordinates", "RotatingCoordinates_t"});
  write_vector(node, "RotationCenter", centre, physical_dimension);
  write_vector(node, "RotationRateVector", rate, physical_dimension);
}

}  // namespace cgnskit
