#pragma once

#include <string>
#include <string_view>

#include "optimizer/plan/plan.h"

namespace asterism {

/// The paper's name, where it has one.
std::string_view operator_name(const Plan& node);
/// What the operator works on, in one line.
std::string operator_detail(const Plan& node, const Query& query);

}  // namespace asterism
