#pragma once

#include <map>
#include <vector>

#include "codegen/ir/emitter.h"
#include "optimizer/variable_set.h"
#include "runtime/values/value.h"

namespace asterism::codegen {

/// The variables of a pipeline that hold an expression's result as it is, without making a Value of it (see
/// Demand::passing). The Operand lies on the stack, and the row's cell has a mark that says where. So the cell goes
/// through joins like any other, and is still unbound where OPTIONAL finds nothing.
class OperandCells {
 public:
  struct Place {
    Reg operand;  ///< The address of an Operand.
    uint64_t mark = 0;
  };

  /// A place for one operator's results.
  Place add(Emitter& emit, Variable variable) {
    std::vector<Place>& places = places_[variable];
    // No Value is such a mark, as no interned term has so low an address.
    places.push_back({emit.scratch(sizeof(Operand) / sizeof(uint64_t), "operand"), interned_tag | places.size()});
    return places.back();
  }

  bool has(Variable variable) const { return places_.contains(variable); }
  const std::vector<Place>& places_of(Variable variable) const { return places_.at(variable); }

 private:
  std::map<Variable, std::vector<Place>> places_;
};

}  // namespace asterism::codegen
