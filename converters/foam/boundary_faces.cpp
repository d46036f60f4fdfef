#include "cgnskit/converters/foam/boundary_faces.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/converters/foam/foam.hpp"
#include "cgnskit/mesh/periodic.hpp"
#include "cgnskit/sids/patches.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::foam {
namespace {

constexpr std::string_view forbidden = "\"'/\\;{}()[]$#,:=";

FaceSource source_of(const Elements& elements, Side side, int first_corner = 0) {
  return {elements.cells().position_of(side.cell), static_cast<std::int32_t>(side.side),
          first_corner};
}

/// The type of the patch for a BC, and the further entries of its dictionary.
std::pair<std::string, std::string> type_and_entries(Bc bc, const Patches& patches) {
  const std::string type = patches.type_of(bc);
  const std::string original = bc.descriptor("OriginalType").value_or("cyclic");
  if (original != "cyclic" && bc_type_for(original) == type &&
      original.find_first_of(forbidden) == std::string::npos)
    return {original, bc.descriptor("FoamEntries").value_or("")};
  if (type.starts_with("BCWall")) return {"wall", ""};
  if (type == "BCSymmetryPlane") return {"symmetry", ""};
  if (type == "BCAxisymmetricWedge") return {"wedge", ""};
  if (type == "UserDefined" || type == "Null") return {"patch", ""};
  return {"patch", fmt::format("physicalType {};\n", NameScope().claim(type))};
}

class Builder {
 public:
  Builder(const Elements& elements, const std::vector<CyclicPairs>& cyclics, Reporter& report)
      : elements_(elements),
        cyclics_(cyclics),
        report_(report),
        patches_(faces_by_patch(elements, "OpenFOAM", report)),
        words_(foam_words(patches_, report)) {
    for (const CyclicPairs& pairs : cyclics) {
      for (const auto& [a, b] : pairs) cyclic_patch_[key_of(a)] = cyclic_patch_[key_of(b)] = 0;
    }
  }

  BoundaryFaces build(const FaceMatch& match) && {
    const std::vector<std::vector<FaceSource>> faces = plain_faces(match);
    const std::vector<std::vector<Couple>> couples = couples_by_patch();
    const Patches types(elements_.zone().base());
    for (std::size_t patch = 0; patch < patches_.size(); ++patch) {
      if (!faces[patch].empty()) {
        const auto [type, entries] = type_and_entries(Bc(patches_[patch].owner.node()), types);
        add_patch(unique(words_[patch]), type, entries, faces[patch]);
      }
      for (const Couple& couple : couples[patch]) add_couple(patch, couple);
    }
    if (elements_.cell_dimension() == 2) add_front_and_back();
    return std::move(result_);
  }

 private:
  /// Cyclic faces whose first ones share a patch, as their second ones do.
  struct Couple {
    std::size_t second_patch;
    CyclicPairs pairs;
  };
  using FaceKey = std::pair<Index, Index>;
  static FaceKey key_of(const FaceSource& face) { return {face.cell, face.side}; }

  /// The faces of each patch that are not cyclic. Fills `cyclic_patch_` in for the others.
  std::vector<std::vector<FaceSource>> plain_faces(const FaceMatch& match) {
    std::vector<std::vector<FaceSource>> faces(patches_.size());
    std::vector<char> is_taken(elements_.faces().size());
    Index inner = 0;
    for (std::size_t patch = 0; patch < patches_.size(); ++patch) {
      for (const Index number : patches_[patch].faces) {
        const Index position = elements_.faces().position_of(number);
        if (!match.parent(position, 0) || match.parent(position, 1)) {
          ++inner;
          continue;
        }
        if (std::exchange(is_taken[match.first_twin(position)], 1) != 0) continue;
        const FaceSource face = source_of(elements_, match.parent(position, 0));
        if (const auto cyclic = cyclic_patch_.find(key_of(face)); cyclic != cyclic_patch_.end()) {
          cyclic->second = patch;
        } else {
          faces[patch].push_back(face);
        }
      }
    }
    if (inner > 0)
      report_.warn(
          fmt::format("left {} out of the patches, since OpenFOAM takes only boundary faces",
                      counted(inner, "inner face")));
    return faces;
  }

  std::vector<std::vector<Couple>> couples_by_patch() const {
    std::vector<std::vector<Couple>> couples(patches_.size());
    for (const CyclicPairs& pairs : cyclics_) {
      std::map<std::pair<std::size_t, std::size_t>, CyclicPairs> by_patches;
      for (const auto& [a, b] : pairs)
        by_patches[{cyclic_patch_.at(key_of(a)), cyclic_patch_.at(key_of(b))}].emplace_back(a, b);
      for (auto& [both, members] : by_patches)
        couples.at(both.first).push_back({both.second, std::move(members)});
    }
    return couples;
  }

  void add_couple(std::size_t first_patch, const Couple& couple) {
    const std::array<std::string, 2> names = {unique(words_[first_patch]),
                                              unique(words_[couple.second_patch])};
    for (int side = 0; side < 2; ++side) {
      std::vector<FaceSource> members;
      for (const auto& [a, b] : couple.pairs) members.push_back(side == 0 ? a : b);
      add_patch(names[side], "cyclic", fmt::format("neighbourPatch {};\n", names[1 - side]),
                members);
    }
  }

  void add_front_and_back() {
    std::vector<FaceSource> sides;
    for (const std::int32_t side : {FaceSource::back, FaceSource::front}) {
      for (Index cell = 0; cell < elements_.cells().size(); ++cell)
        sides.push_back({cell, side, 0});
    }
    add_patch(unique("frontAndBack"), "empty", "", sides);
  }

  void add_patch(const std::string& name, const std::string& type, const std::string& entries,
                 const std::vector<FaceSource>& faces) {
    const Index first = std::ssize(result_.faces);
    result_.patches.push_back({name, type, entries, {first, first + std::ssize(faces)}});
    result_.faces.insert(result_.faces.end(), faces.begin(), faces.end());
  }

  std::string unique(const std::string& wanted) {
    std::string name = wanted;
    for (int count = 2; !names_.insert(name).second; ++count)
      name = fmt::format("{}_{}", wanted, count);
    return name;
  }

  const Elements& elements_;
  const std::vector<CyclicPairs>& cyclics_;
  Reporter& report_;
  std::vector<PatchFaces> patches_;
  std::vector<std::string> words_;
  std::map<FaceKey, std::size_t> cyclic_patch_;
  std::set<std::string> names_;
  BoundaryFaces result_;
};

}  // namespace

std::vector<CyclicPairs> cyclic_pairs(Zone zone) {
  if (std::ranges::none_of(zone.joins(), [](Join join) { return join.periodic().has_value(); }))
    return {};
  const Elements elements(zone, Elements::Load::on_demand);
  const std::vector<Skin> skins = skins_of({zone});
  std::vector<CyclicPairs> interfaces;
  for (const PeriodicInterface& interface : periodic_interfaces(skins)) {
    CyclicPairs& pairs = interfaces.emplace_back();
    for (const FacePair& pair : interface.faces)
      pairs.emplace_back(source_of(elements, skins[0].exterior(pair.a.face).side),
                         source_of(elements, skins[0].exterior(pair.b.face).side, pair.shift));
  }
  return interfaces;
}

BoundaryFaces boundary_faces(const Elements& elements, const FaceMatch& match,
                             const std::vector<CyclicPairs>& cyclics, Reporter& report) {
  return Builder(elements, cyclics, report).build(match);
}

std::vector<std::string> foam_words(const std::vector<PatchFaces>& named, Reporter& report) {
  std::vector<std::string> words = names_as_words(named, forbidden, "OpenFOAM", report);
  for (std::string& word : words) {
    const bool starts_as_number = word.find_first_of("0123456789+-.") == 0;
    if (starts_as_number) word.insert(0, 1, '_');
  }
  return words;
}

}  // namespace cgnskit::foam
