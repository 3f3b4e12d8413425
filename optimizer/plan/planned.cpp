#include "optimizer/plan/planned.h"

namespace asterism {
namespace {

std::string_view text_of(NoPlan reason) {
  switch (reason) {
    case NoPlan::breaks_the_loop: return "each would break the loop that it runs in";
    case NoPlan::changes_the_answer: return "each would change the answer";
    case NoPlan::does_not_apply: return "no operator applies";
    case NoPlan::not_worth_trying: break;
  }
  return "none was tried";
}

}  // namespace

void Planned::fail() const {
  throw Error(ErrorKind::internal, "the optimizer found no plan, as " + std::string(text_of(reason_)));
}

Planned cheapest(const std::vector<Planned>& plans) {
  if (plans.empty()) return NoPlan::does_not_apply;
  const Planned* best = &plans.front();
  for (const Planned& plan : plans) {
    if (plan && (!*best || plan->cost < (*best)->cost)) best = &plan;
  }
  return *best;
}

}  // namespace asterism
