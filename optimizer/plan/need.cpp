#include "optimizer/plan/need.h"

#include "optimizer/estimates/estimator.h"
#include "optimizer/plan/cost.h"

namespace asterism {

void Need::add(const Expr& expression) {
  const VariableSet read = mentioned_variables(expression);
  variables |= read;
  counts_suffice &= is_deterministic(expression);
  if (read.size() == 1 && evaluation_cost(expression) >= cost::text_function) decoded |= read;
}

}  // namespace asterism
