#include "cgnskit/sids/stored_vector.hpp"

#include "cgnskit/sids/view.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {

Vec3 read_vector(const Node& parent, std::string_view name) {
  Vec3 vector{};
  const Node* array = parent.find(name);
  if (array == nullptr) return vector;
  if (!is_real(array->data.type()) || array->data.size() > 3) fail(*array, "is not a vector");
  for (int axis = 0; axis < array->data.size(); ++axis) vector[axis] = array->data.at<double>(axis);
  return vector;
}

Node& write_vector(Node& parent, const std::string& name, const Vec3& vector, int dimension) {
  std::vector<double> values = {vector.x + 0.0, vector.y + 0.0, vector.z + 0.0};  // no -0
  values.resize(dimension);
  const Node* old = parent.find(name);
  const bool is_double = old != nullptr && old->data.type() == DataType::R8;
  return View(parent).set_array(
      name, Array::of(std::move(values)).as(is_double ? DataType::R8 : DataType::R4));
}

}  // namespace cgnskit
