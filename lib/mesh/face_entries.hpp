#pragma once

#include "cgnskit/mesh/elements.hpp"
#include "cgnskit/tree/row_array.hpp"

/// What the face matcher sorts: a 16-byte entry for each side of a cell and each face element.
namespace cgnskit {

/// A fingerprint of a face's corners, which does not depend on their order, and its number. Within
/// a bucket, fingerprints have about 80 bits, so the odds of a false match among a billion faces
/// are under one in a billion.
struct FaceEntry {
  std::uint64_t key;   ///< part of the fingerprint, above the bucket
  std::uint64_t tail;  ///< more of it, above the number
};

/// Says how entries are made, and makes them. A face's highest vertex picks its bucket, so that a
/// bucket's cells lie together in a mesh that is numbered with any order. A face that has collapsed
/// to a line or a point gets no entry.
struct FaceEntries {
  const Elements& elements;
  Rows slots{};
  /// A side's number is its cell's, shifted by these bits, plus its place in the cell.
  int side_bits = 0;
  /// A face element's number is this plus its position.
  Index first_face_id = 0;
  int id_bits = 0;
  int bucket_bits = 0;
  /// Only the buckets that leave `round` when divided by `rounds`, a power of two, get entries.
  Index rounds = 1;
  Index round = 0;
  /// If not empty, a 0 or 1 for each vertex; sides on unmarked ones may be passed over.
  std::vector<std::uint8_t> marks{};

  /// For positions [begin, end) of `elements.cells()`, and of `elements.faces()`.
  Buffer<FaceEntry> of_cells(Index begin, Index end) const;
  Buffer<FaceEntry> of_faces(Index begin, Index end) const;

  Index id_of(const FaceEntry& entry) const {
    return static_cast<Index>(entry.tail & ((std::uint64_t{1} << id_bits) - 1));
  }
  bool have_same_corners(const FaceEntry& a, const FaceEntry& b) const {
    return a.key == b.key && (a.tail ^ b.tail) >> id_bits == 0;
  }

  /// True if the entries come in pairs with the same corners, found without storing any.
  bool all_pair_up() const;
};

}  // namespace cgnskit
