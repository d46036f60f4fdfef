#include "cgnskit/cli/command.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command({"cgns-from-su2",
                        "Convert an SU2 mesh to CGNS.",
                        {"cgns-from-su2 wing.su2 -o wing.cgns"},
                        cli::About::writes_cgns});
  return command.run(argc, argv, [&] { command.import_from("su2", "an SU2 mesh"); });
}
