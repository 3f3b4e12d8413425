#pragma once

#include "optimizer/search/planner.h"

// How each form of pattern runs for a seed. Only Planner::push calls these.
namespace asterism {

struct PatternTask {
  Planner& planner;
  const Seed& seed;
  const LogicalRef& pattern;
  const Goal& goal;
};

// conjunctions.cpp
Planned plan_form(const logical::Conjunction& form, const PatternTask& task);
// dependent_joins.cpp
Planned plan_form(const logical::Optional& form, const PatternTask& task);
Planned plan_form(const logical::Minus& form, const PatternTask& task);
// row_patterns.cpp
Planned plan_form(const logical::Union& form, const PatternTask& task);
Planned plan_form(const logical::Extend& form, const PatternTask& task);
Planned plan_form(const logical::Table& form, const PatternTask& task);
Planned plan_form(const logical::Unpivot& form, const PatternTask& task);
// services.cpp
Planned plan_form(const logical::Service& form, const PatternTask& task);
Planned plan_form(const logical::ShortestPaths& form, const PatternTask& task);
// groups.cpp
Planned plan_form(const logical::Group& form, const PatternTask& task);
// modifiers.cpp
Planned plan_form(const logical::Select& form, const PatternTask& task);

}  // namespace asterism
