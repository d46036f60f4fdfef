#include "cgnskit/io/file_array.hpp"

#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/parallel.hpp"

namespace cgnskit {
namespace {

struct FileSource : ArraySource {
  FilePtr file;
  std::vector<Extent> extents;
  std::vector<Index> starts;  ///< the bytes before each extent
  DataType type = DataType::MT;
  std::endian order = std::endian::native;

  void read(Index first, Index count, void* out) const override {
    const Index skip = first * size_of(type);
    const Index bytes = count * size_of(type);
    const auto start = std::ranges::upper_bound(starts, skip) - starts.begin() - 1;
    char* next = static_cast<char*>(out);
    for (const Extent& part :
         slice_extents(std::span(extents).subspan(start), skip - starts[start], bytes)) {
      file->read(part.offset, part.bytes, next);
      next += part.bytes;
    }
    to_byte_order(out, count, type, order);
  }
};

template <class Word, class Swap>
void swap_words(void* words, Index count, const Swap& swap) {
  for (char* at = static_cast<char*>(words); count > 0; --count, at += sizeof(Word)) {
    Word word = 0;
    std::memcpy(&word, at, sizeof word);
    word = swap(word);
    std::memcpy(at, &word, sizeof word);
  }
}

}  // namespace

void swap_bytes(void* words, Index count, Index width) {
  if (width == 4)
    swap_words<std::uint32_t>(words, count, [](auto w) { return __builtin_bswap32(w); });
  if (width == 8)
    swap_words<std::uint64_t>(words, count, [](auto w) { return __builtin_bswap64(w); });
}

void to_byte_order(void* values, Index count, DataType type, std::endian order) {
  const Index parts = type >= DataType::X4 ? 2 : 1;
  if (order != std::endian::native) swap_bytes(values, parts * count, size_of(type) / parts);
}

std::vector<Extent> slice_extents(std::span<const Extent> extents, Index skip, Index bytes) {
  std::vector<Extent> parts;
  for (const Extent& extent : extents) {
    if (bytes == 0) break;
    if (skip < extent.bytes) {
      parts.push_back({extent.offset + skip, std::min(bytes, extent.bytes - skip)});
      bytes -= parts.back().bytes;
    }
    skip = std::max(Index{0}, skip - extent.bytes);
  }
  if (bytes > 0) fail("the stored data is {} bytes shorter than its size says", bytes);
  return parts;
}

Array file_array(FilePtr file, std::vector<Extent> extents, DataType type, Shape shape,
                 std::endian order) {
  const auto source = std::make_shared<FileSource>();
  source->extents = slice_extents(extents, 0, count_of(shape) * size_of(type));
  const Index file_size = file->size();
  Index start = 0;
  for (const Extent& extent : source->extents) {
    if (extent.offset < 0 || extent.offset > file_size - extent.bytes) {
      fail("{} bytes at offset {} lie beyond the end of the file; it is cut short", extent.bytes,
           extent.offset);
    }
    source->starts.push_back(std::exchange(start, start + extent.bytes));
  }
  source->file = std::move(file);
  source->type = type;
  source->order = order;
  return {type, std::move(shape), source};
}

void read_slab(const Array& array, Index first, Index count, void* out, const Node* owner) {
  try {
    array.read(first, count, array.type(), out);
  } catch (const Error& error) {
    rethrow_at(owner == nullptr ? "" : owner->path(), error);
  }
}

void write_arrays(const File& file, const std::vector<Placement>& placements, Reporter& report,
                  std::endian order) {
  struct Slab {
    const Placement* placement;
    Index first;
    Index count;
    const FileSource* stored;  ///< set if the bytes can go from file to file
    const char* memory;        ///< set if they can go straight from memory
  };
  std::vector<Slab> slabs;
  for (const Placement& placement : placements) {
    const Array& array = placement.array;
    if (array.empty()) continue;
    const auto* stored = dynamic_cast<const FileSource*>(array.source().get());
    if (stored != nullptr && (stored->order != order || stored->extents.size() > 1))
      stored = nullptr;
    const void* memory = order == std::endian::native ? array.source()->memory() : nullptr;
    // A write of megabytes makes the kernel claim huge pages, which a virtual machine is slow to
    // give.
    const Index slab_bytes = stored != nullptr ? 8 << 20 : 1 << 19;
    const Index step = slab_bytes / size_of(array.type());
    for (Index first = 0; first < array.size(); first += step) {
      slabs.push_back({&placement, first, std::min(step, array.size() - first), stored,
                       static_cast<const char*>(memory)});
    }
  }
  const auto produce = [&](Index i, Buffer<char>& bytes) {
    const Slab& slab = slabs[i];
    if (slab.stored != nullptr || slab.memory != nullptr) return;
    const Array& array = slab.placement->array;
    bytes.resize(slab.count * size_of(array.type()));
    read_slab(array, slab.first, slab.count, bytes.data(), slab.placement->owner);
    to_byte_order(bytes.data(), slab.count, array.type(), order);
  };
  const auto consume = [&](Index i, Buffer<char>& bytes) {
    const Slab& slab = slabs[i];
    const Index width = size_of(slab.placement->array.type());
    const Index skip = slab.first * width;
    const Index offset = slab.placement->offset + skip;
    if (slab.stored != nullptr) {
      file.copy_in(offset, *slab.stored->file, slab.stored->extents[0].offset + skip,
                   slab.count * width);
    } else {
      file.write(offset, slab.count * width,
                 slab.memory != nullptr ? slab.memory + skip : bytes.data());
    }
    report.progress("writing", static_cast<double>(i + 1) / static_cast<double>(slabs.size()));
  };
  parallel_pipeline(std::ssize(slabs), produce, consume);
}

}  // namespace cgnskit
