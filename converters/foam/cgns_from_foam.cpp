#include "cgnskit/cli/command.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command(
      {"cgns-from-foam",
       "Convert the polyMesh of an OpenFOAM case to CGNS. INPUT is the case's folder.",
       {"cgns-from-foam motorBike -o bike.cgns"},
       cli::About::writes_cgns});
  return command.run(argc, argv, [&] {
    if (command.input_paths()[0] == "-")
      throw UsageError("an OpenFOAM mesh is several files; name the case's folder");
    command.import_from("foam", "the folder of an OpenFOAM case");
  });
}
