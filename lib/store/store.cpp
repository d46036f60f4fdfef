#include "cgnskit/store/store.hpp"

#include "cgnskit/store/adf/adf.hpp"
#include "cgnskit/store/hdf5/hdf5.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {

std::optional<Container> detect_container(const File& file) {
  if (adf::is_adf(file)) return Container::adf;
  if (hdf5::is_hdf5(file)) return Container::hdf5;
  return std::nullopt;
}

StoredTree read_tree(const FilePtr& file, Reporter& report) {
  const std::optional<Container> container = detect_container(*file);
  if (!container) throw Error(file->name(), "is not a CGNS file: it is neither HDF5 nor ADF");
  try {
    return container == Container::adf ? adf::read(file, report) : hdf5::read(file, report);
  } catch (const Error& error) {
    if (error.names_file()) throw;
    throw Error(file->name(), error.what());
  }
}

void write_tree(const Node& root, const File& file, Container container, bool compress,
                Reporter& report) {
  if (container == Container::hdf5) return hdf5::write(root, file, compress, report);
  if (compress) fail_usage("--compress needs the HDF5 container: ADF has no compression");
  adf::write(root, file, report);
}

}  // namespace cgnskit
