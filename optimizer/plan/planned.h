#pragma once

#include "frontend/error.h"
#include "optimizer/plan/plan.h"

namespace asterism {

/// Why a way to evaluate something gave no plan.
enum class NoPlan : uint8_t {
  /// The rows run inside another row's loop, and it would have to ship them or wait for them all.
  breaks_the_loop,
  /// The pattern would see bindings that SPARQL hides from it, or lose its own order or limit.
  changes_the_answer,
  /// The operator or the index does not fit the pattern.
  does_not_apply,
  /// It was not tried, as it could not have paid for its planning.
  not_worth_trying,
};

/// A plan, or the reason that there is none. Whatever is built on a missing plan is missing for the same reason.
class Planned {
 public:
  Planned(PlanRef plan) : plan_(std::move(plan)) {}
  Planned(std::shared_ptr<Plan> plan) : plan_(std::move(plan)) {}
  Planned(NoPlan reason) : reason_(reason) {}

  explicit operator bool() const { return plan_ != nullptr; }
  NoPlan reason() const { return reason_; }

  /// Throws an internal error that gives the reason, if there is no plan.
  const PlanRef& plan() const {
    if (!plan_) fail();
    return plan_;
  }
  const Plan& operator*() const { return *plan(); }
  const Plan* operator->() const { return plan().get(); }

  /// What `next` makes of the plan.
  template <class Next>
  Planned then(const Next& next) const {
    return plan_ ? Planned(next(plan_)) : *this;
  }

 private:
  [[noreturn]] void fail() const;

  PlanRef plan_;
  NoPlan reason_ = NoPlan::does_not_apply;
};

/// With no plan among them, it gives the first one's reason.
Planned cheapest(const std::vector<Planned>& plans);

}  // namespace asterism
