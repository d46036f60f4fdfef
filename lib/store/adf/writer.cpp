#include <algorithm>
#include <bit>

#include "cgnskit/io/file_array.hpp"
#include "cgnskit/store/adf/adf.hpp"
#include "cgnskit/store/adf/layout.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit::adf {
namespace {

constexpr Index root_offset = file_field::end + free_table_bytes;
constexpr Index no_pointer = -1;

Array data_of(const Node& node) {
  return node.link ? Array::of_text(node.link->file + ">" + node.link->path) : node.data;
}

/// A chunk must be long enough to become an entry of the free list.
Index body_bytes(const Array& data) { return std::max(data.bytes(), pointer_bytes); }

Index round_up(Index offset) { return (offset + block_bytes - 1) / block_bytes * block_bytes; }

/// Streams the headers, tables and small arrays to the front of the file, each node behind its
/// children. The bulk arrays follow, each starting on a block so that the kernel copies whole
/// pages.
class Writer {
 public:
  Writer(const Node& root, const File& file) : root_(root), file_(file) {
    constexpr Index old_limit = (Index{1} << 31) - (Index{1} << 24);
    Index bulk_bytes = 0;
    measure(root, bulk_bytes);
    large_ = large_ || end_ + bulk_bytes > old_limit;
  }

  void write(Reporter& report) {
    put_header(root_, "ADF MotherNode", "Root Node of ADF File", put_contents(root_));
    const std::string root_header = bytes_.substr(bytes_.size() - node_field::end);
    bytes_.resize(bytes_.size() - node_field::end);
    flush();
    file_.resize(round_up(end_));  // the reference library reads whole blocks

    written_ = 0;
    put_file_header();
    bytes_ += root_header;
    flush();
    for (const Placement& placement : bulk_) {
      written_ = placement.offset - chunk_prefix;
      open_chunk("DaTa", placement.array.bytes());
      flush();
      file_.write(placement.offset + placement.array.bytes(), tag_bytes, "dEnD");
    }
    write_arrays(file_, bulk_, report);
  }

 private:
  struct Contents {
    Array data;
    Index data_offset = no_pointer;
    Index child_count = 0;
    Index table_offset = no_pointer;
  };

  /// Moves `end_` past all that `node` puts at the front.
  void measure(const Node& node, Index& bulk_bytes) {
    const Array data = data_of(node);
    large_ = large_ || data.type() == DataType::I8 || data.type() == DataType::U8;
    end_ += node_field::end + child_entry_bytes;
    if (data.bytes() > small_array_bytes) {
      bulk_bytes += data.bytes() + 2 * block_bytes;
    } else if (!data.empty()) {
      end_ += chunk_prefix + body_bytes(data) + tag_bytes;
    }
    if (node.link || node.children().empty()) return;
    end_ += chunk_prefix + tag_bytes;
    for (const Node& child : node.children()) measure(child, bulk_bytes);
  }

  Index position() const { return written_ + std::ssize(bytes_); }

  void flush() {
    file_.write(written_, std::ssize(bytes_), bytes_.data());
    written_ = position();
    bytes_.clear();
  }

  template <class T>
  void put_binary(T value) {
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  void put_hex(Index value, int digits) {
    while (digits-- > 0) bytes_ += "0123456789ABCDEF"[value >> 4 * digits & 15];
  }

  void put_wide(Index value) { large_ ? put_binary(value) : put_hex(value, 8); }

  void put_pointer(Index offset) {
    const Index within = offset == no_pointer ? block_bytes : offset % block_bytes;
    put_wide(offset == no_pointer ? 0 : offset / block_bytes);
    large_ ? put_binary(static_cast<std::uint32_t>(within)) : put_hex(within, 4);
  }

  void put_name(const Node& node, std::string_view text) {
    if (std::ssize(text) > name_bytes) fail(node, "'{}' is over ADF's {} bytes", text, name_bytes);
    bytes_.append(text).append(name_bytes - text.size(), ' ');
  }

  void put_file_header() {
    constexpr std::string_view no_time = "Thu Jan  1 00:00:00 1970    ";
    constexpr std::string_view c_type_sizes = "010204080408080808080808";
    bytes_ += fmt::format("\xC0\xA8\xA3\xA9{}{}>AdF0{}AdF1{}AdF2{}BAdF3{}AdF4", signature,
                          large_ ? "B02012" : "A02011", no_time, no_time,
                          std::endian::native == std::endian::big ? 'B' : 'L', c_type_sizes);
    for (const Index offset : {root_offset, end_ - 1, file_field::end, no_pointer})
      put_pointer(offset);
    bytes_ += "AdF5fCbt";
    for (int list_end = 0; list_end < 6; ++list_end) put_pointer(no_pointer);
    bytes_ += "Fcte";
  }

  /// Returns where the chunk starts.
  Index open_chunk(std::string_view tag, Index body) {
    const Index start = position();
    bytes_ += tag;
    put_pointer(start + chunk_prefix + body);
    return start;
  }

  Index put_data(const Node& node, const Array& data) {
    if (data.empty()) return no_pointer;
    if (data.bytes() > small_array_bytes) {
      const Index start = round_up(end_ + chunk_prefix);
      bulk_.push_back({data, start, &node});
      end_ = start + data.bytes() + tag_bytes;
      return start - chunk_prefix;
    }
    const Index start = open_chunk("DaTa", body_bytes(data));
    alignas(std::max_align_t) std::array<char, small_array_bytes> values;
    read_slab(data, 0, data.size(), values.data(), &node);
    bytes_.append(values.data(), data.bytes()).append(body_bytes(data) - data.bytes(), '\0');
    bytes_ += "dEnD";
    return start;
  }

  Contents put_contents(const Node& node) {
    Contents contents{data_of(node)};
    if (std::ssize(contents.data.shape()) > most_dimensions)
      fail(node, "has too many dimensions for ADF");
    contents.data_offset = put_data(node, contents.data);
    if (node.link || node.children().empty()) return contents;

    std::vector<std::pair<const Node*, Index>> headers;
    for (const Node& child : node.children()) {
      const Contents own = put_contents(child);
      headers.emplace_back(&child, position());
      put_header(child, child.name, child.link ? std::string_view() : child.label, own);
      if (bytes_.size() > 1 << 18) flush();
    }
    contents.child_count = std::ssize(headers);
    contents.table_offset = open_chunk("SNTb", contents.child_count * child_entry_bytes);
    for (const auto& [child, offset] : headers) {
      put_name(*child, child->name);
      put_pointer(offset);
    }
    bytes_ += "snTE";

    const auto name = [](const auto& header) -> const std::string& { return header.first->name; };
    std::ranges::sort(headers, {}, name);
    if (const auto twin = std::ranges::adjacent_find(headers, {}, name); twin != headers.end())
      fail(*twin->first, "two nodes have this name");
    return contents;
  }

  void put_header(const Node& node, std::string_view name, std::string_view label,
                  const Contents& contents) {
    const Shape& shape = contents.data.shape();
    bytes_ += "NoDe";
    put_name(node, name);
    put_name(node, label);
    put_hex(contents.child_count, 8);
    put_hex(contents.child_count, 8);  // the table's capacity
    put_pointer(contents.table_offset);
    put_name(node, node.link ? "LK" : name_of(contents.data.type()));
    put_hex(std::ssize(shape), 2);
    for (Index axis = 0; axis < most_dimensions; ++axis)
      put_wide(axis < std::ssize(shape) ? shape[axis] : 0);
    put_hex(contents.data.empty() ? 0 : 1, 4);
    put_pointer(contents.data_offset);
    bytes_ += "TaiL";
  }

  const Node& root_;
  const File& file_;
  bool large_ = false;
  Index end_ = root_offset;  ///< of the file so far
  Index written_ = root_offset + node_field::end;
  std::string bytes_;  ///< what is to follow `written_`
  std::vector<Placement> bulk_;
};

}  // namespace

void write(const Node& root, const File& file, Reporter& report) {
  Writer(root, file).write(report);
}

}  // namespace cgnskit::adf
