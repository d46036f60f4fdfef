#include <cmath>
#include <unordered_map>

#include "cgnskit/report/diff.hpp"
#include "cgnskit/tree/array_ops.hpp"
#include "cgnskit/tree/fail.hpp"
#include "cgnskit/tree/parallel.hpp"
#include "cgnskit/tree/text.hpp"

namespace cgnskit {
namespace {

struct Mismatch {
  Index count = 0;
  Index first = 0;
  std::string values;
};

template <class T, class Agree>
Mismatch compare(const Array& a, const Array& b, const Agree& agree) {
  const std::vector<Mismatch> pieces = parallel_collect<Mismatch>(
      a.size(),
      [&](Index begin, Index end, auto& found) {
        Buffer<T> left(end - begin);
        Buffer<T> right(end - begin);
        a.read(begin, std::span<T>(left));
        b.read(begin, std::span<T>(right));
        for (Index i = 0; i < end - begin; ++i) {
          if (agree(left[i], right[i])) continue;
          if (found.empty()) {
            found.push_back({0, begin + i, ""});
            if constexpr (std::is_arithmetic_v<T>)
              found[0].values = fmt::format(": {} and {}", left[i], right[i]);
          }
          ++found[0].count;
        }
      },
      1 << 16);
  Mismatch total = pieces.empty() ? Mismatch() : pieces[0];
  for (std::size_t i = 1; i < pieces.size(); ++i) total.count += pieces[i].count;
  return total;
}

/// How two arrays differ; "" if they do not.
std::string difference(const Array& a, const Array& b, double tolerance) {
  const auto kind = [](DataType type) {
    return is_integer(type)       ? DataType::I8
           : is_real(type)        ? DataType::R8
           : type >= DataType::X4 ? DataType::X8
                                  : type;
  };
  if (kind(a.type()) != kind(b.type()))
    return fmt::format("the data is {} and {}", type_and_shape(a), type_and_shape(b));
  if (a.type() == DataType::C1 && a.shape().size() == 1 && b.shape().size() == 1 &&
      !same_values(a, b)) {
    return fmt::format("the text is \"{}\" and \"{}\"", cut_at_character(a.text(), 60),
                       cut_at_character(b.text(), 60));
  }
  if (a.shape() != b.shape())
    return fmt::format("the data is {} and {}", type_and_shape(a), type_and_shape(b));
  const auto agree = [tolerance](double x, double y) { return reals_agree(x, y, tolerance); };
  using Complex = std::complex<double>;
  const Mismatch mismatch =
      is_real(a.type()) ? compare<double>(a, b, agree)
      : a.type() >= DataType::X4
          ? compare<Complex>(a, b,
                             [&](Complex x, Complex y) {
                               return agree(x.real(), y.real()) && agree(x.imag(), y.imag());
                             })
      : a.type() == DataType::U8 && b.type() == DataType::U8
          ? compare<std::uint64_t>(a, b, std::equal_to())
      : a.type() == DataType::C1 ? compare<char>(a, b, std::equal_to())
                                 : compare<Index>(a, b, std::equal_to());
  if (mismatch.count == 0) return "";
  return fmt::format("{} of {} {}, first at position {}{}", with_commas(mismatch.count),
                     counted(a.size(), "value"), mismatch.count == 1 ? "differs" : "differ",
                     mismatch.first + 1, mismatch.values);
}

void diff_nodes(const Node& a, const Node& b, double tolerance, std::vector<std::string>& lines) {
  const auto say = [&](const Node& node, const std::string& message) {
    lines.push_back(node.path() + ": " + message);
  };
  if (a.label != b.label) say(a, fmt::format("the labels are {} and {}", a.label, b.label));
  if (const std::string message = difference(a.data, b.data, tolerance); !message.empty())
    say(a, message);
  if (a.link && b.link && !a.link->target && !b.link->target &&
      (a.link->file != b.link->file || a.link->path != b.link->path))
    say(a, "the links differ, and lead nowhere");
  std::unordered_map<std::string_view, const Node*> others;
  for (const Node& child : b.children()) others.emplace(child.name, &child);
  for (const Node& child : a.children()) {
    if (const auto other = others.extract(child.name)) {
      diff_nodes(child, *other.mapped(), tolerance, lines);
    } else {
      say(child, "only in the first file");
    }
  }
  for (const Node& child : b.children()) {
    if (others.contains(child.name)) say(child, "only in the second file");
  }
}

}  // namespace

bool reals_agree(double a, double b, double tolerance) {
  if (!std::isfinite(a) || !std::isfinite(b)) return a == b || (std::isnan(a) && std::isnan(b));
  return std::abs(a - b) <= tolerance * std::max({1.0, std::abs(a), std::abs(b)});
}

std::vector<std::string> diff_trees(const Node& a, const Node& b, double tolerance) {
  std::vector<std::string> lines;
  diff_nodes(a, b, tolerance, lines);
  return lines;
}

}  // namespace cgnskit
