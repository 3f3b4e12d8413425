#pragma once

#include <functional>

#include "optimizer/logical/logical.h"

// Walks over a logical plan. The patterns of EXISTS count as children of the node that has the expression.
namespace asterism {

using Rewrite = std::function<LogicalRef(const LogicalRef&)>;

/// Applies the rewrite to each node after its children. A node that the rewrite returns unchanged is not copied.
LogicalRef rewrite_upwards(const LogicalRef& node, const Rewrite& rewrite);

void for_each_node(const LogicalRef& node, const std::function<void(const Logical&)>& visit);

/// Whether every expression in it is.
bool is_deterministic_pattern(const Logical& node);

}  // namespace asterism
