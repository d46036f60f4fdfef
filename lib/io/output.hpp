#pragma once

#include <list>
#include <set>

#include "cgnskit/io/file.hpp"
#include "cgnskit/tree/reporter.hpp"

namespace cgnskit {

/// A set of outputs that appear whole and together, or not at all.
///
/// Each is written to a file without a name beside its target, which leaves nothing behind even
/// after SIGKILL, and is renamed over the target by `commit`. A symbolic link's target is what gets
/// replaced. Standard output ("-"), devices and FIFOs receive the finished bytes at `commit`.
/// A name that ends in .gz is packed.
class Outputs {
 public:
  explicit Outputs(Reporter& report);
  ~Outputs();
  Outputs(const Outputs&) = delete;
  Outputs& operator=(const Outputs&) = delete;

  /// Starts an output and completes the one before it, so that only one is open at a time. The
  /// result is an empty, seekable file.
  const File& open(const std::string& path);
  /// Makes a folder and its parents, which are removed again unless `commit` is reached.
  void make_folder(const std::string& path);
  /// Has `commit` remove a file that would contradict the outputs.
  void remove_on_commit(const std::string& path) { stale_.push_back(path); }
  /// Completes the last output without replacing anything yet.
  void finish();
  void commit();

  const std::set<std::string>& paths() const { return paths_; }

 private:
  class Pending;
  Reporter& report_;
  std::list<Pending> pending_;
  std::set<std::string> paths_;
  std::vector<std::string> new_folders_;
  std::vector<std::string> stale_;
};

/// `path` without a final ".gz".
std::string without_gz(const std::string& path);

}  // namespace cgnskit
