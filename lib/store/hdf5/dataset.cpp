#include "cgnskit/store/hdf5/dataset.hpp"

#include <algorithm>

#include "cgnskit/io/file_array.hpp"
#include "cgnskit/store/store.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/limits.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::hdf5 {
namespace {

/// Selects the values [first, end) of a dataset in storage order, as a union of boxes.
void select_run(hid_t space, const Extents& extents, hsize_t first, hsize_t end) {
  check(H5Sselect_none(space));
  const std::size_t rank = extents.size();
  while (first < end) {
    std::size_t axis = rank - 1;
    hsize_t stride = 1;
    while (axis > 0 && first % (stride * extents[axis]) == 0 &&
           stride * extents[axis] <= end - first) {
      stride *= extents[axis--];
    }
    Extents start(rank);
    Extents count = extents;
    hsize_t rest = first;
    for (std::size_t i = rank; i-- > 0; rest /= extents[i]) start[i] = rest % extents[i];
    std::fill_n(count.begin(), axis, 1);
    count[axis] = std::min(extents[axis] - start[axis], (end - first) / stride);
    check(H5Sselect_hyperslab(space, H5S_SELECT_OR, start.data(), nullptr, count.data(), nullptr));
    first += count[axis] * stride;
  }
}

void require_own_data(hid_t properties) {
  if (H5Pget_layout(properties) == H5D_VIRTUAL || check(H5Pget_external_count(properties)) > 0) {
    fail("takes its data from other files (HDF5 external or virtual storage), which is refused");
  }
  for (int i = 0; i < check(H5Pget_nfilters(properties)); ++i) {
    const H5Z_filter_t filter =
        H5Pget_filter2(properties, i, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
    if (filter > H5Z_FILTER_SCALEOFFSET) {
      fail(
          "needs the plugin for HDF5 filter {}, and plugins are not loaded; unpack the file with "
          "'h5repack -f NONE'",
          filter);
    }
  }
}

/// The bytes of the chunks that one pass in storage order needs at a time.
std::size_t chunk_row_bytes(hid_t properties, const Extents& extents, Index bytes) {
  if (H5Pget_layout(properties) != H5D_CHUNKED) return 0;
  Extents chunk(extents.size());
  check(H5Pget_chunk(properties, static_cast<int>(chunk.size()), chunk.data()));
  return bytes / extents[0] * std::min(chunk[0], extents[0]);
}

}  // namespace

struct DatasetReader::Stored {
  std::string path;
  Extents extents;
  std::shared_ptr<Handle> memory_type;
  std::size_t cache_bytes;
};

DatasetReader::DatasetReader(FilePtr file)
    : file_(std::move(file)),
      file_size_(file_->size()),
      expansion_left_(limits::free_expansion + limits::hdf5_expansion * file_size_),
      open_(*file_, OpenFile::Mode::read),
      reversed_(check(H5Lexists(open_.id(), " version", H5P_DEFAULT)) == 0) {}

hid_t DatasetReader::memory_type(DataType type) {
  Handle& known = memory_types_[static_cast<int>(type)];
  if (known < 0) known = native_type(type);
  return known;
}

Array DatasetReader::array(hid_t group, const std::string& group_path, const char* name,
                           DataType type) {
  const Handle dataset(H5Dopen2(group, name, H5P_DEFAULT));
  const Handle properties(H5Dget_create_plist(dataset));
  require_own_data(properties);
  const Handle space(H5Dget_space(dataset));
  const Handle stored_type(H5Dget_type(dataset));
  Extents extents(check(H5Sget_simple_extent_ndims(space)));
  check(H5Sget_simple_extent_dims(space, extents.data(), nullptr));
  Shape shape(extents.begin(), extents.end());
  if (reversed_) std::ranges::reverse(shape);

  // Characters pass unconverted, whether they are stored signed, unsigned or as strings.
  const auto stored_size = static_cast<Index>(H5Tget_size(stored_type));
  const bool is_string = H5Tget_class(stored_type) == H5T_STRING;
  if (is_string && (type != DataType::C1 || H5Tis_variable_str(stored_type) != 0)) {
    fail("holds HDF5 strings, which the CGNS mapping does not use");
  }
  const bool as_stored = is_string || (size_of(type) == 1 && stored_size == 1);
  const bool has_long_strings = is_string && stored_size > 1;
  if (has_long_strings) shape.insert(shape.begin(), stored_size);
  if (shape.empty() && H5Sget_simple_extent_type(space) == H5S_SCALAR) shape = {1};
  const Index bytes = count_of(shape) * size_of(type);
  if (bytes == 0) return {type, shape, nullptr};
  if ((expansion_left_ -= bytes) < 0) {
    fail("its {} bytes are over {} times the file's size, which is the limit", with_commas(bytes),
         limits::hdf5_expansion);
  }

  const hid_t wanted = as_stored ? stored_type : memory_type(type);
  if (bytes <= small_array_bytes || has_long_strings) {
    return Array::filled_now(type, shape, [&](void* values) {
      std::memset(values, 0, bytes);  // HDF5 skips what was never written
      check(H5Dread(dataset, wanted, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
    });
  }
  const haddr_t offset = H5Dget_offset(dataset);
  if (H5Pget_layout(properties) == H5D_CONTIGUOUS && H5Dget_storage_size(dataset) > 0 &&
      offset != HADDR_UNDEF && H5Tequal(stored_type, wanted) > 0) {
    return file_array(file_, {{static_cast<Index>(offset), bytes}}, type, shape);
  }
  const Stored stored{group_path + "/" + name, extents, std::make_shared<Handle>(H5Tcopy(wanted)),
                      chunk_row_bytes(properties, extents, bytes)};
  return Array::generate(
      type, shape, [self = shared_from_this(), stored, type](Index first, Index count, void* out) {
        std::memset(out, 0, count * size_of(type));
        try {
          self->read(stored, first, count, out);
        } catch (const Error& error) {
          throw Error(self->file_->name(), fmt::format("{}: {}", stored.path, error.what()));
        }
      });
}

void DatasetReader::read(const Stored& stored, Index first, Index count, void* out) {
  const Access access;
  auto open = std::ranges::find(recent_, stored.path, &std::pair<std::string, Handle>::first);
  if (open == recent_.end()) {
    constexpr std::size_t most_open = 6;
    constexpr std::size_t hash_slots = 10007;
    if (recent_.size() == most_open) recent_.pop_back();
    const Handle properties(H5Pcreate(H5P_DATASET_ACCESS));
    check(H5Pset_chunk_cache(properties, hash_slots, 2 * stored.cache_bytes + (4 << 20), 0));
    recent_.emplace_front(stored.path, H5Dopen2(open_.id(), stored.path.c_str(), properties));
    open = recent_.begin();
  }
  const Handle space(H5Dget_space(open->second));
  select_run(space, stored.extents, first, first + count);
  const hsize_t length = count;
  const Handle memory(H5Screate_simple(1, &length, nullptr));
  check(H5Dread(open->second, *stored.memory_type, memory, space, H5P_DEFAULT, out));
}

}  // namespace cgnskit::hdf5
