#include <algorithm>
#include <map>

#include "cgnskit/converters/exporting.hpp"
#include "cgnskit/converters/gmsh/export.hpp"
#include "cgnskit/sids/time_steps.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit::gmsh {
namespace {

/// One step of a view, which may draw on several solutions: cells and faces, say.
struct ViewStep {
  std::string name;
  bool on_nodes;
  Index components;
  Index step;
  std::vector<Array> indices, values;
};

std::vector<ViewStep> view_steps(const Elements& elements) {
  const Zone zone = elements.zone();
  const std::map<std::string, Index> steps = steps_by_name(zone);
  std::vector<Fields> holders;
  std::ranges::copy(zone.solutions(), std::back_inserter(holders));
  std::ranges::copy(zone.subregions(), std::back_inserter(holders));
  std::vector<ViewStep> views;
  std::map<std::tuple<std::string, bool, Index, Index>,
           std::pair<std::size_t, std::vector<Location>>>
      known;
  for (const Fields fields : holders) {
    for (const FieldGroup& group : group_components(fields)) {
      ViewStep view{group.name,
                    fields.location() == Location::Vertex,
                    std::ssize(group.components),
                    steps.contains(fields.name()) ? steps.at(fields.name()) : 0,
                    {},
                    {}};
      const auto entry_for = [&] {
        return known
            .try_emplace({view.name, view.on_nodes, view.components, view.step}, views.size(),
                         std::vector<Location>())
            .first;
      };
      auto entry = entry_for();
      if (std::ranges::count(entry->second.second, fields.location()) >
          0) {  // another solution has the name
        view.name = fields.name() + "/" + view.name;
        entry = entry_for();
      }
      entry->second.second.push_back(fields.location());
      if (entry->second.first == views.size()) views.push_back(view);
      std::vector<Array> components;
      for (const Node* array : group.components)
        components.push_back(array == nullptr ? Array() : fields.core_of(*array));
      views[entry->second.first].indices.push_back(Array::of(elements.points_of(fields)));
      views[entry->second.first].values.push_back(interleave(components, DataType::R8));
    }
  }
  std::ranges::stable_sort(views, {}, &ViewStep::step);
  return views;
}

}  // namespace

void write_views(Writer& out, const Elements& elements, bool binary) {
  const std::vector<double> times = step_times(elements.zone().base());
  std::map<std::pair<std::string, bool>, Index> steps_written;
  for (const ViewStep& view : view_steps(elements)) {
    const Array indices = concatenate(view.indices);
    const Array values = concatenate(view.values);
    const std::string_view title = view.on_nodes ? "NodeData" : "ElementData";
    out << fmt::format("${}\n1\n{}\n1\n{}\n3\n{}\n{}\n{}\n", title, quoted(view.name),
                       view.step < std::ssize(times) ? times[view.step] : 0.0,
                       steps_written[{view.name, view.on_nodes}]++, view.components,
                       indices.size());
    out.print_all(indices.size(), [&](Index begin, Index end, Printer& printer) {
      const std::vector<Index> tags = indices.slice(begin, end - begin).values<Index>();
      const std::vector<double> numbers =
          values.slice(begin * view.components, (end - begin) * view.components).values<double>();
      for (Index i = 0; i < end - begin; ++i) {
        const std::span row(&numbers[i * view.components], view.components);
        if (binary) {
          printer.binary(static_cast<std::int32_t>(tags[i] + 1));
          for (const double value : row) printer.binary(value);
          continue;
        }
        printer << tags[i] + 1;
        for (const double value : row) printer << ' ' << value;
        printer << '\n';
      }
    });
    out << fmt::format("{}$End{}\n", binary ? "\n" : "", title);
  }
}

}  // namespace cgnskit::gmsh
