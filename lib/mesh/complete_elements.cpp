#include "cgnskit/mesh/complete_elements.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/mesh/carry.hpp"
#include "cgnskit/mesh/section_plans.hpp"

namespace cgnskit {
namespace {

using Matrix = std::vector<std::vector<double>>;

/// Solves, in place, the square system at the left of each row for the columns at its right.
void solve(Matrix& rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::swap(rows[i],
              *std::ranges::max_element(std::span(rows).subspan(i), {},
                                        [i](const auto& row) { return std::abs(row[i]); }));
    const double pivot = rows[i][i];
    for (double& value : rows[i]) value /= pivot;
    for (std::size_t other = 0; other < rows.size(); ++other) {
      const double factor = other == i ? 0 : rows[other][i];
      for (std::size_t k = i; k < rows[i].size(); ++k) rows[other][k] -= factor * rows[i][k];
    }
  }
}

/// For each node that `type` lacks, the weights of those it has: a cubic spline with quadratic
/// terms.
Matrix weights_for(const ElementInfo& type) {
  const ElementInfo& complete = info_of(complete_type(type.shape, type.order));
  std::vector<Vec3> places;
  for (const auto& [x, y, z] : complete.lattice) {
    const double centring = type.shape == ElementShape::pyra ? z / 2.0 : 0;
    places.push_back({x + centring, y + centring, static_cast<double>(z)});
  }
  const auto terms_at = [&](const Vec3& p) {
    std::vector<double> terms = {1, p.x, p.y, p.x * p.x, p.x * p.y, p.y * p.y};
    if (type.dimension == 3) terms.insert(terms.end(), {p.z, p.x * p.z, p.y * p.z, p.z * p.z});
    return terms;
  };
  const std::size_t known = type.nodes;
  const std::size_t size = known + terms_at({}).size();
  Matrix rows(size, std::vector<double>(size + places.size() - known));
  for (std::size_t node = 0; node < places.size(); ++node) {
    const std::size_t column = node < known ? node : size + node - known;
    for (std::size_t i = 0; i < known; ++i)
      rows[i][column] = std::pow(norm(places[i] - places[node]), 3);
    const std::vector<double> terms = terms_at(places[node]);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      rows[known + i][column] = terms[i];
      if (node < known) rows[node][known + i] = terms[i];
    }
  }
  solve(rows);
  Matrix weights(places.size() - known, std::vector<double>(known));
  for (std::size_t added = 0; added < weights.size(); ++added) {
    for (std::size_t i = 0; i < known; ++i) weights[added][i] = rows[i][size + added];
  }
  return weights;
}

}  // namespace

Index complete_elements(Zone zone, const std::function<bool(ElementType)>& needs_it) {
  std::map<ElementType, Matrix> weights;
  const Elements outline(zone, Elements::Load::on_demand);
  for (const ElementInfo& info : element_types()) {
    if (outline.has_type(info.type) && needs_it(info.type)) weights[info.type] = weights_for(info);
  }
  if (weights.empty()) return 0;
  const Elements elements(zone);
  const std::vector<Index> growing =
      elements.select(RangeList({0, elements.size()}),
                      [&](const Element& element) { return weights.contains(element.type()); });
  std::vector<Index> first_new = {zone.vertex_count()};
  for (const Index number : growing)
    first_new.push_back(first_new.back() + std::ssize(weights.at(elements[number].type())));

  for (Node& holder : zone.node().children()) {
    if (!covers_zone(holder, zone) || location_of(holder) != Location::Vertex) continue;
    for (Node* array : holder.all("DataArray_t")) {
      if (values_per_point(holder, *array, zone.vertex_count()) != 1 ||
          array->data.type() >= DataType::X4)
        continue;
      std::vector<double> values = array->data.values<double>();
      values.resize(first_new.back());
      parallel_each(std::ssize(growing), [&](Index i) {
        const Element element = elements[growing[i]];
        Index vertex = first_new[i];
        for (const std::vector<double>& row : weights.at(element.type())) {
          for (Index node = 0; node < element.size; ++node)
            values[vertex] += row[node] * values[element[node]];
          ++vertex;
        }
      });
      array->data = Array::of(std::move(values));
    }
  }
  for (const Elements::Block& block : elements.blocks()) {
    if (std::ranges::lower_bound(growing, block.range.begin) ==
        std::ranges::lower_bound(growing, block.range.end))
      continue;
    rewrite_section(elements, block,
                    [&](Index number, const Element& element, std::vector<Index>& nodes) {
                      elements.vertices_of(element, nodes);
                      if (!weights.contains(element.type())) return element.type();
                      const auto i = std::ranges::lower_bound(growing, number) - growing.begin();
                      for (Index vertex = first_new[i]; vertex < first_new[i + 1]; ++vertex)
                        nodes.push_back(vertex);
                      return complete_type(element.info->shape, element.info->order);
                    });
  }
  zone.set_unstructured_size(first_new.back(), zone.cell_count());
  return std::ssize(growing);
}

}  // namespace cgnskit
