#include "cgnskit/io/output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <random>

#include "cgnskit/io/gzip.hpp"
#include "cgnskit/tree/fail.hpp"

namespace cgnskit {
namespace {

namespace fs = std::filesystem;

/// Where writing to `path` leads, or nothing if that is not a file that a rename can replace.
std::optional<fs::path> replaceable_target(const std::string& path) {
  if (path == "-") return std::nullopt;
  std::error_code error;
  fs::path target = path;
  for (int hops = 0; fs::is_symlink(target, error); ++hops) {
    const fs::path folder = fs::canonical(fs::absolute(target).parent_path(), error);
    if (hops == 40 || folder.string().starts_with("/proc/")) return std::nullopt;  // /dev/stdout
    target = folder / fs::read_symlink(target, error);
  }
  if (fs::is_directory(target, error)) throw Error(path, "is a folder; name a file");
  if (fs::exists(target, error) && !fs::is_regular_file(target, error)) return std::nullopt;
  return target;
}

bool is_input(const struct stat& file, const Reporter& report) {
  return std::ranges::any_of(report.inputs(), [&](const std::string& path) {
    struct stat input {};
    const int status = path == "-" ? fstat(STDIN_FILENO, &input) : stat(path.c_str(), &input);
    return status == 0 && input.st_dev == file.st_dev && input.st_ino == file.st_ino;
  });
}

}  // namespace

class Outputs::Pending {
 public:
  Pending(const std::string& path, Reporter& report)
      : path_(path),
        name_(path == "-" ? "standard output" : path),
        target_(replaceable_target(path).value_or("")),
        report_(report) {
    if (!target_.empty() && access(target_.c_str(), W_OK) != 0 && errno != ENOENT) {
      fail_with_errno(name_, "write");
    }
    staged_ = target_.empty() ? File::temporary(name_) : create_beside_target();
    if (without_gz(path) != path) plain_ = File::temporary(name_);
  }
  ~Pending() {
    if (!temporary_.empty()) unlink(temporary_.c_str());
    forget_temporary();
  }
  Pending(const Pending&) = delete;
  Pending& operator=(const Pending&) = delete;

  const File& file() const { return plain_ ? *plain_ : *staged_; }
  bool is_stream() const { return target_.empty(); }

  void finish() {
    if (plain_) gzip(*std::exchange(plain_, nullptr), *staged_);
    if (is_stream() || !staged_) return;
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
      // Both are courtesies, which some users and file systems cannot extend.
      [[maybe_unused]] const int owned = fchown(staged_->descriptor(), old.st_uid, old.st_gid);
      fchmod(staged_->descriptor(), old.st_mode & 0777);
      if (is_input(old, report_)) staged_->sync();
    }
    if (temporary_.empty()) {
      const std::string self = fmt::format("/proc/self/fd/{}", staged_->descriptor());
      if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, choose_temporary(), AT_SYMLINK_FOLLOW) != 0) {
        fail_with_errno(name_, "write");
      }
    }
    std::exchange(staged_, nullptr)->close();
  }

  void commit() {
    if (is_stream()) return send();
    if (rename(temporary_.c_str(), target_.c_str()) != 0) fail_with_errno(name_, "replace");
    forget_temporary();
  }

 private:
  std::shared_ptr<File> create_beside_target() {
    const fs::path folder = target_.has_parent_path() ? target_.parent_path() : ".";
    int descriptor = access("/proc/self/fd", F_OK) == 0
                         ? ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666)
                         : -1;
    if (descriptor < 0) {  // network file systems have no nameless files
      descriptor = ::open(choose_temporary(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
    }
    if (descriptor < 0) {
      const int cause = errno;
      forget_temporary();
      errno = cause;
      fail_with_errno(name_, fmt::format("create a file in the folder {}", folder.string()));
    }
    return std::make_shared<File>(descriptor, name_);
  }

  const char* choose_temporary() {
    std::random_device random;
    temporary_ = target_.parent_path() / fmt::format(".cgnskit-{:08x}{:08x}", random(), random());
    report_.track_temporary(temporary_, true);
    return temporary_.c_str();
  }

  void forget_temporary() {
    if (!temporary_.empty()) report_.track_temporary(std::exchange(temporary_, ""), false);
  }

  void send() const {
    const int descriptor =
        path_ == "-" ? dup(STDOUT_FILENO) : ::open(path_.c_str(), O_WRONLY | O_TRUNC | O_CLOEXEC);
    if (descriptor < 0) fail_with_errno(name_, "open");
    File stream(descriptor, name_);
    Buffer<char> bytes(1 << 19);
    Index offset = 0;
    while (const Index count = staged_->read_some(offset, std::ssize(bytes), bytes.data())) {
      stream.append({bytes.data(), static_cast<std::size_t>(count)});
      offset += count;
    }
    stream.close();
  }

  std::string path_;
  std::string name_;
  fs::path target_;  ///< empty for a stream
  Reporter& report_;
  std::string temporary_;  ///< the staged file's name, while it has one
  std::shared_ptr<File> staged_;
  std::shared_ptr<File> plain_;  ///< what is still to be packed
};

Outputs::Outputs(Reporter& report) : report_(report) {}

Outputs::~Outputs() {
  pending_.clear();
  for (auto folder = new_folders_.rbegin(); folder != new_folders_.rend(); ++folder) {
    rmdir(folder->c_str());
  }
}

const File& Outputs::open(const std::string& path) {
  if (paths_.contains(path)) {
    fail_usage("two outputs would both go to {}", path == "-" ? "standard output" : path);
  }
  finish();
  const File& file = pending_.emplace_back(path, report_).file();
  paths_.insert(path);
  return file;
}

void Outputs::make_folder(const std::string& path) {
  fs::path folder;
  for (const fs::path& step : fs::path(path)) {
    folder /= step;
    if (mkdir(folder.c_str(), 0777) == 0) {
      new_folders_.push_back(folder);
    } else if (errno != EEXIST) {
      fail_with_errno(folder, "make the folder");
    }
  }
}

void Outputs::finish() {
  if (!pending_.empty()) pending_.back().finish();
}

void Outputs::commit() {
  finish();
  for (const bool streams : {true, false}) {  // a stream can still fail; a rename hardly
    for (Pending& output : pending_) {
      if (output.is_stream() == streams) output.commit();
    }
  }
  for (const std::string& path : stale_) {
    if (unlink(path.c_str()) != 0 && errno != ENOENT) fail_with_errno(path, "remove");
  }
  pending_.clear();
  new_folders_.clear();
  stale_.clear();
}

std::string without_gz(const std::string& path) {
  return path.ends_with(".gz") ? path.substr(0, path.size() - 3) : path;
}

}  // namespace cgnskit
