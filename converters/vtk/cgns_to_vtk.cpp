#include "cgnskit/cli/command.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command({"cgns-to-vtk",
                        "Write a mesh and its fields as one .vtu, or as a .vtm with a block for "
                        "each zone and patch.",
                        {"cgns-to-vtk wing.cgns -o wing.vtu", "cgns-to-vtk wing.cgns -o wing.vtm"},
                        cli::About::selects});
  return command.run(argc, argv, [&] { command.export_to("vtk"); });
}
