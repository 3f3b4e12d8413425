#pragma once

#include <algorithm>

#include "optimizer/logical/expression.h"

namespace asterism {

/// What the rest of the query asks of some rows. Only costs depend on it.
struct Need {
  VariableSet variables;
  bool counts_suffice = false;       ///< Whether rows that agree on those variables may pass as one.
  std::optional<double> first_rows;  ///< If a LIMIT stops them after so many.
  VariableSet group_keys;            ///< Rows are cheaper to aggregate if these change seldom.

  VariableSet decoded;  ///< Functions read the text of these, which is quicker in the order of their ids.

  bool only_counts(const VariableSet& added) const { return counts_suffice && !variables.meets(added); }

  Need reading(const VariableSet& more) const {
    Need need = *this;
    need.variables |= more;
    return need;
  }

  /// Notes that the expression is evaluated for each row.
  void add(const Expr& expression);

  /// A LIMIT shortens the loops but not what is built before them, which therefore weighs this much more. It leaves a
  /// margin for rows that are rarer than estimated.
  double building_surcharge(double rows) const {
    return first_rows ? std::max(0.0, rows / (*first_rows * 50 + 1) - 1) : 0;
  }
};

/// The caller's view of a join's result.
struct Outcome {
  double rows = 0;
  Need need;
};

}  // namespace asterism
