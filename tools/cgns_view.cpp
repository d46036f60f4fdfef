#include <algorithm>

#include "cgnskit/cli/command.hpp"
#include "cgnskit/io/number_syntax.hpp"
#include "cgnskit/mesh/motion.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/report/picture.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

int main(int argc, char** argv) {
  using namespace cgnskit;
  cli::Command command(
      {"cgns-view",
       "Draw the boundary of a mesh as a PNG, with a colour for each patch. Needs no display.",
       {"cgns-view wing.cgns -o wing.png",
        "cgns-view wing.cgns --hide 'far*' --from 0,-1,0.3 -o wing.png"},
       cli::About::selects});
  PictureOptions options;
  std::string colour;
  command.option("--from", "X,Y,Z", "The direction from the mesh to the viewer",
                 [&](const std::string& text) { options.from = parse_axis(text); });
  command.list("--hide", "GLOB", "Leave out these patches or zones; repeatable", options.hidden);
  command.choice("--color", "patch|zone", "Default: patch, if there are any", colour);
  command.option(
      "--size", "WIDTHxHEIGHT", "In pixels; default: 1200x800", [&](const std::string& text) {
        std::vector<int> sizes;
        for (const std::string& part : split(text, 'x'))
          sizes.push_back(
              static_cast<int>(std::clamp<Index>(parse_integer(part).value_or(0), 0, 9999)));
        if (sizes.size() != 2 || std::ranges::min(sizes) < 200 || std::ranges::max(sizes) > 8000)
          fail_usage("'{}' is not two sizes from 200 to 8000, such as 800x600", text);
        std::tie(options.width, options.height) = std::pair(sizes[0], sizes[1]);
      });
  return command.run(argc, argv, [&] {
    command.refuse_terminal_output();
    if (!colour.empty()) options.by_zone = colour == "zone";
    Document document = command.read_selected();
    const std::vector<Zone> zones = zones_of(document.root);
    prepare(zones, command.report());
    command.print(draw_picture(zones, options));
  });
}
