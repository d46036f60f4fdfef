#pragma once

#include <filesystem>
#include <string_view>

namespace cgnskit {

/// A temporary folder for the files of one run.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  /// Returns the path of the new file.
  std::string add(const std::string& name, std::string_view bytes) const;
  /// The path of a file, or "" if it has not been added.
  std::string find(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

}  // namespace cgnskit
