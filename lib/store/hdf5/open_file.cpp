#include "cgnskit/store/hdf5/open_file.hpp"

#if __has_include(<H5FDdevelop.h>)
#include <H5FDdevelop.h>
#endif

#include <algorithm>
#include <limits>

#include "cgnskit/io/page_cache.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit::hdf5 {
namespace {

struct DriverSettings {
  OpenFile::Target* target;
};

struct DriverFile {
  H5FD_t common;  ///< first, so that HDF5's pointer is also ours
  OpenFile::Target* target;
  haddr_t allocated_end;
  haddr_t file_end;
  /// HDF5 reads and writes each small header by itself.
  std::unique_ptr<PageCache> cache;
};

DriverFile& own(H5FD_t* file) { return *reinterpret_cast<DriverFile*>(file); }
const DriverFile& own(const H5FD_t* file) { return *reinterpret_cast<const DriverFile*>(file); }

/// Runs `work` unless the file has failed already. No exception may pass through HDF5.
template <class Work>
bool attempt(OpenFile::Target& target, const Work& work) {
  try {
    if (!target.failure) work(*target.file);
  } catch (...) {
    target.failure = std::current_exception();
  }
  return !target.failure;
}

H5FD_t* open_driver_file(const char* /*name*/, unsigned /*flags*/, hid_t access, haddr_t /*most*/) {
  OpenFile::Target* target = static_cast<const DriverSettings*>(H5Pget_driver_info(access))->target;
  DriverFile* opened = nullptr;
  attempt(*target, [&](const File& file) {
    auto cache = std::make_unique<PageCache>(file);
    opened = new DriverFile{{}, target, 0, static_cast<haddr_t>(file.size()), std::move(cache)};
  });
  return opened == nullptr ? nullptr : &opened->common;
}

herr_t read_bytes(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t address,
                  std::size_t size, void* out) {
  DriverFile& driver = own(file);
  const bool worked = attempt(*driver.target, [&](const File&) {
    const auto [offset, length] = std::pair(static_cast<Index>(address), static_cast<Index>(size));
    if (offset < 0) fail("an address is damaged");
    driver.cache->read(offset, length, static_cast<char*>(out));
  });
  return worked ? 0 : -1;
}

herr_t write_bytes(H5FD_t* file, H5FD_mem_t /*kind*/, hid_t /*transfer*/, haddr_t address,
                   std::size_t size, const void* bytes) {
  attempt(*own(file).target, [&](const File&) {
    own(file).cache->write(static_cast<Index>(address), static_cast<Index>(size),
                           static_cast<const char*>(bytes));
  });

  own(file).file_end = std::max<haddr_t>(own(file).file_end, address + size);
  return 0;
}

herr_t fit_file(H5FD_t* file, hid_t /*transfer*/, hbool_t /*closing*/) {
  DriverFile& driver = own(file);
  attempt(*driver.target, [&](const File& stored) {
    driver.cache->flush();
    stored.resize(static_cast<Index>(driver.allocated_end));
  });
  driver.file_end = driver.allocated_end;
  return 0;
}

Handle register_driver() {
  H5FD_class_t driver{};
#ifdef H5FD_CLASS_VERSION
  driver.version = H5FD_CLASS_VERSION;
  driver.value = 511;  // from the range that HDF5 leaves for private drivers
#endif
  driver.name = "cgnskit";
  driver.maxaddr = std::numeric_limits<Index>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(DriverSettings);
  driver.open = open_driver_file;
  driver.close = [](H5FD_t* file) -> herr_t {
    attempt(*own(file).target, [file](const File&) { own(file).cache->flush(); });
    delete &own(file);
    return 0;
  };
  driver.query = [](const H5FD_t*, unsigned long* features) -> herr_t {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA |
                H5FD_FEAT_DATA_SIEVE | H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
  };
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return own(file).allocated_end; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) -> herr_t {
    own(file).allocated_end = end;
    return 0;
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) { return own(file).file_end; };
  driver.read = read_bytes;
  driver.write = write_bytes;
  driver.truncate = fit_file;
  const H5FD_mem_t free_lists[] = H5FD_FLMAP_DICHOTOMY;
  std::ranges::copy(free_lists, driver.fl_map);
  return Handle(H5FDregister(&driver));
}

/// Each node is visited once, so a large metadata cache only costs: its entries take many times
/// their stated size in memory.
std::unique_ptr<H5AC_cache_config_t> small_cache(hid_t properties) {
  auto cache = std::make_unique<H5AC_cache_config_t>();
  cache->version = H5AC__CURR_CACHE_CONFIG_VERSION;
  check(H5Pget_mdc_config(properties, cache.get()));
  cache->set_initial_size = true;
  cache->initial_size = cache->min_size = cache->max_size = 128 << 10;
  cache->incr_mode = H5C_incr__off;
  cache->flash_incr_mode = H5C_flash_incr__off;
  cache->decr_mode = H5C_decr__off;
  return cache;
}

}  // namespace

Handle ordered_group_properties(hid_t property_class) {
  Handle properties(H5Pcreate(property_class));
  check(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  check(H5Pset_obj_track_times(properties, false));
  return properties;
}

OpenFile::OpenFile(const File& file, Mode mode) : target_{&file, {}} {
  const Access access;
  driver_ = register_driver();
  const Handle properties(H5Pcreate(H5P_FILE_ACCESS));
  const DriverSettings settings{&target_};
  check(H5Pset_driver(properties, driver_, &settings));
  check(H5Pset_mdc_config(properties, small_cache(properties).get()));
  if (mode == Mode::read) {
    handle_ = Handle(H5Fopen("input", H5F_ACC_RDONLY, properties));
    return;
  }
  check(H5Pset_libver_bounds(properties, H5F_LIBVER_V18, H5F_LIBVER_V18));
  // Bulk arrays start on a page, so that the kernel copies whole pages.
  check(H5Pset_alignment(properties, 1 << 20, 4096));
  const Handle creation = ordered_group_properties(H5P_FILE_CREATE);
  handle_ = Handle(H5Fcreate("output", H5F_ACC_TRUNC, creation, properties));
}

void OpenFile::rethrow_failure() const {
  if (target_.failure) std::rethrow_exception(target_.failure);
}

void OpenFile::close() {
  const Access access;
  handle_.close();
  rethrow_failure();
}

}  // namespace cgnskit::hdf5
