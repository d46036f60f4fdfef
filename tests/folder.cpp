#include "folder.hpp"

#include <cstdlib>
#include <fstream>

namespace cgnskit {

Folder::Folder() {
  std::string pattern = std::filesystem::temp_directory_path() / "cgnskit-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) std::abort();
  path_ = pattern;
}

Folder::~Folder() { std::filesystem::remove_all(path_); }

std::string Folder::add(const std::string& name, std::string_view bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return path_ / name;
}

std::string Folder::find(const std::string& name) const {
  return exists(path_ / name) ? path_ / name : "";
}

}  // namespace cgnskit
