#include <charconv>

#include "cgnskit/io/file_array.hpp"
#include "cgnskit/io/page_cache.hpp"
#include "cgnskit/store/adf/adf.hpp"
#include "cgnskit/store/adf/layout.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/limits.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::adf {
namespace {

std::string text_field(std::string_view bytes, Index at) {
  std::string_view field = bytes.substr(at, name_bytes);
  field = field.substr(0, field.find('\0'));
  return std::string(field.substr(0, field.find_last_not_of(' ') + 1));
}

Index hex_field(std::string_view bytes, Index at, Index digits) {
  std::uint32_t value = 0;
  const char* end = &bytes[at] + digits;
  if (std::from_chars(&bytes[at], end, value, 16).ptr != end) fail("a count is damaged");
  return value;
}

class Reader {
 public:
  Reader(FilePtr file, Reporter& report)
      : file_(std::move(file)),
        size_(file_->size()),
        report_(report),
        cache_(*file_),
        visited_(size_ / node_field::end + 1) {}

  StoredTree read() {
    const std::string header = bytes_at(0, file_field::end);
    const std::string version = header.substr(file_field::version, 3);
    const char format = header[file_field::number_format];
    if (version[0] != 'A' && version[0] != 'B') fail("ADF version {} is unknown", version);
    if (format == 'C') fail("holds Cray numbers; only IEEE numbers can be read");
    large_ = version[0] == 'B';
    link_separator_ = version < "A02" ? ' ' : '>';
    order_ = format == 'B' ? std::endian::big : std::endian::little;
    StoredTree tree;
    tree.description = fmt::format("ADF, {}-endian{}", format == 'B' ? "big" : "little",
                                   large_ ? ", large-file layout" : "");
    read_node(tree.root, pointer_field(header, file_field::root), 0);
    if (!unwritten_.empty()) {
      report_.warn(fmt::format("{} a size but no data, and read as zeros: {}",
                               counted(std::ssize(unwritten_), "node has", "nodes have"),
                               listed(unwritten_, 3)));
    }
    return tree;
  }

 private:
  std::string bytes_at(Index offset, Index count) const {
    if (offset < 0 || count > size_ - offset) {
      fail("{} bytes at offset {} lie beyond the end of the file; it is cut short",
           with_commas(count), with_commas(offset));
    }
    std::string bytes(count, '\0');
    cache_.read(offset, count, bytes.data());
    return bytes;
  }

  std::string tagged(Index offset, Index count, std::string_view tag) const {
    std::string bytes = bytes_at(offset, count);
    if (!bytes.starts_with(tag) && to_lower(bytes.substr(0, tag_bytes)) != to_lower(tag)) {
      fail("the tag '{}' is missing at offset {}; the file is damaged", tag, with_commas(offset));
    }
    return bytes;
  }

  template <class T>
  T binary_field(std::string_view bytes, Index at) const {
    T value = 0;
    std::memcpy(&value, &bytes[at], sizeof value);
    return in_byte_order(value, order_);
  }

  Index wide_field(std::string_view bytes, Index at) const {
    return large_ ? binary_field<Index>(bytes, at) : hex_field(bytes, at, 8);
  }

  Index pointer_field(std::string_view bytes, Index at) const {
    const Index block = wide_field(bytes, at);
    if (block < 0 || block >= Index{1} << 40) fail("a pointer is damaged");
    return block * block_bytes +
           (large_ ? binary_field<std::uint32_t>(bytes, at + 8) : hex_field(bytes, at + 8, 4));
  }

  Extent data_chunk(Index offset) const {
    const Index end = pointer_field(tagged(offset, chunk_prefix, "DaTa"), tag_bytes);
    tagged(end, tag_bytes, "dEnD");
    if (end < offset + chunk_prefix) fail("a data chunk ends before it starts");
    return {offset + chunk_prefix, end - offset - chunk_prefix};
  }

  std::vector<Extent> data_extents(Index offset, Index chunks) const {
    if (chunks == 1) return {data_chunk(offset)};
    const std::string table = tagged(offset, chunk_prefix + chunks * 2 * pointer_bytes, "DCtb");
    std::vector<Extent> extents;
    for (Index i = 0; i < chunks; ++i) {
      extents.push_back(data_chunk(pointer_field(table, chunk_prefix + i * 2 * pointer_bytes)));
    }
    return extents;
  }

  Array read_data(const Node& node, const std::string& header, DataType type) {
    Shape shape(hex_field(header, node_field::rank, 2));
    if (std::ssize(shape) > most_dimensions) fail("has {} dimensions", shape.size());
    for (Index axis = 0; axis < std::ssize(shape); ++axis) {
      shape[axis] = wide_field(header, node_field::dimensions + 8 * axis);
    }
    const Index bytes = count_of(shape) * size_of(type);
    const Index chunks = hex_field(header, node_field::chunk_count, 4);
    if (bytes > size_ && (chunks > 0 || (zeros_ += bytes) > limits::free_expansion)) {
      fail("needs {} bytes, but the whole file has {}", with_commas(bytes), with_commas(size_));
    }
    if (bytes == 0 || chunks == 0) {
      if (bytes > 0) unwritten_.push_back(node.path());
      return Array::generate(type, shape, [type](Index, Index count, void* out) {
        std::memset(out, 0, count * size_of(type));
      });
    }
    std::vector<Extent> extents = data_extents(pointer_field(header, node_field::data), chunks);
    if (bytes > small_array_bytes || extents[0].bytes < bytes)
      return file_array(file_, std::move(extents), type, std::move(shape), order_);
    return Array::filled_now(type, std::move(shape), [&](void* values) {
      cache_.read(extents[0].offset, bytes, static_cast<char*>(values));
      to_byte_order(values, bytes / size_of(type), type, order_);
    });
  }

  /// Fills `node` from the header at `offset`, and returns where its children's headers are.
  std::vector<Index> read_header(Node& node, Index offset, int depth) {
    if (depth > limits::nesting) fail("nests over {} levels deep", limits::nesting);
    const std::string header = tagged(offset, node_field::end, "NoDe");
    if (visited_[offset / node_field::end]) fail("is reached twice; the file is damaged");
    visited_[offset / node_field::end] = true;
    if (depth > 0) {
      node.name = text_field(header, node_field::name);
      node.label = text_field(header, node_field::label);
    }
    std::string type_name = text_field(header, node_field::type);
    if (!type_name.empty() && type_name[0] >= 'a')
      type_name[0] = static_cast<char>(type_name[0] - 32);
    if (type_name == "LK" && depth > 0) {
      const std::string text = read_data(node, header, DataType::C1).text();
      const auto separator = text.find(link_separator_);
      node.link = separator == std::string::npos
                      ? Link{"", text, {}}
                      : Link{text.substr(0, separator), text.substr(separator + 1), {}};
      return {};
    }
    const std::optional<DataType> type = data_type_named(type_name);
    if (!type) fail("has the data type '{}', which CGNS does not use", type_name);
    if (*type != DataType::MT) node.data = read_data(node, header, *type);

    const Index count = hex_field(header, node_field::child_count, 8);
    if (count == 0) return {};
    const std::string table = tagged(pointer_field(header, node_field::child_table),
                                     chunk_prefix + count * child_entry_bytes, "SNTb");
    std::vector<Index> children(count);
    for (Index i = 0; i < count; ++i) {
      children[i] = pointer_field(table, chunk_prefix + i * child_entry_bytes + name_bytes);
    }
    return children;
  }

  void read_node(Node& node, Index offset, int depth) {
    std::vector<Index> children;
    try {
      children = read_header(node, offset, depth);
    } catch (const Error& error) {
      rethrow_at(node.path(), error);
    }
    for (const Index child : children) read_node(node.add({}), child, depth + 1);
  }

  FilePtr file_;
  Index size_;
  Reporter& report_;
  mutable PageCache cache_;
  std::vector<bool> visited_;  ///< by offset, in steps of a header's length
  bool large_ = false;
  char link_separator_ = '>';
  std::endian order_ = std::endian::little;

  std::vector<std::string> unwritten_;
  Index zeros_ = 0;
};

}  // namespace

bool is_adf(const File& file) {
  return file.head(file_field::signature + std::ssize(signature)).ends_with(signature);
}

StoredTree read(const FilePtr& file, Reporter& report) { return Reader(file, report).read(); }

}  // namespace cgnskit::adf
