#pragma once

#include <string>

#include "optimizer/logical/query_forms.h"

namespace asterism {

/// Bytes that are the same for two queries exactly if they differ in nothing but the terms of their arguments and the
/// names of their variables.
std::string shape_of(const LogicalQuery& query);

}  // namespace asterism
