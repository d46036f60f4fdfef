// Takes its input for a file of any format. If that can be read, a mesh operation runs on it.
#include "cgnskit/converters/formats.hpp"
#include "cgnskit/tree/error.hpp"
#include "folder.hpp"
#include "operations.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const cgnskit::Folder folder;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (bytes.find("\x89HDF") != std::string_view::npos) return -1;  // the HDF5 library's to parse
  try {
    cgnskit::Reporter report;
    cgnskit::operate(cgnskit::read_mesh(folder.add("input", bytes), report),
                     cgnskit::choice_by(bytes));
  } catch (const cgnskit::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
