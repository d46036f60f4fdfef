#include <algorithm>

#include "cgnskit/cli/command.hpp"
#include "cgnskit/io/input.hpp"
#include "cgnskit/report/diff.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command(
      {"cgns-diff",
       "Compare two meshes node for node, or as meshes. Exits 1 if they differ.",
       {"cgns-diff old.adf new.cgns", "cgns-diff --mesh --tolerance 1e-6 wing.cgns wing.msh"},
       cli::About::many_inputs | cli::About::selects | cli::About::judges});
  std::optional<double> tolerance;
  bool as_meshes = false;
  command.number("--tolerance", "NUMBER", "How far reals may differ; relative to those above 1",
                 tolerance);
  command.flag("--mesh",
               "Compare cells, patches and fields, whatever their numbering, sections or zones",
               as_meshes);
  return command.run(argc, argv, [&] {
    const std::vector<std::string>& paths = command.input_paths();
    if (paths.size() != 2) fail_usage("name two files");
    std::array<Document, 2> documents;
    for (std::size_t i = 0; i < 2; ++i) {
      documents[i] = as_meshes ? command.read_selected(i) : command.read_as_stored(i);
      if (!as_meshes) command.selection().remove_others(documents[i].root);
    }
    // A mesh from another format has no stamp to compare.
    if (documents[0].upgraded != documents[1].upgraded)
      std::ranges::for_each(documents,
                            [](Document& document) { document.root.remove("CGNSLibraryVersion"); });
    command.set_subject(input_name(paths[0]) + " and " + input_name(paths[1]));
    const std::vector<std::string> lines =
        as_meshes
            ? diff_meshes(std::move(documents[0]), std::move(documents[1]), tolerance.value_or(0))
            : diff_trees(documents[0].root, documents[1].root, tolerance.value_or(0));
    std::string text;
    for (const std::string& line : command.is_quiet() ? std::vector<std::string>() : lines)
      text += printable(line) + "\n";
    command.print(text);
    if (!lines.empty()) command.found_something();
  });
}
