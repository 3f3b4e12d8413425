#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "frontend/sparql/algebra.h"
#include "frontend/sparql/state/parse_state.h"

/// Make nodes of the algebra from their children, and keep count of the depth.
namespace asterism::sparql {

using Expressions = Measured<std::vector<algebra::Expression>>;
using Patterns = Measured<std::vector<algebra::Pattern>>;

template <class Tree>
void append(Measured<std::vector<Tree>>& list, Measured<Tree> item) {
  list.tree.push_back(std::move(item.tree));
  list.depth = std::max(list.depth, item.depth);
}

Measured<algebra::Expression> make_call(const ParseState& state, Function function, Expressions arguments);
Measured<algebra::Expression> make_call(const ParseState& state, Function function,
                                        Measured<algebra::Expression> operand);
/// `logical_and` or `logical_or` of one or more operands. Operands of the same function are merged into it.
Measured<algebra::Expression> make_connective(const ParseState& state, Function function, Expressions operands);

/// Merges the parts that are joins and drops the empty patterns. What remains may be one part, or the empty pattern.
Measured<algebra::Pattern> make_join(const ParseState& state, Patterns parts);
/// The input itself if there are no conditions.
Measured<algebra::Pattern> make_filter(const ParseState& state, Measured<algebra::Pattern> input,
                                       Expressions conditions);
Measured<algebra::Pattern> make_extend(const ParseState& state, Measured<algebra::Pattern> input, Variable variable,
                                       Measured<algebra::Expression> value);

}  // namespace asterism::sparql
