#pragma once

#include <functional>

#include "optimizer/plan/planned.h"

namespace asterism {

/// Plans something for the rows that it is given.
using Body = std::function<Planned(const PlanRef& rows)>;

/// Work that treats each row on its own and reads only some variables, so that it can be done before the joins that
/// multiply the rows.
struct RowWork {
  VariableSet read;
  VariableSet added;  ///< The variables that it binds. The plan has none of them.
  Body body;
};

/// The plan with the work done where its variables have the fewest rows. It does not apply if that is at the top.
Planned below_multiplying_joins(const PlanRef& plan, const RowWork& work);

}  // namespace asterism
