#include <algorithm>
#include <array>
#include <map>

#include "cgnskit/io/file_array.hpp"
#include "cgnskit/io/gzip.hpp"
#include "cgnskit/store/hdf5/hdf5.hpp"
#include "cgnskit/store/hdf5/open_file.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/parallel.hpp"

namespace cgnskit::hdf5 {
namespace {

constexpr std::size_t longest_name = 32;

Extents extents_of(const Array& array) { return {array.shape().rbegin(), array.shape().rend()}; }

/// Chunks of about a megabyte, each of which is one run of the array.
struct Chunking {
  Extents extents;
  Extents chunk;
  std::size_t axis;     ///< the one along which a chunk is neither thin nor whole
  hsize_t stride = 1;   ///< values in one step along it
  hsize_t per_row = 1;  ///< chunks along it

  explicit Chunking(const Array& array)
      : extents(extents_of(array)), chunk(extents), axis(extents.size() - 1) {
    const hsize_t most = (1 << 20) / size_of(array.type());
    while (axis > 0 && stride * extents[axis] <= most) stride *= extents[axis--];
    std::fill_n(chunk.begin(), axis, 1);
    chunk[axis] = std::min(extents[axis], most / stride);
    per_row = (extents[axis] + chunk[axis] - 1) / chunk[axis];
  }

  Extents start_of(hsize_t number) const {
    Extents start(extents.size());
    start[axis] = number % per_row * chunk[axis];
    number /= per_row;
    for (std::size_t i = axis; i-- > 0; number /= extents[i]) start[i] = number % extents[i];
    return start;
  }
};

/// Does what HDF5's shuffle and deflate filters do, so that chunks can be packed in parallel.
void pack_chunk(const Node& node, const Chunking& chunking, hsize_t number, Buffer<char>& packed) {
  const hsize_t along = chunking.start_of(number)[chunking.axis];
  const hsize_t extent = chunking.extents[chunking.axis];
  const auto first =
      static_cast<Index>((number / chunking.per_row * extent + along) * chunking.stride);
  const auto count =
      static_cast<Index>(std::min(chunking.chunk[chunking.axis], extent - along) * chunking.stride);
  const auto full = static_cast<Index>(chunking.chunk[chunking.axis] * chunking.stride);
  const Index width = size_of(node.data.type());
  Buffer<char> values(count * width);
  read_slab(node.data, first, count, values.data(), &node);
  std::vector<char> shuffled(full * width);
  for (Index i = 0; i < count; ++i) {
    for (Index byte = 0; byte < width; ++byte) shuffled[byte * full + i] = values[i * width + byte];
  }
  deflate_bytes(shuffled, Wrapper::zlib, packed);
}

Handle dataset_properties(H5D_layout_t layout) {
  Handle properties(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_layout(properties, layout));
  check(H5Pset_obj_track_times(properties, false));
  check(H5Pset_dset_no_attrs_hint(properties, true));
  check(H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER));
  if (layout != H5D_CHUNKED) check(H5Pset_alloc_time(properties, H5D_ALLOC_TIME_EARLY));
  return properties;
}

Handle string_type(std::size_t length) {
  Handle type(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(type, length + 1));
  return type;
}

/// Writes the structure and the small arrays, and leaves room for the bulk arrays. Arrays are
/// read without holding `Access`, since reading one may need it on other threads.
class Writer {
 public:
  Writer(const File& file, bool compress, Reporter& report)
      : file_(file), compress_(compress), report_(report), open_(file, OpenFile::Mode::create) {
    const Access access;
    const hsize_t one = 1;
    scalar_ = Handle(H5Screate(H5S_SCALAR));
    single_ = Handle(H5Screate_simple(1, &one, nullptr));
    name_type_ = string_type(longest_name);
    type_type_ = string_type(2);

    compact_ = dataset_properties(H5D_COMPACT);
    contiguous_ = dataset_properties(H5D_CONTIGUOUS);
    for (std::size_t i = 0; i < types_.size(); ++i)
      types_[i] = native_type(static_cast<DataType>(i));
  }

  void write(const Node& root) {
    walk(root, [&](const Node&) { ++node_count_; });
    {
      const Handle group = write_root();
      for (const Node& child : root.children()) write_node(child, group);
    }
    open_.close();
    write_arrays(file_, bulk_, report_);
  }

 private:
  Handle write_root() {
    const Access access;
    Handle group(H5Gopen2(open_.id(), "/", H5P_DEFAULT));
    write_attributes(group, "HDF5 MotherNode", "Root Node of HDF5 File", "MT");
    write_text(group, " format",
               std::endian::native == std::endian::big ? "IEEE_BIG_32" : "IEEE_LITTLE_32");
    std::string version =
        fmt::format("HDF5 Version {}.{}.{}", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
    version.resize(longest_name);
    write_text(group, " hdf5version", version);
    return group;
  }

  static void write_attribute(hid_t group, const char* name, hid_t type, hid_t space,
                              const void* value) {
    Handle attribute(H5Acreate2(group, name, type, space, H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, type, value));
    attribute.close();
  }

  void write_attributes(hid_t group, std::string name, std::string label, std::string_view type) {
    name.resize(longest_name);
    label.resize(longest_name);
    write_attribute(group, "name", name_type_, scalar_, name.c_str());
    write_attribute(group, "label", name_type_, scalar_, label.c_str());
    write_attribute(group, "type", type_type_, scalar_, std::string(type).c_str());
  }

  Handle create_dataset(hid_t group, const char* name, const Array& array, hid_t properties) {
    const Access access;
    const Extents extents = extents_of(array);
    const Handle space(H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
    return Handle(H5Dcreate2(group, name, types_[static_cast<int>(array.type())], space,
                             H5P_DEFAULT, properties, H5P_DEFAULT));
  }

  void write_small(hid_t group, const char* name, const Array& array, const void* values) {
    const Access access;
    Handle dataset = create_dataset(group, name, array, array.empty() ? contiguous_ : compact_);
    if (!array.empty()) {
      check(H5Dwrite(dataset, types_[static_cast<int>(array.type())], H5S_ALL, H5S_ALL, H5P_DEFAULT,
                     values));
    }
    dataset.close();
  }

  void write_text(hid_t group, const char* name, const std::string& text) {
    write_small(group, name, Array::of_text(text + '\0'), text.c_str());
  }

  void write_link(hid_t group, const Link& link) {
    const Access access;
    const std::string path = link.path.starts_with('/') ? link.path : "/" + link.path;
    write_text(group, " path", link.path);
    if (link.file.empty()) {
      check(H5Lcreate_soft(path.c_str(), group, " link", H5P_DEFAULT, H5P_DEFAULT));
      return;
    }
    write_text(group, " file", link.file);
    check(H5Lcreate_external(link.file.c_str(), path.c_str(), group, " link", H5P_DEFAULT,
                             H5P_DEFAULT));
  }

  void write_compressed(hid_t group, const Node& node) {
    const Chunking chunking(node.data);
    Handle dataset;
    {
      const Access access;
      const Handle properties = dataset_properties(H5D_CHUNKED);
      check(
          H5Pset_chunk(properties, static_cast<int>(chunking.chunk.size()), chunking.chunk.data()));
      check(H5Pset_shuffle(properties));
      check(H5Pset_deflate(properties, 4));
      dataset = create_dataset(group, " data", node.data, properties);
    }
    const hsize_t rows = node.data.size() / (chunking.extents[chunking.axis] * chunking.stride);
    parallel_pipeline(
        static_cast<Index>(rows * chunking.per_row),
        [&](Index number, Buffer<char>& packed) { pack_chunk(node, chunking, number, packed); },
        [&](Index number, Buffer<char>& packed) {
          const Access access;
          check(H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, chunking.start_of(number).data(),
                               packed.size(), packed.data()));
          open_.rethrow_failure();
        });
    const Access access;
    dataset.close();
  }

  void write_data(hid_t group, const Node& node) {
    const Array& data = node.data;
    if (data.shape().empty()) return;
    if (data.bytes() <= small_array_bytes) {
      Buffer<char> values(data.bytes());
      read_slab(data, 0, data.size(), values.data(), &node);
      write_small(group, " data", data, values.data());
    } else if (compress_) {
      write_compressed(group, node);
    } else {
      const Access access;
      Handle dataset = create_dataset(group, " data", data, contiguous_);
      bulk_.push_back({data, static_cast<Index>(H5Dget_offset(dataset)), &node});
      dataset.close();
    }
  }

  /// Makes the group's header as large as it will get, since growing it costs a third of the time.
  hid_t properties_for(const Node& node) {
    constexpr unsigned most_links_in_header = 32;
    constexpr std::size_t attribute_bytes = 232;
    constexpr std::size_t link_bytes = 23;  // and its name
    std::size_t bytes = node.data.shape().empty() ? 0 : link_bytes + std::strlen(" data");
    for (const Node& child : node.children()) bytes += link_bytes + child.name.size();
    if (std::ranges::distance(node.children()) > most_links_in_header) bytes = 0;
    Handle& properties = group_properties_[bytes];
    if (properties < 0) {
      properties = ordered_group_properties(H5P_GROUP_CREATE);
      check(H5Pset_link_phase_change(properties, most_links_in_header, most_links_in_header / 2));
      const auto name_length = static_cast<unsigned>(attribute_bytes + bytes - link_bytes);
      check(H5Pset_est_link_info(properties, 1, name_length));
    }
    return properties;
  }

  Handle create_group(const Node& node, hid_t parent) {
    if (node.name.size() > longest_name || node.label.size() > longest_name) {
      fail("its name or label is over the standard's {} bytes", longest_name);
    }
    if (node.name.empty() || node.name == "." || node.name[0] == ' ' ||
        node.name.find('/') != std::string::npos) {
      fail("'{}' cannot be the name of a node in HDF5", node.name);
    }
    const Access access;
    Handle group(
        H5Gcreate2(parent, node.name.c_str(), H5P_DEFAULT, properties_for(node), H5P_DEFAULT));
    write_attributes(group, node.name, node.link ? "" : node.label,
                     node.link ? "LK" : name_of(node.data.type()));
    const std::int32_t children_are_ordered = 1;
    write_attribute(group, "flags", H5T_NATIVE_INT32, single_, &children_are_ordered);
    return group;
  }

  void write_node(const Node& node, hid_t parent) {
    Handle group;
    try {
      group = create_group(node, parent);
      if (node.link) return write_link(group, *node.link);
      write_data(group, node);
      open_.rethrow_failure();
    } catch (const Error& error) {
      open_.rethrow_failure();
      rethrow_at(node.path(), error);
    }
    report_.progress("writing", ++nodes_written_ / node_count_);
    for (const Node& child : node.children()) write_node(child, group);
  }

  const File& file_;
  bool compress_;
  Reporter& report_;
  OpenFile open_;
  Handle scalar_, single_, name_type_, type_type_, compact_, contiguous_;
  std::map<std::size_t, Handle> group_properties_;  ///< by the bytes of a group's links
  std::array<Handle, 11> types_;
  std::vector<Placement> bulk_;
  double node_count_ = 0;
  double nodes_written_ = 0;
};

}  // namespace

void write(const Node& root, const File& file, bool compress, Reporter& report) {
  Writer(file, compress, report).write(root);
}

}  // namespace cgnskit::hdf5
