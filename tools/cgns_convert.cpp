#include "cgnskit/cli/command.hpp"
#include "cgnskit/mesh/solvers.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command(
      {"cgns-convert",
       "Convert a mesh from any format to any other. CGNS to CGNS is copied node for node.",
       {"cgns-convert old.adf new.cgns", "cgns-convert wing.xyz wing.su2",
        "cgns-convert wing.msh --for su2 -o wing.cgns"},
       cli::About::writes_cgns | cli::About::names_output | cli::About::selects});
  std::vector<std::string> names;
  for (const Format& format : formats()) names.push_back(format.name);
  std::string to;
  std::string solver;
  command.choice("--to", join(names, "|"), "Default: what the output's name says, or else cgns",
                 to);
  command.choice("--for", solver_names(), "Lay the CGNS file out as that solver needs it", solver);
  return command.run(argc, argv, [&] {
    const Format& format =
        to.empty() ? *format_for_name(command.output_path()).value_or(&formats().front())
                   : format_named(to);
    if (!format.is_text) command.refuse_terminal_output();
    if (!solver.empty() && format.name != "cgns" && format.name != "adf")
      fail_usage("--for applies to CGNS output, not to {}", format.name);
    Document document = solver.empty() && command.selection().is_everything()
                            ? command.read_as_stored()
                            : command.read_selected();
    if (!solver.empty()) lay_out_for(document.root, solver, command.report());
    write_as(format.name, std::move(document), command.destination(), command.report());
  });
}
