#include "operations.hpp"

#include <cstdlib>
#include <set>

#include "cgnskit/converters/formats.hpp"
#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/connect.hpp"
#include "cgnskit/mesh/extract.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/merge.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/mesh/relocate.hpp"
#include "cgnskit/mesh/rind.hpp"
#include "cgnskit/mesh/solvers.hpp"
#include "cgnskit/mesh/split.hpp"
#include "cgnskit/mesh/transform.hpp"
#include "cgnskit/report/check.hpp"
#include "cgnskit/report/diff.hpp"
#include "cgnskit/sids/convert_units.hpp"
#include "cgnskit/sids/versions.hpp"
#include "folder.hpp"

namespace cgnskit {

const Document& sound_mesh(std::size_t choice) {
  static const std::vector<Document> meshes = [] {
    const std::filesystem::directory_iterator folder(std::getenv("CGNSKIT_TREES"));
    std::vector<Document> documents;
    Reporter report;
    for (const auto& path : std::set<std::filesystem::path>(begin(folder), end(folder))) {
      walk(documents.emplace_back(read_mesh(path, report)).root,
           [](Node& node) { node.data = node.data.loaded(); });
    }
    return documents;
  }();
  return meshes[choice % meshes.size()];
}

void operate(Document document, std::size_t choice) {
  Reporter report;
  Node& root = document.root;
  const std::vector<Zone> zones = zones_of(root);
  const auto on_prepared = [&](auto operation, const auto&... options) {
    return [&, operation, options...] {
      prepare(zones, report);
      if (!zones.empty()) operation(zones, options..., report);
    };
  };
  const auto export_as = [&](const char* format, const char* name = "out") {
    return [&, format, name] { write_mesh(document, Folder().path() / name, format, report); };
  };
  const auto extracting = [&](const ExtractOptions& options) {
    return [&, options] { extract(root, options, report); };
  };
  const Affine mirror = Affine::scaling({-1, 1, 1});
  const std::vector<std::function<void()>> operations = {
      on_prepared(to_separate),
      on_prepared(to_mixed),
      on_prepared(to_polyhedral),
      on_prepared(to_linear),
      on_prepared(orient),
      on_prepared(strip_rind),
      on_prepared(add_boundary, BoundaryOptions{}),
      on_prepared(add_boundary, BoundaryOptions{{}, 40, true}),
      on_prepared(merge_zones, MergeOptions{}),
      on_prepared(merge_blocks, MergeOptions{}),
      on_prepared(split_zones, SplitOptions{3, 0, SplitOptions::By::size, {}, true, true}),
      on_prepared(split_zones, SplitOptions{0, 9, SplitOptions::By::size, {}, false, false}),
      on_prepared(split_zones, SplitOptions{0, 0, SplitOptions::By::region, {}, false, false}),
      on_prepared(connect, ConnectOptions{{}, {}, true}),
      on_prepared(relocate_solutions, Location::Vertex),
      on_prepared(relocate_solutions, Location::CellCenter),
      extracting({{}, {"*"}, {}, 1, {}}),
      extracting({{}, {}, {"*"}, 1, {}}),
      extracting({{}, {}, {}, 2, {}}),
      [&] {
        transform(zones, {mirror, mirror}, report);
      },
      [&] { make_dimensional({&root}, report); },
      [&] { convert_to_si({&root}, report); },
      [&] { lay_out_for(root, "su2", report); },
      [&] { downgrade(document, 1200, report); },
      [&] { downgrade(document, 3000, report); },
      [&] { check(document, {}, ""); },
      [&] { summarise(document, "input", {}, ReportStyle::text); },
      [&] { diff_meshes(document, document, 0); },
      export_as("adf"),
      export_as("gmsh"),
      export_as("su2"),
      export_as("ugrid"),
      export_as("foam"),
      export_as("plot3d"),
      export_as("vtk"),
      export_as("vtk", "out.vtm")};
  operations[choice % operations.size()]();
  walk(root, [](const Node& node) {
    if (node.data.bytes() < 1 << 24) node.data.loaded();
  });
}

}  // namespace cgnskit
