#pragma once

#include <optional>
#include <string>

#include "frontend/sparql/algebra.h"
#include "tests/reference/answer.h"

namespace asterism::conformance {

/// How an answer differs from what a suite expects of the query, if it does.
///
/// Under ORDER BY the order counts, except among rows that are tied in keys that the result shows. Terms must be the
/// same, but where the suite spells a computed number in another than its canonical form, its datatype and value are
/// enough. With `lax_cardinality`, for REDUCED, repeats may be missing.
std::optional<std::string> mismatch(const Query& query, reference::Answer expected, reference::Answer actual,
                                    bool lax_cardinality = false);

}  // namespace asterism::conformance
