#include <atomic>
#include <filesystem>

#include "cgnskit/converters/exporting.hpp"
#include "cgnskit/converters/foam/foam.hpp"
#include "cgnskit/converters/foam/poly_mesh.hpp"
#include "cgnskit/io/printer.hpp"
#include "cgnskit/mesh/layouts.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/row_array.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::foam {
namespace {

/// Where the corners of each face start in a list of them all.
IndexVector corner_offsets(const PolyMesh& mesh) {
  const Index count = mesh.owners.size();
  IndexVector sizes = IndexVector::filled(count + 1, 0, 0);
  std::atomic<Index> total = 0;
  parallel_for(count, default_grain, [&](Index begin, Index end) {
    Index sum = 0;
    mesh.visit_faces(begin, end, [&](std::span<const Index> corners) {
      sizes.set(begin++, std::ssize(corners));
      sum += std::ssize(corners);
    });
    total += sum;
  });
  if (index_type_for(total) == DataType::I8) sizes = sizes.clone(total);
  sizes.exclusive_scan();
  return sizes;
}

class MeshWriter {
 public:
  MeshWriter(PolyMesh mesh, std::filesystem::path folder, Outputs& outputs, bool binary,
             Reporter& report)
      : mesh_(std::move(mesh)),
        folder_(std::move(folder)),
        outputs_(outputs),
        binary_(binary),
        report_(report),
        offsets_(binary ? corner_offsets(mesh_) : IndexVector()),
        label_(index_type_for(
            std::max(binary ? offsets_.back() : mesh_.owners.size(), mesh_.points.size()))) {}

  /// The files that need most memory come first, and the page cache of the others reuses it.
  void write() && {
    outputs_.make_folder(folder_);
    file("faces", binary_ ? "faceCompactList" : "faceList", [&](Writer& out) { write_faces(out); });
    mesh_.visit_faces = nullptr;
    offsets_ = {};
    file("owner", "labelList", [&](Writer& out) { write_labels(out, mesh_.owners); });
    file("neighbour", "labelList", [&](Writer& out) { write_labels(out, mesh_.neighbours); });
    mesh_.owners = mesh_.neighbours = {};
    file("points", "vectorField", [&](Writer& out) { write_points(out); });
    file("boundary", "polyBoundaryMesh", [&](Writer& out) { write_boundary(out); });
    if (!mesh_.cell_zones.empty())
      file("cellZones", "regIOobject", [&](Writer& out) { write_zones(out); });
    // What an earlier mesh has left would be read with this one.
    for (const std::string& name :
         split_words(mesh_.cell_zones.empty() ? "cellZones faceZones pointZones"
                                              : "faceZones pointZones")) {
      outputs_.remove_on_commit(folder_ / name);
      outputs_.remove_on_commit(folder_ / (name + ".gz"));
    }
  }

 private:
  void file(const std::string& name, std::string_view kind,
            const std::function<void(Writer&)>& write_body) {
    Writer out(outputs_.open(folder_ / name), report_);
    outputs_.remove_on_commit(folder_ / (name + ".gz"));
    out << fmt::format(
        "FoamFile\n{{\n    version     2.0;\n    format      {};\n    arch        "
        "\"LSB;label={};scalar=64\";\n    class       {};\n",
        binary_ && name != "boundary" ? "binary" : "ascii", 8 * size_of(label_), kind);
    if (kind == "labelList") {
      out << fmt::format("    note        \"nPoints:{} nCells:{} nFaces:{} nInternalFaces:{}\";\n",
                         mesh_.points.size() / 3, mesh_.cell_count, mesh_.owners.size(),
                         mesh_.neighbours.size());
    }
    out << fmt::format("    location    \"constant/polyMesh\";\n    object      {};\n}}\n\n", name);
    write_body(out);
    out.flush();
  }

  void write_labels(Writer& out, const Array& labels) const {
    out << fmt::format("{}\n", labels.size());
    if (binary_ && labels.empty()) return;
    out << (binary_ ? "(" : "(\n");
    binary_ ? out.write_array(labels.as(label_), std::endian::little) : out.print_array(labels, 1);
    out << ")\n";
  }

  void write_points(Writer& out) const {
    out << fmt::format("{}\n({}", mesh_.points.size() / 3, binary_ ? "" : "\n");
    if (binary_) out.write_array(mesh_.points, std::endian::little);
    out.print_all(
        binary_ ? 0 : mesh_.points.size() / 3, [&](Index begin, Index end, Printer& printer) {
          const std::vector<double> values =
              mesh_.points.slice(3 * begin, 3 * (end - begin)).values<double>();
          for (std::size_t i = 0; i < values.size(); i += 3)
            printer << '(' << values[i] << ' ' << values[i + 1] << ' ' << values[i + 2] << ")\n";
        });
    out << ")\n";
  }

  void write_faces(Writer& out) const {
    if (binary_) {
      const auto write_corners = [this](Index begin, Index end, auto& sink) {
        mesh_.visit_faces(begin, end, [&](std::span<const Index> corners) {
          for (const Index corner : corners) sink(corner);
        });
      };
      write_labels(out, offsets_.to_array());
      return write_labels(
          out, generate_rows(Rows::ragged(offsets_), mesh_.points.size(), write_corners));
    }
    out << fmt::format("{}\n(\n", mesh_.owners.size());
    out.print_all(mesh_.owners.size(), [this](Index begin, Index end, Printer& printer) {
      mesh_.visit_faces(begin, end, [&](std::span<const Index> corners) {
        printer << std::ssize(corners) << '(';
        for (std::size_t i = 0; i < corners.size(); ++i)
          printer << corners[i] << (i + 1 < corners.size() ? ' ' : ')');
        printer << '\n';
      });
    });
    out << ")\n";
  }

  void write_boundary(Writer& out) const {
    out << fmt::format("{}\n(\n", mesh_.patches.size());
    for (const PolyMesh::Patch& patch : mesh_.patches) {
      out << fmt::format(
          "    {}\n    {{\n        type {};\n        nFaces {};\n        startFace {};\n",
          patch.name, patch.type, patch.faces.size(), patch.faces.begin);
      for (const std::string& entry : split(patch.entries, '\n')) {
        if (!entry.empty()) out << fmt::format("        {}\n", entry);
      }
      out << "    }\n";
    }
    out << ")\n";
  }

  void write_zones(Writer& out) const {
    out << fmt::format("{}\n(\n", mesh_.cell_zones.size());
    for (const auto& [name, cells] : mesh_.cell_zones) {
      out << fmt::format("{}\n{{\n    type cellZone;\n    cellLabels List<label>\n", name);
      write_labels(out, cells.to_vector().to_array());
      out << ";\n}\n";
    }
    out << ")\n";
  }

  PolyMesh mesh_;
  std::filesystem::path folder_;
  Outputs& outputs_;
  bool binary_;
  Reporter& report_;
  IndexVector offsets_;  ///< only binary files have them
  DataType label_;
};

}  // namespace

void write(Document document, const Destination& to, bool binary, Reporter& report) {
  if (to.path == "-")
    fail_usage("an OpenFOAM mesh is several files; name the case's folder with -o");
  const Zone zone = single_zone(zones_to_export(document, "OpenFOAM", report), report);
  report_losses(zone.base(), "OpenFOAM", "patch BCType regions region Periodic", report);
  require_filled_space({zone}, "OpenFOAM", report);
  to_linear_loudly({zone}, "OpenFOAM has only linear ones", report);
  orient({zone}, report);
  std::filesystem::path folder = std::filesystem::path(to.path).lexically_normal();
  if (!folder.has_filename()) folder = folder.parent_path();
  MeshWriter(poly_mesh_of(zone, report),
             folder.filename() == "polyMesh" ? folder : folder / "constant" / "polyMesh",
             to.outputs, binary, report)
      .write();
}

}  // namespace cgnskit::foam
