#include "codegen/access/sorted_array.h"

namespace asterism::codegen {

Reg SortedArray::lower_bound(Reg begin, Reg end, Reg value) const {
  const Label step(value.emitter(), "search");
  const Label found(value.emitter(), "search.end");
  const Reg size = end - begin;
  found.jump_if(equal(size, 0), {begin});
  step.jump({begin, size});
  const std::vector<Reg> range = step.enter_loop();
  const Reg half = range[1].named("search.size") >> 1;
  const Reg middle = range[0].named("search.low") + half;
  const Reg is_less = element(middle) < value;
  const Reg low = select_blindly(is_less, range[0] + (range[1] - half), range[0]);
  step.jump_if(differ(half, 0), {low, half});
  return found.fall_in({low}).front();
}

Reg SortedArray::gallop(Reg begin, Reg end, Reg value) const {
  const Label leap(value.emitter(), "gallop");
  const Label landed(value.emitter(), "gallop.end");
  leap.jump({begin, begin, 1});
  const std::vector<Reg> state = leap.enter_loop();
  const Reg low = state[0].named("gallop.low");
  const Reg probe = state[1].named("gallop.probe");
  landed.jump_if(probe >= end, {low, end});
  landed.jump_if((*this)[probe] >= value, {low, probe});
  leap.jump({probe + 1, probe + state[2].named("gallop.step"), state[2] << 1});
  const std::vector<Reg> range = landed.enter();
  return lower_bound(range[0], range[1], value);
}

}  // namespace asterism::codegen
