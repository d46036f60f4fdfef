#include "cgnskit/cli/command.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command({"cgns-to-su2",
                        "Write a mesh in SU2's format, with a marker for each patch.",
                        {"cgns-to-su2 wing.cgns -o wing.su2",
                         "cgns-boundary wing.cgns --patch far=rest | cgns-to-su2 > wing.su2"},
                        cli::About::selects});
  return command.run(argc, argv, [&] { command.export_to("su2"); });
}
