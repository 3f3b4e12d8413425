#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/buffers/buffer.h"
#include "runtime/values/passing_terms.h"

namespace asterism {

/// The size of a full batch, unless one row is larger.
inline constexpr size_t batch_words = 8192;

inline size_t batch_rows(size_t width) { return std::max<size_t>(1, batch_words / width); }

/// A batch's place in its channel's window. Destroying it lets the sender send another.
class Credit {
 public:
  virtual ~Credit() = default;
};

/// Rows of one channel, one after the other.
struct Batch {
  Buffer words;
  size_t rows = 0;
  /// Lists of equivalence sets, each after its length. The word route::Reach::sets of a row is the place of its list,
  /// plus 1.
  std::vector<uint32_t> sets;
  std::unique_ptr<Credit> credit;
  std::unique_ptr<PassingTerms> passing;  ///< Those in the words that Channel::passing lists, if there are any.

  const TermResolver& resolver(const TermTable& terms) const {
    return passing ? static_cast<const TermResolver&>(*passing) : terms;
  }
};

}  // namespace asterism
