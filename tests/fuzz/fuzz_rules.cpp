// Takes its input for a rules file, which may also hold the other commands' values that need
// parsing, and applies it to one of the sound meshes.
#include "cgnskit/cli/options.hpp"
#include "cgnskit/mesh/boundary.hpp"
#include "cgnskit/mesh/prepare.hpp"
#include "cgnskit/mesh/split.hpp"
#include "cgnskit/mesh/transform.hpp"
#include "cgnskit/sids/versions.hpp"
#include "cgnskit/tree/error.hpp"
#include "folder.hpp"
#include "operations.hpp"

namespace cgnskit {
namespace {

void apply_rules(const std::string& path, Document document) {
  BoundaryOptions boundary;
  std::vector<PatchRule> types;
  std::vector<PatchRule> renames;
  std::optional<Motion> motion;
  SplitOptions split;

  using Text = const std::string&;
  cli::Options options;
  options.pair("--patch", "A=B", "", [&](Text name, Text rule) {
    boundary.claims.push_back({name, Selector(rule)});
  });
  options.pair("--bc-type", "A=B", "", [&](Text name, Text type) {
    types.push_back({name, standard_bc_type(type)});
  });
  options.pair("--rename", "A=B", "", [&](Text from, Text to) { renames.push_back({from, to}); });
  options.number("--angle", "A", "", boundary.angle);
  options.option("--at", "A", "", [&](Text cut) { split.cuts.push_back(BlockCut::parse(cut)); });
  options.option("--cgns-version", "A", "", [](Text version) { parse_version(version); });
  for (const auto& [name, parser] :
       {std::pair("--scale", &parse_scaling), std::pair("--translate", &parse_translation),
        std::pair("--rotate", &parse_rotation), std::pair("--mirror", &parse_mirror)}) {
    options.option(name, "A", "", [&motion, parse = parser](Text step) {
      (motion ? *motion : motion.emplace()).append(parse(step));
    });
  }
  Reporter report;
  options.read_file(path, report);

  const std::vector<Zone> zones = zones_of(document.root);
  prepare(zones, report);
  if (motion) transform(zones, *motion, report);
  if (!boundary.claims.empty() || boundary.angle) add_boundary(zones, boundary, report);
  rename_and_type_patches(bases_of(document.root), renames, types);
  if (!split.cuts.empty()) split_zones(zones, split, report);
}

}  // namespace
}  // namespace cgnskit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const cgnskit::Folder folder;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    cgnskit::apply_rules(folder.add("rules", bytes),
                         cgnskit::sound_mesh(cgnskit::choice_by(bytes)));
  } catch (const cgnskit::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
