#include "cgnskit/mesh/motion.hpp"

#include <algorithm>
#include <numbers>

#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {

void Motion::append(const Affine& step) {
  points = points.then(step);
  Affine turn;
  for (int row = 0; row < 3; ++row)
    turn.rows[row] =
        std::abs(norm(step.rows[row]) - 1) < 1e-12 ? step.rows[row] : unit(step.rows[row]);
  directions = directions.then(turn);
}

Vec3 parse_axis(std::string_view text) {
  const auto axis =
      text.size() == 1 ? std::string_view("xyz").find(to_lower(text)) : std::string::npos;
  if (axis < 3) return Affine().rows[axis];
  const std::vector<double> numbers = parse_number_list(text, 3, 3, "x, y, z or X,Y,Z");
  if (std::ranges::count(numbers, 0.0) == 3) fail_usage("'{}' gives no direction", text);
  return unit({numbers[0], numbers[1], numbers[2]});
}

Affine parse_rotation(std::string_view text) {
  const std::vector<std::string> parts = split(text, ':');
  if (parts.size() != 2) fail_usage("'{}' does not have the form AXIS:DEG, such as z:90", text);
  return Affine::rotation(parse_axis(parts[0]),
                          parse_number_list(parts[1], 1, 1, "DEG")[0] / 180 * std::numbers::pi);
}

Affine parse_translation(std::string_view text) {
  std::vector<double> numbers = parse_number_list(text, 2, 3, "X,Y,Z");
  numbers.resize(3);
  return Affine::translation({numbers[0], numbers[1], numbers[2]});
}

Affine parse_scaling(std::string_view text) {
  std::vector<double> factors = parse_number_list(text, 1, 3, "FACTOR or X,Y,Z");
  if (factors.size() == 2)
    fail_usage("'{}' is neither one factor nor three (numbers take a decimal point)", text);
  if (std::ranges::count(factors, 0.0) > 0) fail_usage("a scale of 0 would flatten the mesh");
  factors.resize(3, factors[0]);
  return Affine::scaling({factors[0], factors[1], factors[2]});
}

Affine parse_mirror(std::string_view text) {
  const Vec3 normal = parse_axis(text);
  Affine mirror;
  for (int row = 0; row < 3; ++row)
    mirror.rows[row] = mirror.rows[row] - normal * (2 * normal[row]);
  return mirror;
}

}  // namespace cgnskit
