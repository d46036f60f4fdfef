#include "cgnskit/cli/command.hpp"
#include "cgnskit/mesh/connect.hpp"
#include "cgnskit/mesh/motion.hpp"
#include "cgnskit/tree/fail.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command({"cgns-connect",
                        "Find the 1-to-1 joins between and within zones, and write both sides.",
                        {"cgns-connect blocks.cgns -o joined.cgns",
                         "cgns-connect rotor.cgns --replace --periodic rotate:x:15 -o joined.cgns"},
                        cli::About::writes_cgns | cli::About::selects});
  ConnectOptions options;
  command.number("--tolerance", "LENGTH", "Default: a hundredth of the local edge length",
                 options.tolerance);
  command.option(
      "--periodic", "translate:X,Y,Z|rotate:AXIS:DEG",
      "Also join the faces that this motion takes onto others; repeatable",
      [&](const std::string& text) {
        const std::string motion = text.substr(text.find(':') + 1);
        if (!text.starts_with("translate:") && !text.starts_with("rotate:"))
          fail_usage("'{}' is neither translate:X,Y,Z nor rotate:AXIS:DEG", text);
        options.periodic.push_back(text.starts_with("rotate:") ? parse_rotation(motion)
                                                               : parse_translation(motion));
      },
      cli::Options::Times::many);
  command.flag("--replace", "Discard the 1-to-1 joins first", options.replace);
  return command.run(argc, argv, [&] {
    Document document = command.read();
    connect(command.prepared_zones(document), options, command.report());
    command.write(std::move(document));
  });
}
