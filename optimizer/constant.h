#pragma once

#include <optional>
#include <vector>

#include "frontend/box.h"
#include "frontend/term.h"
#include "index/ids.h"

namespace asterism {

/// A term of the query, with its id if the store has it.
///
/// A plan serves all queries of one shape, which differ in their arguments. Two arguments of one query are never the
/// same term, and an argument keeps its TermClass and its SmallNumber::Kind. Anything else about it may guide an
/// estimate, but can decide an answer only as a Fact or as a word that is derived again for each query.
struct Constant {
  Box<Term> term;
  TermId id = TermId::none;
  std::optional<uint32_t> argument;  ///< Its place among the query's Arguments. Without one it is part of the shape.
};

using Arguments = std::vector<Constant>;

/// What stands in the constant's place in the query that has these arguments.
inline const Constant& value_in(const Arguments& arguments, const Constant& constant) {
  return constant.argument ? arguments[*constant.argument] : constant;
}

}  // namespace asterism
