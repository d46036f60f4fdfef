#pragma once

#include <functional>
#include <memory>

#include "cgnskit/tree/array.hpp"
#include "cgnskit/tree/buffer.hpp"

namespace cgnskit {

/// Items in one piece of a parallel loop over elements or vertices.
inline constexpr Index default_grain = 1 << 14;

constexpr Index piece_count(Index count, Index grain) { return (count + grain - 1) / grain; }

/// Calls `work(begin, end)` for each piece [k * grain, (k + 1) * grain) of [0, count). The pieces,
/// and the exception that escapes (the first piece's), do not depend on the number of threads.
void parallel_for(Index count, Index grain, const std::function<void(Index, Index)>& work);

/// Calls `work(i)` for each i in [0, count).
template <class Work>
void parallel_each(Index count, const Work& work, Index grain = default_grain) {
  parallel_for(count, grain, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) work(i);
  });
}

/// The values that `work(begin, end, found)` appends for each piece, in the order of the pieces.
template <class T, class Work>
std::vector<T> parallel_collect(Index count, const Work& work, Index grain = default_grain) {
  std::vector<std::vector<T>> pieces(piece_count(count, grain));
  parallel_for(count, grain,
               [&](Index begin, Index end) { work(begin, end, pieces[begin / grain]); });
  if (pieces.size() == 1) return std::move(pieces[0]);
  std::size_t total = 0;
  for (const auto& piece : pieces) total += piece.size();
  std::vector<T> all;
  all.reserve(total);
  for (const auto& piece : pieces) all.insert(all.end(), piece.begin(), piece.end());
  return all;
}

/// The i in [0, count) for which `test(i)` holds, ascending.
template <class Test>
std::vector<Index> parallel_select(Index count, const Test& test) {
  return parallel_collect<Index>(count, [&](Index begin, Index end, std::vector<Index>& found) {
    for (Index i = begin; i < end; ++i) {
      if (test(i)) found.push_back(i);
    }
  });
}

/// Runs `produce(piece, bytes)` in parallel and `consume(piece, bytes)` in order, one at a time.
/// The buffers are reused and arrive with their old contents.
void parallel_pipeline(Index pieces, const std::function<void(Index, Buffer<char>&)>& produce,
                       const std::function<void(Index, Buffer<char>&)>& consume);

/// Work that proceeds on other threads while the caller does something else.
class Background {
 public:
  Background();
  ~Background();
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;

  void run(std::function<void()> task);
  /// Helps with the tasks until all are done, and rethrows what one of them threw.
  void wait();

 private:
  struct Tasks;
  std::unique_ptr<Tasks> tasks_;
};

int thread_count();

/// Limits the threads of the process for as long as the result lives.
std::shared_ptr<void> limit_threads(int threads);

}  // namespace cgnskit
