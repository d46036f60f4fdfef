#include "cgnskit/converters/vtk/vtu.hpp"

#include <algorithm>
#include <map>

#include "cgnskit/converters/exporting.hpp"
#include "cgnskit/converters/vtk/cell_types.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/row_array.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::vtk {
namespace {

/// The XML for some arrays, whose bytes follow it in the same order.
class Appendix {
 public:
  std::string add(const std::string& name, const Array& array, Index components = 1) {
    const std::map<DataType, std::string_view> types = {
        {DataType::B1, "UInt8"},  {DataType::I4, "Int32"},  {DataType::I8, "Int64"},
        {DataType::U4, "UInt32"}, {DataType::U8, "UInt64"}, {DataType::R4, "Float32"},
        {DataType::R8, "Float64"}};
    arrays_.push_back(array);
    return fmt::format(
        "<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" format=\"appended\" "
        "offset=\"{}\"/>\n",
        types.at(array.type()), xml_escaped(name), components,
        std::exchange(size_, size_ + 8 + array.bytes()));
  }

  void write(Writer& out) const {
    for (const Array& array : arrays_) {
      out.print([&](Printer& printer) { printer.binary(array.bytes(), std::endian::little); });
      out.write_array(array, std::endian::little);
    }
  }

 private:
  std::vector<Array> arrays_;
  Index size_ = 0;
};

std::string add_polyhedra(const Elements& elements, Appendix& appendix) {
  Buffer<Index> faces;
  Buffer<Index> ends;
  std::vector<Index> nodes;
  elements.visit(elements.cells(), 0, elements.cells().size(), [&](Index, const Element& cell) {
    if (!cell.is_polyhedron()) return ends.push_back(-1);
    faces.push_back(cell.size);
    for (Index side = 0; side < cell.size; ++side) {
      elements.side_nodes(cell, side, nodes);
      faces.push_back(std::ssize(nodes));
      faces.insert(faces.end(), nodes.begin(), nodes.end());
    }
    ends.push_back(std::ssize(faces));
  });
  const std::string first = appendix.add("faces", Array::of(std::move(faces)));
  return first + appendix.add("faceoffsets", Array::of(std::move(ends)));
}

std::string add_cells(const std::shared_ptr<const Elements>& shared, Appendix& appendix) {
  const Elements& elements = *shared;
  const Index count = elements.cells().size();
  std::array<const CellType*, 64> by_code{};
  for (const ElementInfo& info : element_types())
    by_code[static_cast<int>(info.type)] = &cell_type_for(info.type);
  const IndexVector offsets(count + 1, 2 * elements.value_count());
  Buffer<std::uint8_t> codes(count);
  parallel_for(count, default_grain, [&](Index begin, Index end) {
    std::vector<Index> vertices;
    elements.visit(elements.cells(), begin, end, [&](Index, const Element& cell) {
      const CellType& type = *by_code[static_cast<int>(cell.type())];
      if (!cell.info->is_fixed()) elements.vertices_of(cell, vertices);
      codes[begin] = type.code;
      offsets.set(begin++, cell.info->is_fixed() ? std::ssize(type.nodes) : std::ssize(vertices));
    });
  });
  offsets.set(count, 0);
  offsets.exclusive_scan();
  const auto write = [shared, by_code](Index begin, Index end, auto& out) {
    std::vector<Index> vertices;
    shared->visit(shared->cells(), begin, end, [&](Index, const Element& cell) {
      for (const int node : by_code[static_cast<int>(cell.type())]->nodes) out(cell[node]);
      if (cell.info->is_fixed()) return;
      shared->vertices_of(cell, vertices);
      for (const Index vertex : vertices) out(vertex);
    });
  };
  std::string xml = appendix.add(
      "connectivity", generate_rows(Rows::ragged(offsets), elements.vertex_count(), write));
  xml += appendix.add("offsets", offsets.slice(1, count).to_array());
  xml += appendix.add("types", Array::of(std::move(codes)));
  return elements.is_polyhedral() ? xml + add_polyhedra(elements, appendix) : xml;
}

/// The values of an array at every vertex or cell; NaN where it has none.
Array spread(const Elements& elements, Fields fields, const Node& array) {
  if (!fields.points()) return fields.core_of(array);
  const bool at_vertices = fields.location() == Location::Vertex;
  std::vector<double> all(at_vertices ? elements.vertex_count() : elements.cells().size(),
                          std::numeric_limits<double>::quiet_NaN());
  const std::vector<double> values = fields.core_of(array).values<double>();
  for (std::size_t i = 0; const Index index : elements.points_of(fields)) {
    const Index place = at_vertices ? index : elements.cells().position_of(index);
    if (place >= 0) all[place] = values[i];
    ++i;
  }
  return Array::of(std::move(all));
}

std::string add_fields(const Elements& elements, Location location, Appendix& appendix) {
  std::vector<Fields> holders;
  std::ranges::copy(elements.zone().solutions(), std::back_inserter(holders));
  std::ranges::copy(elements.zone().subregions(), std::back_inserter(holders));
  std::erase_if(holders, [&](Fields fields) { return fields.location() != location; });
  std::map<std::string, int> uses = {{"Region", 1}};
  for (const Fields fields : holders) {
    for (const FieldGroup& group : group_components(fields)) ++uses[group.name];
  }
  std::string xml;
  for (const Fields fields : holders) {
    for (const FieldGroup& group : group_components(fields)) {
      std::vector<Array> components;
      for (const Node* array : group.components)
        components.push_back(array == nullptr ? Array() : spread(elements, fields, *array));
      xml += appendix.add(uses[group.name] > 1 ? fields.name() + "/" + group.name : group.name,
                          interleave(components, components[0].type()), std::ssize(components));
    }
    if (fields.node().label != "ZoneSubRegion_t" || !fields.arrays().empty() ||
        !has_point_set(fields.node()))
      continue;
    const Node ones("", "", constant_array(DataType::R4, count_of(fields.data_shape()), 1));
    xml += appendix.add("in " + original_name(fields.node()),
                        map_values<double>(spread(elements, fields, ones), [](double value) {
                          return value == 1 ? 1.0 : 0.0;
                        }).as(DataType::B1));
  }
  return xml;
}

/// The region of each cell, and the XML that lists the regions' names.
std::pair<Array, std::string> regions_of(const Elements& elements) {
  std::map<std::string, Index> numbers;
  std::vector<Array> runs;
  std::string codes;
  for (const Elements::Block& block : elements.blocks()) {
    if (block.dimension != elements.cell_dimension()) continue;
    const auto [entry, is_new] =
        numbers.try_emplace(group_name(block.section), std::ssize(numbers));
    for (const unsigned char c : is_new ? to_utf8(entry->first) + '\0' : "")
      codes += fmt::format("{} ", static_cast<int>(static_cast<signed char>(c)));
    runs.push_back(
        constant_array(DataType::I4, block.range.size(), static_cast<double>(entry->second)));
  }
  return {concatenate(runs), fmt::format("<Array type=\"String\" Name=\"RegionNames\" "
                                         "NumberOfTuples=\"{}\" format=\"ascii\">{}</Array>\n",
                                         numbers.size(), codes)};
}

}  // namespace

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    escaped += c == '&'   ? "&amp;"
               : c == '<' ? "&lt;"
               : c == '>' ? "&gt;"
               : c == '"' ? "&quot;"
                          : std::string(1, c);
  }
  return escaped;
}

void write_vtu(Writer& out, Zone zone) {
  const auto elements = std::make_shared<const Elements>(zone);
  if (elements->size() == 0) fail(zone.node(), "has no elements");
  const auto [regions, region_names] = regions_of(*elements);
  Appendix appendix;
  // From version 2.2 on, the edges of a Lagrange hexahedron come in the order that we write.
  out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"2.2\" "
         "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n"
      << fmt::format(
             "<UnstructuredGrid>\n<FieldData>\n{}</FieldData>\n<Piece NumberOfPoints=\"{}\" "
             "NumberOfCells=\"{}\">\n",
             region_names, elements->vertex_count(), elements->cells().size());
  const DataType real =
      zone.grid().cartesian()[0].type() == DataType::R4 ? DataType::R4 : DataType::R8;
  out << "<Points>\n"
      << appendix.add("Points", interleaved_coordinates(zone, 3, real), 3) << "</Points>\n";
  out << "<Cells>\n" << add_cells(elements, appendix) << "</Cells>\n";
  out << "<PointData>\n" << add_fields(*elements, Location::Vertex, appendix) << "</PointData>\n";
  out << "<CellData>\n" << appendix.add("Region", regions);
  out << add_fields(*elements, Location::CellCenter, appendix) << "</CellData>\n";
  out << "</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_";
  appendix.write(out);
  out << "\n</AppendedData>\n</VTKFile>\n";
  out.flush();
}

}  // namespace cgnskit::vtk
