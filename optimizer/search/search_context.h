#pragma once

#include "frontend/stop_signal.h"
#include "optimizer/logical/query_vocabulary.h"
#include "optimizer/plan/plan_builder.h"
#include "optimizer/search/effort.h"
#include "optimizer/search/sampler.h"

namespace asterism {

/// What all parts of one query are planned with.
struct SearchContext {
  QueryVocabulary& vocabulary;
  const PlanOptions& options;
  const StopSignal& stop;
  Facts& facts = vocabulary.facts();
  Estimator estimator{vocabulary.store()};
  Sampler sampler{vocabulary.store()};
  PlanBuilder builder{estimator, facts};
  Effort effort{options.search, builder.distributed()};

  bool is_eager() const { return options.search == PlanOptions::Search::eager; }

  /// The better of a plain plan and of one that a rewrite or a special operator gives.
  Planned better_of(const Planned& plain, const Planned& special) const {
    return special && is_eager() ? special : cheapest({plain, special});
  }
};

}  // namespace asterism
