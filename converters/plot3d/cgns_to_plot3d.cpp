#include "cgnskit/converters/plot3d/command_flags.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command(
      {"cgns-to-plot3d",
       "Write structured zones as a Plot3D grid, with Q, function and map files on request.",
       {"cgns-to-plot3d wing.cgns -o wing.xyz",
        "cgns-to-plot3d wing.cgns --encoding text --q wing.q --nmf wing.nmf -o wing.xyz"},
       cli::About::selects});
  plot3d::Flags flags(command, false);
  std::string solution;
  command.text("--solution", "NAME", "The solution for the Q and function files", solution);
  return command.run(argc, argv, [&] {
    const plot3d::WriteOptions options{flags.flavour(), flags.companions, solution};
    if (!solution.empty() && flags.companions.q.empty() && flags.companions.function.empty())
      throw UsageError("--solution needs --q or --function");
    if (options.flavour.encoding != plot3d::Encoding::text) command.refuse_terminal_output();
    plot3d::write(command.read_selected(), command.destination(), options, command.report());
  });
}
