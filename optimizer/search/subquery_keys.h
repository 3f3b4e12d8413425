#pragma once

#include "optimizer/search/patterns.h"

namespace asterism {

/// Joins the seed with a subquery or a grouping, of which it computes only the part that the seed's bindings can match.
///
/// `keys` are variables that all rows of the pattern's input bind, and whose values the pattern keeps apart. `finish`
/// makes the pattern's rows of that input's. The input is joined with the distinct values that the seed has for the
/// keys, which drops whole groups and changes no other. The variables that EXISTS substitutes are keys too, and are
/// substituted in the input.
Planned join_by_keys(const PatternTask& task, const LogicalRef& input, const VariableSet& keys, const Need& need,
                     const Body& finish);

}  // namespace asterism
