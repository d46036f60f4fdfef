#include "cgnskit/io/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "cgnskit/tree/buffer.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {

void fail_with_errno(const std::string& file, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(file, fmt::format("cannot {}: {}", action, cause));
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::shared_ptr<File> File::temporary(std::string name) {
  const char* setting = std::getenv("TMPDIR");
  const std::string folder = setting != nullptr && *setting != '\0' ? setting : "/tmp";
  int descriptor = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  if (descriptor < 0) {
    std::string path = folder + "/cgnskit-XXXXXX";
    descriptor = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor < 0) {
      cgnskit::fail_with_errno(name, fmt::format("make a temporary file in {} (TMPDIR)", folder));
    }
    unlink(path.c_str());
  }
  return std::make_shared<File>(descriptor, std::move(name));
}

void File::fail_with_errno(std::string_view action) const {
  cgnskit::fail_with_errno(name_, action);
}

Index File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail_with_errno("read");
  return status.st_size;
}

Index File::read_some(Index offset, Index count, void* out) const {
  Index done = 0;
  while (done < count) {
    const auto got =
        pread(descriptor_, static_cast<char*>(out) + done, count - done, offset + done);
    if (got == 0) break;
    if (got < 0 && errno != EINTR) fail_with_errno("read");
    if (got > 0) done += got;
  }
  return done;
}

void File::read(Index offset, Index count, void* out) const {
  if (offset < 0 || read_some(offset, count, out) < count) {
    throw Error(name_, fmt::format("offset {}: {} needed, but the file has {}; it is cut short",
                                   with_commas(offset), counted(count, "byte is", "bytes are"),
                                   with_commas(size())));
  }
}

void File::read_padded(Index offset, Index count, char* out) const {
  std::fill(out + read_some(offset, count, out), out + count, 0);
}

std::string File::head(Index count) const {
  std::string bytes(count, '\0');
  bytes.resize(read_some(0, count, bytes.data()));
  return bytes;
}

void File::write(Index offset, Index count, const void* bytes) const {
  for (Index done = 0; done < count;) {
    const auto put =
        pwrite(descriptor_, static_cast<const char*>(bytes) + done, count - done, offset + done);
    if (put < 0 && errno != EINTR) fail_with_errno("write");
    if (put > 0) done += put;
  }
}

void File::append(std::string_view bytes) const {
  while (!bytes.empty()) {
    const auto put = ::write(descriptor_, bytes.data(), bytes.size());
    if (put < 0 && errno != EINTR) fail_with_errno("write");
    if (put > 0) bytes.remove_prefix(put);
  }
}

void File::copy_in(Index offset, const File& from, Index from_offset, Index count) const {
  while (count > 0) {
    const auto copied =
        copy_file_range(from.descriptor_, &from_offset, descriptor_, &offset, count, 0);
    if (copied <= 0) break;  // reading and writing either works or names the cause
    count -= copied;
  }
  Buffer<char> bytes(std::min(count, Index{1} << 19));
  for (Index done = 0; done < count; done += std::ssize(bytes)) {
    const Index length = std::min(std::ssize(bytes), count - done);
    from.read(from_offset + done, length, bytes.data());
    write(offset + done, length, bytes.data());
  }
}

void File::resize(Index size) const {
  if (size > 0 && fallocate(descriptor_, 0, 0, size) != 0 && (errno == ENOSPC || errno == EDQUOT)) {
    fail_with_errno("write");
  }
  if (ftruncate(descriptor_, size) != 0) fail_with_errno("write");
}

void File::sync() const {
  if (fsync(descriptor_) != 0) fail_with_errno("write");
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0) fail_with_errno("write");
}

}  // namespace cgnskit
