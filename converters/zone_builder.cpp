#include "cgnskit/converters/zone_builder.hpp"

#include <numeric>

#include "cgnskit/mesh/section_plans.hpp"
#include "cgnskit/sids/window.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fresh_memory.hpp"

namespace cgnskit {

void Connectivity::reserve(Index more) {
  if ((count_ + more) * nodes_ <= values_.size()) return;
  const IndexVector larger(std::max(count_ + more, 2 * count_) * nodes_, largest_);
  for (Index i = 0; i < count_ * nodes_; ++i) larger.set(i, values_[i]);
  values_ = larger;
}

void Connectivity::make_ready(Index more) {
  reserve(more);
  // Only a stretch ahead, since room that was reserved on a guess may never be used.
  const Index needed = (count_ + more) * nodes_;
  ready_ = std::min(values_.size(), needed + std::min(needed, Index{1} << 22));
  values_.visit([&](auto* values) { fault_in(values + needed, ready_ - needed); });
}

ZoneBuilder::ZoneBuilder(Base base, Patches& patches, const std::string& name,
                         const std::vector<Array>& axes)
    : zone_(Zone::create_unstructured(base, name, axes[0].size(), 0)),
      patches_(patches),
      names_(zone_.node()) {
  patches.reserve(name);
  Grid::create(zone_).set_cartesian(axes);
}

Range ZoneBuilder::add_group(const std::string& name, const TypedElements& elements,
                             std::optional<Index> number, bool always_typed) {
  const Index first = next_;
  for (const auto& [type, connectivity] : elements) {
    const ElementInfo& info = info_of(type);
    const Range range = append_section(zone_, names_, name,
                                       always_typed || elements.size() > 1 ? "_" + info.name : "",
                                       type, connectivity, next_);
    if (number) set_group_number(zone_.node().children().back(), *number);
    if (info.dimension == zone_.base().cell_dimension())
      zone_.set_unstructured_size(zone_.vertex_count(), zone_.cell_count() + range.size());
    next_ = range.end;
  }
  return {first, next_};
}

Bc ZoneBuilder::add_patch(const std::string& name, std::vector<Index> numbers,
                          std::optional<Index> number) {
  if (!bc_names_) bc_names_.emplace(zone_.bc_parent());
  const int dimension = zone_.base().cell_dimension();
  const Bc bc = patches_.add(zone_, *bc_names_, name, location_for(dimension - 1, dimension),
                             PointSet(std::move(numbers)));
  if (number) set_group_number(bc.node(), *number);
  return bc;
}

Bc ZoneBuilder::add_patch(const std::string& name, const TypedElements& faces,
                          std::optional<Index> number) {
  return add_patch(name, RangeList(add_group(name, faces)).numbers(), number);
}

std::vector<Array> separate_axes(const Array& interleaved) {
  const Index count = interleaved.size() / 3;
  std::vector<Array> axes(3);
  for (int axis = 0; axis < 3; ++axis)
    axes[axis] = window_of(interleaved, {3, count, 1}, {axis, 0, 0}, {1, count, 1}).loaded();
  return axes;
}

void drop_flat_axes(std::vector<Array>& axes, int least) {
  while (std::ssize(axes) > least && value_range(axes.back()) == std::pair(0.0, 0.0))
    axes.pop_back();
}

}  // namespace cgnskit
