#pragma once

#include <functional>

#include "codegen/operators/translate.h"
#include "codegen/pipeline/confluence.h"

// What DHJ and Apply have in common.
namespace asterism::codegen {

/// The value of a variable that both sides may bind. Jumps where they bind it to different terms.
inline Reg merge_values(Reg left, Reg right, const Label& incompatible) {
  incompatible.jump_if(differ(left, right) & differ(left, 0) & differ(right, 0));
  return left | right;
}

/// Gives the step's consumer what a join of that kind makes of one row. `matches` emits the loops over its matches.
inline void join_row(const Step& step, JoinKind kind, Variable mark, const Row& row,
                     const std::function<void(const Consumer&)>& matches) {
  Emitter& emit = step.pipeline.emit();
  if (kind == JoinKind::inner) return matches(step.consumer);
  if (kind == JoinKind::mark) {
    const Label decided(emit, "exists.end");
    matches([&](const Row& /*match*/) { decided.jump_if(emit.flag(true), {1}); });
    return step.consumer(row.with(mark, decided.fall_in({0}).front().named("exists")));
  }
  Confluence rows(step.pipeline, row, step.demand.variables - step.input().certain);
  const Local matched(emit.word(0), "optional.matched");
  matches([&](const Row& match) {
    matched.set(1);
    rows.pass(match);
  });
  when(equal(matched.get(), 0), "optional.end", [&] { rows.pass(row); });
  rows.close(step.consumer);
}

}  // namespace asterism::codegen
