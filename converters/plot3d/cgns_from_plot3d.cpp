#include "cgnskit/converters/plot3d/command_flags.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command(
      {"cgns-from-plot3d",
       "Convert a Plot3D grid of any flavour to CGNS, and find the joins between its blocks.",
       {"cgns-from-plot3d wing.xyz -o wing.cgns",
        "cgns-from-plot3d wing.xyz.gz --q wing.q --nmf wing.nmf -o wing.cgns"},
       cli::About::writes_cgns});
  plot3d::Flags flags(command, true);
  bool no_connect = false;
  command.flag("--no-connect", "Do not look for joins", no_connect);
  return command.run(argc, argv, [&] {
    const plot3d::ReadOptions options{flags.flavour(), flags.companions, !no_connect};
    const Input input = command.open();
    require_format(input, "plot3d", "a Plot3D grid");
    Document document = plot3d::read(input.file, options, command.report());
    command.report().note(document.format);
    command.write(std::move(document));
  });
}
