#include "cgnskit/mesh/section_plans.hpp"

#include <algorithm>
#include <atomic>
#include <map>
#include <unordered_map>

#include "cgnskit/mesh/grouping.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/same_contents.hpp"

namespace cgnskit {
namespace {

constexpr Index type_codes = 64;

bool is_extra(const Node& child) {
  constexpr std::array<std::string_view, 7> own = {
      "ElementRange",   "ElementConnectivity",    "ElementStartOffset", "Rind",
      "ParentElements", "ParentElementsPosition", "OriginalName"};
  return std::ranges::count(own, child.name) == 0;
}

}  // namespace

NewSection like_section(const Elements& elements, Index block, IndexVector numbers) {
  const Elements::Block& old = elements.blocks()[block];
  NewSection section;
  section.name = group_name(old.section);
  const std::string suffix = "_" + old.info->name;
  if (section.name != old.section.name() && old.section.name().ends_with(suffix))
    section.suffix = suffix;
  for (const Node& child : old.section.node().children()) {
    if (is_extra(child)) section.extras.add(child);
  }
  section.type = old.info->type;
  section.dimension = old.dimension;
  section.elements = std::move(numbers);
  return section;
}

NewSection whole_section(const Elements& elements, Index block) {
  NewSection section =
      like_section(elements, block, RangeList(elements.blocks()[block].range).to_vector());
  section.block = block;
  section.boundary_size = elements.blocks()[block].boundary_size;
  return section;
}

std::vector<NewSection> by_type(const Elements& elements, const NewSection& group) {
  if (group.type != ElementType::MIXED) return {group};
  const auto code_of = [&](Index number) { return static_cast<Index>(elements[number].type()); };
  std::vector<IndexVector> lists(type_codes);
  const ElementInfo* only = group.block < 0 ? nullptr : elements.blocks()[group.block].only_type;
  if (only != nullptr) {
    lists[static_cast<int>(only->type)] = group.elements;
  } else {
    lists = group_values(group.elements, type_codes, elements.size(), code_of);
  }
  std::vector<NewSection> sections;
  for (Index code = 0; code < type_codes; ++code) {
    if (lists[code].empty()) continue;
    const ElementInfo& info = info_of(static_cast<ElementType>(code));
    sections.push_back({.name = group.name,
                        .suffix = "_" + info.name,
                        .extras = group.extras,
                        .type = info.type,
                        .dimension = info.dimension,
                        .elements = lists[code]});
  }
  std::ranges::sort(sections, {}, [](const NewSection& section) { return section.elements[0]; });
  if (sections.size() == 1) sections[0].suffix.clear();
  return sections;
}

NewSection united(const Elements& elements, const std::vector<NewSection>& members) {
  NewSection section = members.front();
  if (members.size() == 1) return section;
  NameScope names(section.extras);
  std::vector<Array> lists;
  bool is_sorted = true;
  for (const NewSection& member : members) {
    lists.push_back(member.elements.to_array());
    section.dimension = std::max(section.dimension, member.dimension);
    if (member.type != section.type) section.type = ElementType::MIXED;
    if (member.suffix != section.suffix) section.suffix.clear();
    is_sorted = is_sorted && !member.elements.empty() &&
                elements.blocks()[elements.block_of(member.elements[0])].boundary_size > 0;
    for (const Node& child : member.extras.children()) {
      const Node* twin = section.extras.find(child.name);
      if (twin != nullptr &&
          (same_contents(*twin, child) || child.name == "GroupNumber" || child.name == "Sections"))
        continue;
      section.extras.add(child).name = names.claim(child.name);
    }
  }
  section.elements = IndexVector::load(concatenate(lists));
  section.block = -1;
  section.boundary_size.reset();
  if (is_sorted || elements.rind().size() > 0) {
    const std::vector<IndexVector> ranks =
        group_values(section.elements, 3, elements.size(), [&](Index number) {
          const Elements::Block& block = elements.blocks()[elements.block_of(number)];
          return elements.rind().contains(number)                                ? 2
                 : is_sorted && number - block.range.begin < block.boundary_size ? 0
                                                                                 : 1;
        });
    section.elements = IndexVector::load(
        concatenate({ranks[0].to_array(), ranks[1].to_array(), ranks[2].to_array()}));
  }
  return section;
}

std::vector<NewSection> unite_namesakes(const Elements& elements,
                                        const std::vector<NewSection>& sections) {
  std::map<std::tuple<std::string, int, ElementType>, std::size_t> numbers;
  std::map<std::pair<std::string, int>, int> types_of_name;
  std::vector<std::vector<NewSection>> groups;
  for (const NewSection& section : sections) {
    const auto [entry, is_new] =
        numbers.try_emplace({section.name, section.dimension, section.type}, groups.size());
    if (is_new) groups.emplace_back();
    if (is_new) ++types_of_name[{section.name, section.dimension}];
    groups[entry->second].push_back(section);
  }
  std::vector<NewSection> result;
  for (const std::vector<NewSection>& members : groups) {
    NewSection& section = result.emplace_back(united(elements, members));
    if (types_of_name[{section.name, section.dimension}] > 1)
      section.suffix = "_" + info_of(section.type).name;
  }
  return result;
}

void put_cells_first(std::vector<NewSection>& sections) {
  const bool is_polyhedral =
      std::ranges::count(sections, ElementType::NFACE_n, &NewSection::type) > 0;
  std::ranges::stable_sort(sections, std::greater(), [&](const NewSection& section) {
    return is_polyhedral && section.type == ElementType::NGON_n ? 4 : section.dimension;
  });
}

FaceClaims::FaceClaims(const Elements& elements, const Patches& patches)
    : faces_(elements.faces()), patch_(faces_.size(), -1) {
  std::unordered_map<std::string, std::int32_t> numbers;
  for (const Bc bc : elements.zone().bcs()) {
    if (bc.location() == Location::Vertex) continue;
    const auto [entry, is_new] =
        numbers.try_emplace(patches.name_of(bc), static_cast<std::int32_t>(names_.size()));
    if (is_new) names_.push_back(entry->first);
    for (const Index number : bc.points().flat(elements.size(), bc.node())) {
      const Index position = faces_.position_of(number);
      if (position >= 0 && patch_[position] < 0) patch_[position] = entry->second;
    }
  }
}

std::vector<Index> FaceClaims::patches_in(const IndexVector& numbers) const {
  std::vector<Index> found =
      parallel_collect<Index>(numbers.size(), [&](Index begin, Index end, auto& patches) {
        for (Index i = begin; i < end; ++i) {
          const Index patch = patch_of(numbers[i]);
          if (patches.empty() || patches.back() != patch) patches.push_back(patch);
        }
      });
  make_set(found);
  return found;
}

std::vector<NewSection> FaceClaims::split(const NewSection& group) const {
  const std::vector<Index> patches = patches_in(group.elements);
  const std::vector<IndexVector> lists = group_values(
      group.elements, std::ssize(patches), std::numeric_limits<Index>::max(), [&](Index number) {
        return std::ranges::lower_bound(patches, patch_of(number)) - patches.begin();
      });
  std::vector<NewSection> sections;
  for (std::size_t i = 0; i < patches.size(); ++i) {
    NewSection& section = sections.emplace_back(group);
    section.elements = lists[i];
    section.block = -1;
    section.boundary_size.reset();
    if (patches[i] < 0 || names_[patches[i]] == group.name) continue;
    section.name = names_[patches[i]];
    section.suffix.clear();
    section.extras.remove("GroupNumber");
    section.extras.remove("Sections");
  }
  return sections;
}

std::vector<char> listed_elements(const Elements& elements) {
  std::vector<char> is_listed(elements.size());
  const Zone zone = elements.zone();
  walk(zone.node(), [&](const Node& node) {
    if (!has_point_set(node) || point_set_location(node) == Location::Vertex) return;
    for (const Index number : PointSet::of(node, 1)->flat(elements.size(), node))
      is_listed[number] = 1;
  });
  for (const Solution solution : zone.solutions()) {
    if (has_point_set(solution.node()) || zone.shape_at(solution.location())) continue;
    for (Index i = 0; i < elements.faces().size(); ++i) is_listed[elements.faces()[i]] = 1;
  }
  return is_listed;
}

void rewrite_section(
    const Elements& elements, const Elements::Block& block,
    const std::function<ElementType(Index, const Element&, std::vector<Index>&)>& rewrite) {
  const Index count = block.range.size();
  const RangeList numbers(block.range);
  std::vector<ElementType> types(count);
  std::vector<IndexVector> pieces(piece_count(count, default_grain));
  parallel_for(count, default_grain, [&](Index begin, Index end) {
    std::vector<Index> all;
    std::vector<Index> vertices;
    elements.visit(numbers, begin, end, [&](Index number, const Element& element) {
      vertices.clear();
      types[number - block.range.begin] = rewrite(number, element, vertices);
      for (const Index vertex : vertices) all.push_back(vertex + 1);
    });
    pieces[begin / default_grain] = IndexVector::of(all);
  });
  const bool is_mixed = std::ranges::count(types, types[0]) != count;
  const IndexVector offsets(is_mixed ? count + 1 : 0, 126 * count);
  std::vector<Array> arrays;
  for (Index piece = 0, total = 0; piece < std::ssize(pieces); ++piece) {
    if (!is_mixed) {
      arrays.push_back(pieces[piece].to_array());
      continue;
    }
    std::vector<Index> coded;
    for (Index i = piece * default_grain, at = 0; at < pieces[piece].size(); ++i) {
      offsets.set(i, total + std::ssize(coded));
      coded.push_back(static_cast<Index>(types[i]));
      for (int node = 0; node < info_of(types[i]).nodes; ++node)
        coded.push_back(pieces[piece][at++]);
    }
    offsets.set(count, total += std::ssize(coded));
    arrays.push_back(Array::of_indices(std::move(coded)));
    pieces[piece] = {};
  }
  const Section section = block.section;
  section.set_type(is_mixed ? ElementType::MIXED : types[0], block.boundary_size);
  section.set_array("ElementConnectivity", concatenate(arrays));
  section.node().remove("ElementStartOffset");
  if (is_mixed) section.set_array("ElementStartOffset", offsets.to_array());
}

Range append_section(Zone zone, NameScope& names, const std::string& name,
                     const std::string& suffix, ElementType type, const Array& connectivity,
                     Index first, const Array& offsets) {
  const ElementInfo& info = info_of(type);
  const Range range{
      first, first + (info.is_fixed() ? connectivity.size() / info.nodes : offsets.size() - 1)};
  name_section(Section(zone.node().add(Section::make("", type, range, connectivity, offsets))),
               names, name, suffix);
  return range;
}

}  // namespace cgnskit
