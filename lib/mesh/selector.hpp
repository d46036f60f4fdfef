#pragma once

#include "cgnskit/mesh/skin.hpp"

namespace cgnskit {

/// A rule that picks exterior faces, as in `--patch NAME=SELECTOR`; see cgns-boundary(1).
class Selector {
 public:
  /// Throws a UsageError if `text` is no selector.
  explicit Selector(const std::string& text);

  const std::string& text() const { return text_; }
  bool needs_geometry() const { return kind_ <= Kind::normal; }
  /// What the pattern in it could have matched, for an error message; "" if it has none.
  std::string alternatives(const std::vector<Zone>& zones) const;

  /// The faces that it picks, ascending. `bounds` are those of the whole base.
  std::vector<Index> pick(const Skin& skin, const Bounds& bounds) const;

 private:
  enum class Kind { low, high, plane, box, normal, section, block_side, rest };
  bool lies_in_plane(const Skin& skin, Index face, double level, const Bounds& bounds) const;

  std::string text_;
  Kind kind_ = Kind::rest;
  int axis_ = 0;  ///< or the side of a block
  std::vector<double> numbers_;
  std::string pattern_;
};

}  // namespace cgnskit
