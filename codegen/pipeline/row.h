#pragma once

#include <functional>
#include <map>

#include "codegen/ir/reg.h"
#include "frontend/error.h"
#include "optimizer/variable_set.h"

namespace asterism::codegen {

/// The registers that hold one row.
struct Row {
  std::map<Variable, Reg> cells;
  Reg weight;  ///< How many equal rows it stands for. Never 0.

  bool has(Variable variable) const { return cells.contains(variable); }
  Reg operator[](Variable variable) const {
    if (!has(variable)) throw Error(ErrorKind::internal, "generated code reads a variable that nothing provides");
    return cells.at(variable);
  }
  /// A row has every variable that was demanded of it, but for those that its node never binds.
  Reg or_unbound(Variable variable) const { return has(variable) ? cells.at(variable) : weight.emitter().word(0); }
  Row with(Variable variable, Reg value) const {
    Row row = *this;
    row.cells[variable] = value;
    return row;
  }
};

/// What a consumer needs to know of equal rows.
enum class Multiplicity : uint8_t {
  each,      ///< Every row comes, with a weight of 1.
  weighted,  ///< Equal rows may come as one.
  set,       ///< Only which rows there are matters. The weight is 1.
};

/// What a consumer needs. A producer may skip whatever would only tell rows apart in other ways.
struct Demand {
  VariableSet variables;
  Multiplicity multiplicity = Multiplicity::each;
  /// The variables that only expressions and the result read. They need no Value, so their terms need not be kept.
  VariableSet passing;

  /// With the Values of more variables.
  Demand plus(const VariableSet& more) const { return {variables | more, multiplicity, passing - more}; }
  bool counts_suffice() const { return multiplicity != Multiplicity::each; }
};

/// Emits the code for one row. A producer calls it exactly once, so the code grows with the plan and no faster.
using Consumer = std::function<void(const Row&)>;

}  // namespace asterism::codegen
