// Takes its input for several files, each under a heading as `tail -v` prints it: an OpenFOAM mesh,
// a UGRID file with its map, or a Plot3D grid with its companions.
#include <algorithm>

#include "cgnskit/converters/formats.hpp"
#include "cgnskit/converters/plot3d/plot3d.hpp"
#include "cgnskit/tree/error.hpp"
#include "cgnskit/tree/text.hpp"
#include "folder.hpp"
#include "operations.hpp"

namespace cgnskit {
namespace {

void unpack(std::string_view bytes, const Folder& folder) {
  static const std::vector<std::string> names = split_words(
      "points faces owner neighbour boundary cellZones grid.ugrid grid.mapbc xyz q f names nmf");
  while (bytes.starts_with("==> ")) {
    const std::size_t close = bytes.find(" <==\n");
    if (close == std::string_view::npos || close < 4) return;
    const std::string name(bytes.substr(4, close - 4));
    bytes.remove_prefix(close + 5);
    const std::size_t end = std::min(bytes.find("\n==> "), bytes.size());
    if (std::ranges::count(names, name) > 0) folder.add(name, bytes.substr(0, end));
    bytes.remove_prefix(std::min(end + 1, bytes.size()));
  }
}

Document read_folder(const Folder& folder, Reporter& report) {
  if (!folder.find("grid.ugrid").empty()) return read_mesh(folder.find("grid.ugrid"), report);
  if (folder.find("xyz").empty()) return read_mesh(folder.path(), report);
  plot3d::ReadOptions options;
  options.companions = {{}, folder.find("f"), folder.find("names"), folder.find("nmf")};
  if (!folder.find("q").empty()) options.companions.q = {folder.find("q")};
  return plot3d::read(open_any(folder.find("xyz"), report).file, options, report);
}

}  // namespace
}  // namespace cgnskit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const cgnskit::Folder folder;
  cgnskit::unpack(bytes, folder);
  try {
    cgnskit::Reporter report;
    cgnskit::operate(cgnskit::read_folder(folder, report), cgnskit::choice_by(bytes));
  } catch (const cgnskit::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
