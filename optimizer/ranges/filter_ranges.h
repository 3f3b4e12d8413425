#pragma once

#include "index/store/store.h"
#include "optimizer/logical/expression.h"
#include "optimizer/ranges/id_ranges.h"

// Ids are in the order of their terms, so many conditions on one variable hold in a few ranges of ids: comparisons
// with a constant, prefixes, and tests of a term's kind, language or datatype.
namespace asterism {

/// How a condition's form, whatever its constants are, lets ids stand in for terms.
enum class RangeUse : uint8_t {
  none,
  seek,  ///< Ranges can skip rows, but testing one row is as quick without them.
  test,  ///< They also save decoding the term.
};

/// The condition mentions one variable, is deterministic and has no EXISTS.
RangeUse range_use(const Expr& condition);

/// The verdicts for the ordered ids, with these arguments in the place of the condition's own. They say nothing of late
/// ones.
IdRanges ranges_of(const Expr& condition, const Dictionary& dictionary, const Arguments& arguments);

}  // namespace asterism
