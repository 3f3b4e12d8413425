#pragma once

#include <vector>

#include "optimizer/logical/query_forms.h"

namespace asterism {

/// How many rows a query's arguments select, at each place where one of them narrows the data. Queries of one shape
/// have these places in the same order.
using Frequencies = std::vector<double>;

/// Looks at each range and each pattern that has an argument, and at the patterns one step further, since a leaf may
/// hang on a hub.
Frequencies frequencies_of(const LogicalQuery& query, const Store& store, const Arguments& arguments);

/// How far a query's frequencies are from those for which a plan was made, which took that many nanoseconds by its
/// estimate. Nothing if they are too far for the plan to serve.
std::optional<double> distance_within_reach(const Frequencies& planned, double cost, const Frequencies& wanted);

}  // namespace asterism
