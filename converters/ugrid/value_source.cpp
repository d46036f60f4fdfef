#include "cgnskit/converters/ugrid/value_source.hpp"

#include <algorithm>

#include "cgnskit/io/fortran_records.hpp"
#include "cgnskit/io/input.hpp"
#include "cgnskit/io/scanner.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/fresh_memory.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit::ugrid {

ValueSource::ValueSource(FilePtr file, const Form& form, Reporter* progress)
    : file_(std::move(file)), form_(form) {
  counts_.fill(-1);
  if (form.is_text()) {
    text_.emplace(file_, 0, NumberSyntax::fortran, progress);
    for (Index& count : counts_) {
      const double value = text_->at_end() ? -1 : text_->real();
      count = value >= 0 && value < 0x1p40 && value == std::trunc(value) ? static_cast<Index>(value)
                                                                         : -1;
    }
    return;
  }
  payload_ = {{0, file_->size()}};
  if (form.has_records) {
    const RecordLayout layout = scan_records(*file_, form.order, 4);
    payload_ =
        layout.lengths.empty() || layout.lengths[0] != 28 ? std::vector<Extent>() : layout.payload;
  }
  for (const Extent& extent : payload_) bytes_ += extent.bytes;
  if (bytes_ >= 7 * size_of(form.integer))
    take(form.integer, 7, "the header").read(0, std::span<Index>(counts_));
}

Index ValueSource::needed() const {
  if (std::ranges::min(counts_) < 0 || std::ranges::max(counts_) > Index{1} << 40 || counts_[0] < 3)
    return -1;
  Index integers = 7 + counts_[1] + counts_[2];
  for (std::size_t list = 0; list < list_types.size(); ++list)
    integers += counts_[list + 1] * info_of(list_types[list]).nodes;
  if (integers == 7) return -1;
  return form_.is_text() ? integers + 3 * counts_[0]
                         : integers * size_of(form_.integer) + 3 * counts_[0] * size_of(form_.real);
}

std::unique_ptr<ValueSource> ValueSource::open(const Input& input, bool must_fit,
                                               Reporter* progress) {
  if (looks_like_text(input.file->head(4096))) {
    auto source = std::make_unique<ValueSource>(input.file, forms()[0], progress);
    if (source->needed() < 0) return nullptr;
    // Plot3D may start with seven whole numbers too, so unless several are 0 the length must fit.
    const std::string head = input.file->head(400);
    const bool stands_alone = split_words(split(std::string(trim(head)), '\n')[0]).size() == 7;
    if (must_fit && !stands_alone) return nullptr;
    if (!must_fit || (source->counts_[0] > 3 && std::ranges::count(source->counts_, 0) > 2 &&
                      head.find('.') > head.find('\n')))
      return source;
    Index values = 7;
    for (ValueSource counter(input.file, forms()[0], nullptr); !counter.text_.value().at_end();)
      values += std::ssize(counter.text_.value().take(1 << 20));
    return values == source->needed() || values == source->needed() + 1 ? std::move(source)
                                                                        : nullptr;
  }
  std::unique_ptr<ValueSource> best;
  std::tuple<bool, bool, bool, Index> best_merit;
  for (const Form& form : std::span(forms()).subspan(1)) {
    auto source = std::make_unique<ValueSource>(input.file, form, nullptr);
    const Index needed = source->needed();
    if (needed < 0) continue;
    const Index spare = source->bytes_ - needed;
    // The vertices of the first elements lie behind the coordinates only if those have this width.
    const Index first = (7 * size_of(form.integer)) + 3 * source->counts_[0] * size_of(form.real);
    const Index sample = std::min<Index>({3, (source->bytes_ - first) / size_of(form.integer)});
    bool has_vertices = sample == 3;
    if (has_vertices) {
      const auto [low, high] = value_range(
          file_array(input.file, slice_extents(source->payload_, first, 3 * size_of(form.integer)),
                     form.integer, {3}, form.order));
      has_vertices = low >= 1 && high <= static_cast<double>(source->counts_[0]);
    }
    const std::tuple merit(has_vertices, spare == 0, &form == &form_for_name(input.path),
                           -std::abs(spare));
    if ((must_fit &&
         (!has_vertices || (spare != 0 && std::ranges::count(source->counts_, 0) == 0))) ||
        (best && merit <= best_merit))
      continue;
    best = std::move(source);
    best_merit = merit;
  }
  return best;
}

Index ValueSource::offset_in_file(Index position) const {
  return position < bytes_ ? slice_extents(payload_, position, 1)[0].offset : file_->size();
}

Array ValueSource::take(DataType type, Index count, std::string_view what) {
  if (count > (bytes_ - position_) / size_of(type)) {
    fail_at_offset(
        *file_, offset_in_file(position_),
        fmt::format("{} need {} bytes but {} are left; the file is cut short", what,
                    with_commas(count * size_of(type)), with_commas(bytes_ - position_)));
  }
  const Index start = std::exchange(position_, position_ + count * size_of(type));
  return file_array(file_, slice_extents(payload_, start, position_ - start), type, {count},
                    form_.order);
}

Array ValueSource::reals(Index count, std::string_view what) {
  if (!text_) return take(form_.real, count, what);
  if (count > file_->size())
    text_->fail(
        fmt::format("{} do not fit into the file; it is cut short or a count is wrong", what));
  Buffer<double> values(count);
  fault_in(values.data(), std::min(count, file_->size() / 2));
  for (double& value : values) value = text_->real();
  return Array::of(std::move(values));
}

Array ValueSource::integers(Index count, Index least, Index most, std::string_view what) {
  const auto misfit = [&](Index value) {
    return fmt::format("{} have the value {}, outside {} to {}", what, value, least, most);
  };
  if (text_) {
    if (count > file_->size())
      text_->fail(
          fmt::format("{} do not fit into the file; it is cut short or a count is wrong", what));
    const IndexVector values(count, most);
    values.visit([&](auto* unset) { fault_in(unset, std::min(count, file_->size() / 2)); });
    for (Index i = 0; i < count; ++i) {
      const Index value = text_->integer();
      if (value < least || value > most) text_->fail(misfit(value));
      values.set(i, value);
    }
    return values.to_array();
  }
  const Index start = position_;
  const IndexVector values = IndexVector::load(take(form_.integer, count, what));
  parallel_each(
      count,
      [&](Index i) {
        if (values[i] < least || values[i] > most)
          fail_at_offset(*file_, offset_in_file(start + i * size_of(form_.integer)),
                         misfit(values[i]));
      },
      1 << 18);
  return values.to_array();
}

std::vector<Index> ValueSource::rest() {
  if (!text_)
    return take(form_.integer, (bytes_ - position_) / size_of(form_.integer), "the trailer")
        .values<Index>();
  std::vector<Index> values;
  while (!text_->at_end() && std::abs(text_->peek()) < 0x1p31 &&
         text_->peek() == std::trunc(text_->peek()))
    values.push_back(text_->integer());
  if (text_->offset() < file_->size()) values.resize(values.size() + 2, -1);
  return values;
}

}  // namespace cgnskit::ugrid
