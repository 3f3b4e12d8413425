#pragma once

#include <array>
#include <bitset>
#include <cstddef>
#include <string_view>
#include <vector>

#include "index/layout/split_text.h"
#include "runtime/functions/text/byte_vectors.h"

namespace asterism::functions {

using ByteSet = std::bitset<256>;

/// The ends of a text at which something must be found.
struct Anchors {
  bool at_start = false;
  bool at_end = false;
};

/// Searches for a fixed number of bytes, each of which is from its own set. Vectors test the three sets that the fewest
/// bytes are likely to pass, and only where all three do are the others looked at.
class ByteSequence {
 public:
  /// Each position of a text may have to be compared with all sets, so a limit on them keeps a search linear.
  static constexpr size_t most_sets = 64;

  /// There is at least one set.
  ByteSequence(std::vector<ByteSet> sets, Anchors anchors);

  size_t size() const { return size_; }
  /// Whether most positions of a text are likely to be ruled out at once. If not, an automaton is faster.
  bool is_selective() const { return is_selective_; }

  /// The first position, or `npos`.
  size_t find(const storage::SplitText& text) const {
    if (size_ > text.size()) return std::string_view::npos;
    if (!anchors_.at_start && !anchors_.at_end) return search(text);
    const size_t start = anchors_.at_end ? text.size() - size_ : 0;
    return (start == 0 || !anchors_.at_start) && is_at(text, start) ? start : std::string_view::npos;
  }

 private:
  /// A range that holds all of the set with this number.
  struct Probe {
    size_t offset = 0;
    ByteRange range;
  };

  template <class Text>
  bool is_at(const Text& text, size_t position) const {
    for (const ByteSet& set : sets_) {
      if (!set[static_cast<uint8_t>(text[position++])]) return false;
    }
    return true;
  }
  size_t search(const storage::SplitText& text) const;
  size_t search_piece(std::string_view text) const;

  std::vector<ByteSet> sets_;
  size_t size_;
  Anchors anchors_;
  ByteRange first_;  ///< Holds all of the first set.
  std::array<Probe, 3> probes_;
  bool is_selective_ = false;
};

}  // namespace asterism::functions
