#include <algorithm>
#include <map>
#include <set>

#include "cgnskit/converters/su2/su2.hpp"
#include "cgnskit/converters/zone_builder.hpp"
#include "cgnskit/io/input.hpp"
#include "cgnskit/io/number_stream.hpp"
#include "cgnskit/io/scanner.hpp"
#include "cgnskit/mesh/measure.hpp"
#include "cgnskit/mesh/orient.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/fresh_memory.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::su2 {
namespace {

/// A list of elements, with what it takes to find a bad vertex in it again.
struct ElementList {
  std::string name;
  Index offset = 0;
  Index count = 0;
  Index highest = -1;
  std::map<ElementType, Connectivity> by_type;
};

struct ZoneText {
  int dimension = 0;
  std::vector<Buffer<double>> axes;
  std::optional<ElementList> cells;
  std::vector<ElementList> markers;
  Index announced_markers = 0;
  Index exchange_markers = 0;
  std::string trailer;
  /// Where NPOIN stands, if it came before NDIME.
  std::vector<Index> postponed;
};

class Reader {
 public:
  Reader(const FilePtr& file, Reporter& report) : in_(file), report_(report) {}

  std::vector<ZoneText> read() {
    zones_.emplace_back();
    while (next_line()) read_section();
    for (ZoneText& zone : zones_) finish(zone);
    if (announced_zones_ > std::ssize(zones_))
      in_.fail(fmt::format("NZONE is {}, but the file has {}; it is cut short", announced_zones_,
                           zones_.size()));
    return std::move(zones_);
  }

 private:
  /// Moves to the next line that is no comment, and takes it apart at its equals sign.
  bool next_line() {
    for (in_.skip_space(); in_.peek() >= 0; in_.skip_space()) {
      line_start_ = in_.offset();
      line_ = in_.line();
      if (line_.starts_with('%')) continue;
      const auto sign = line_.find('=');
      key_ = sign == std::string::npos ? "" : to_lower(trim(line_.substr(0, sign)));
      value_ = trim(line_.substr(sign + 1));
      return true;
    }
    return false;
  }

  Index count() {
    const std::vector<std::string> words = split_words(value_.substr(0, value_.find('%')));
    const std::optional<Index> number = words.empty() ? std::nullopt : parse_integer(words[0]);
    if (!number || *number < 0) in_.fail(fmt::format("'{}' has no count", line_));
    if (*number > in_.file()->size())
      in_.fail(fmt::format("{} is more than the file can hold", with_commas(*number)));
    return *number;
  }

  void read_section() {
    ZoneText* zone = &zones_.back();
    if ((key_ == "izone" && zone->dimension != 0) || (key_ == "ndime" && zone->dimension != 0))
      zone = &zones_.emplace_back();
    if (key_ == "nzone") {
      announced_zones_ = count();
    } else if (key_ == "ndime") {
      if (count() != 2 && count() != 3) in_.fail("NDIME must be 2 or 3");
      zone->dimension = static_cast<int>(count());
    } else if (key_ == "nelem" && !zone->cells) {
      zone->cells = read_elements("cells", count(), -1);
    } else if (key_ == "npoin" && zone->axes.empty()) {
      if (zone->dimension == 0) zone->postponed.push_back(line_start_);
      read_points(*zone, count());
    } else if (key_ == "nmark") {
      zone->announced_markers = count();
    } else if (key_ == "marker_tag") {
      read_marker(*zone);
    } else if (key_ == "nelem" || key_ == "npoin" || (key_.empty() && !in_trailer_)) {
      in_.fail(
          fmt::format("'{}' stands where a keyword such as NMARK= is due; a count may be too small",
                      cut_at_character(line_, 40)));
    } else if (key_ != "izone") {
      zone->trailer += line_ + "\n";
      in_trailer_ = true;
      return;
    }
    in_trailer_ = false;
  }

  /// Calls `read(numbers)` for each of `lines` lines, and skips what that leaves of the line.
  template <class Read>
  void read_lines(Index lines, const Read& read) {
    while (lines > 0) {
      NumberStream numbers(in_.file(), in_.offset(), NumberSyntax::lines, &report_);
      for (; lines > 0; --lines) {
        while (!numbers.at_end() && is_line_end(numbers.peek())) numbers.real();
        if (numbers.at_end()) break;
        read(numbers);
        while (!numbers.at_end() && !is_line_end(numbers.real())) {
        }
      }
      in_.seek(numbers.offset());
      if (lines == 0) return;
      if (in_.peek() != '%') numbers.fail_at_end();
      in_.line();
    }
  }

  void read_points(ZoneText& zone, Index points) {
    zone.axes.assign(zone.dimension, {});
    for (Buffer<double>& axis : zone.axes)
      reserve_faulted(axis, std::min(points, in_.remaining() / 4));
    read_lines(points, [&](NumberStream& numbers) {
      for (Buffer<double>& axis : zone.axes) {
        axis.push_back(numbers.real());
        if (!std::isfinite(axis.back()))
          numbers.fail(is_line_end(axis.back()) ? "a coordinate is missing"
                                                : "a coordinate is not a finite number");
      }
    });
  }

  /// With a `vertex_count` of -1, the vertices are checked later.
  ElementList read_elements(const std::string& name, Index elements, Index vertex_count) {
    ElementList list{name, in_.offset(), elements, -1, {}};
    const Index bound = vertex_count >= 0 ? vertex_count : in_.file()->size();
    Index last_code = -1;
    const ElementInfo* info = nullptr;
    Connectivity* target = nullptr;
    read_lines(elements, [&](NumberStream& numbers) {
      if (const Index code = numbers.integer(); code != last_code || target == nullptr) {
        const auto* known =
            std::ranges::find(element_codes, code, &std::pair<int, ElementType>::first);
        if (known == element_codes.end()) {
          numbers.fail(fmt::format(
              "{} is not the code of a linear element{}", code,
              code > 100 ? "; the high-order elements of SU2's DG solver cannot be read" : ""));
        }
        info = &info_of(known->second);
        target =
            &list.by_type.try_emplace(info->type, info->nodes, in_.file()->size()).first->second;
        if (last_code < 0) target->reserve(std::min(elements, in_.remaining() / 6));
        last_code = code;
      }
      const Index first = target->add();
      for (int i = 0; i < info->nodes; ++i) {
        const Index vertex = numbers.integer();
        if (vertex < 0 || vertex >= bound)
          numbers.fail(
              fmt::format("the element names point {}, which the file does not have", vertex));
        list.highest = std::max(list.highest, vertex);
        target->values().set(first + (info->shape == ElementShape::penta ? info->flipped[i] : i),
                             vertex + 1);
      }
    });
    return list;
  }

  void read_marker(ZoneText& zone) {
    const std::string name = to_utf8(value_);
    if (!next_line() || key_ != "marker_elems")
      in_.fail(fmt::format("the marker {} has no MARKER_ELEMS; the file may be cut short", name));
    const Index elements = count();
    if (name != "SEND_RECEIVE") return zone.markers.push_back(read_elements(name, elements, -1));
    ++zone.exchange_markers;
    next_line();  // SEND_TO
    read_lines(elements, [](NumberStream&) {});
  }

  void finish(ZoneText& zone) {
    for (const Index offset : zone.dimension == 0 ? std::vector<Index>() : zone.postponed) {
      in_.seek(offset);
      next_line();
      read_points(zone, count());
    }
    if (zone.dimension == 0 || !zone.cells || zone.axes.empty()) {
      in_.fail(fmt::format("{} is missing; the file may be cut short", zone.dimension == 0 ? "NDIME"
                                                                       : !zone.cells       ? "NELEM"
                                                                                     : "NPOIN"));
    }
    if (std::ssize(zone.markers) + zone.exchange_markers < zone.announced_markers) {
      in_.fail(fmt::format("NMARK is {}, but there are {} markers; the file is cut short",
                           zone.announced_markers, zone.markers.size()));
    }
    const auto check = [&](const ElementList& list, int dimension) {
      if (list.highest >= std::ssize(zone.axes[0])) {
        in_.seek(list.offset);
        read_elements(list.name, list.count, std::ssize(zone.axes[0]));
      }
      for (const auto& [type, connectivity] : list.by_type) {
        if (info_of(type).dimension == dimension) continue;
        fail_at_line(
            *in_.file(), list.offset - 1,
            fmt::format("{} elements cannot be among the {} of a {}-D mesh", info_of(type).name,
                        dimension == zone.dimension ? "cells" : "markers", zone.dimension));
      }
    };
    if (zone.cells->count == 0)
      fail_at_line(*in_.file(), zone.cells->offset - 1, "the zone has no cells");
    check(*zone.cells, zone.dimension);
    for (const ElementList& marker : zone.markers) check(marker, zone.dimension - 1);
  }

  Scanner in_;
  Reporter& report_;
  std::vector<ZoneText> zones_;
  Index announced_zones_ = 0;
  Index line_start_ = 0;
  std::string line_, key_, value_;
  bool in_trailer_ = false;
};

TypedElements arrays_of(const std::vector<const ElementList*>& lists) {
  std::map<ElementType, std::vector<Array>> parts;
  for (const ElementList* list : lists) {
    for (const auto& [type, connectivity] : list->by_type)
      parts[type].push_back(connectivity.to_array());
  }
  TypedElements elements;
  for (const auto& [type, arrays] : parts) elements[type] = concatenate(arrays);
  return elements;
}

/// Writers disagree on which way a prism's base looks, and SU2 takes both.
void turn_prisms_if_all_are_inverted(Zone zone) {
  if (std::ranges::count(zone.sections(), ElementType::PENTA_6, &Section::type) == 0) return;
  const Elements elements(zone);
  const Points points = load_points(zone);
  const auto is_prism = [](const Element& cell) { return cell.type() == ElementType::PENTA_6; };
  if (!elements
           .select(elements.cells(),
                   [&](const Element& cell) {
                     return is_prism(cell) && measure_of(elements, points, cell, true) > 0;
                   })
           .empty())
    return;
  turn_elements(elements, elements.select(elements.cells(), is_prism));
}

void add_zone(Base base, Patches& patches, const std::string& name, ZoneText& text,
              Reporter& report) {
  std::vector<Array> axes;
  for (Buffer<double>& axis : text.axes) axes.push_back(Array::of(std::move(axis)));
  ZoneBuilder builder(base, patches, name, axes);
  builder.add_group("cells", arrays_of({&text.cells.value()}), ungrouped);
  std::map<std::string, std::vector<const ElementList*>> by_name;
  for (const ElementList& marker : text.markers) by_name[marker.name].push_back(&marker);
  for (const ElementList& marker : text.markers) {
    const TypedElements faces =
        by_name[marker.name][0] == &marker ? arrays_of(by_name[marker.name]) : TypedElements();
    if (!faces.empty()) builder.add_patch(marker.name, faces);
    if (marker.count == 0)
      report.warn(fmt::format("left out the marker {}, which has no elements", marker.name));
  }
  turn_prisms_if_all_are_inverted(builder.zone());
  orient_imported(builder.zone(), report);
  if (text.exchange_markers > 0) {
    report.warn(
        fmt::format("left out {} and the periodic data that goes with them; cgns-connect "
                    "--periodic makes periodic joins",
                    counted(text.exchange_markers, "SEND_RECEIVE marker")));
  } else if (!text.trailer.empty()) {
    builder.zone().set_descriptor(std::string(trailer_name),
                                  vertex_fingerprint(axes) + "\n" + to_utf8(text.trailer));
  }
}

bool is_su2(const Input& input) {
  const std::string head = input.file ? to_lower(input.file->head(1 << 16)) : "";
  for (const std::string& line :
       looks_like_text(head) ? split(head, '\n') : std::vector<std::string>()) {
    if (trim(line).empty() || trim(line).starts_with('%')) continue;
    const std::string key(trim(line.substr(0, line.find('='))));
    return line.find('=') != std::string::npos &&
           std::ranges::count(
               split_words("ndime nzone izone nelem npoin nmark aoa_offset aos_offset"), key) > 0;
  }
  return false;
}

}  // namespace

std::string vertex_fingerprint(const std::vector<Array>& axes) {
  std::uint64_t hash = 0;
  for (const Array& axis : axes) {
    for (const double value : axis.values<double>())
      hash = (std::rotl(hash, 5) ^ std::bit_cast<std::uint64_t>(value + 0.0)) * 0x9E3779B97F4A7C15;
  }
  return fmt::format("% vertices {:016x}", hash);
}

Document read(const Input& input, Reporter& report) {
  std::vector<ZoneText> zones = Reader(input.file, report).read();
  Document document;
  document.format = "SU2";
  const Base base = Base::create(document.root, "Base", zones[0].dimension, zones[0].dimension);
  Patches patches(base);
  for (Index number = 1; ZoneText & zone : zones) {
    if (zone.dimension != base.cell_dimension())
      fail("zone {} is {}-D, but the first is {}-D", number, zone.dimension, base.cell_dimension());
    add_zone(base, patches,
             zones.size() == 1 ? "Zone" : "Zone" + numbered_suffix(number, std::ssize(zones)), zone,
             report);
    if (zones.size() > 1) set_group_number(*base.node().all("Zone_t").back(), number);
    ++number;
  }
  return document;
}

Format format() { return {"su2", ".su2", true, is_su2, read, write}; }

}  // namespace cgnskit::su2
