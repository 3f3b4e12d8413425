#include "optimizer/search/pattern_sets.h"

#include <bit>

namespace asterism {

PatternSets::PatternSets(const logical::Conjunction& form) : form_(form), all_variables_(form.matched_variables()) {
  for (const auto& triple : form.triples) variables_.push_back(triple->variables());
  for (const auto& closure : form.closures) {
    if (closure->reflexive || closure->graph.variable) dependent_ |= RelationSet{1} << variables_.size();
    variables_.push_back(closure->variables());
  }
  for (const LogicalRef& part : form.parts) all_variables_ |= part->variables;
}

VariableSet PatternSets::variables_of(RelationSet patterns) const {
  VariableSet variables;
  for (; patterns != 0; patterns &= patterns - 1) variables |= variables_[std::countr_zero(patterns)];
  return variables;
}

std::vector<RelationSet> PatternSets::components(const VariableSet& cut) const {
  std::vector<RelationSet> components;
  for (RelationSet rest = all(); rest != 0; rest &= ~components.back()) {
    RelationSet& component = components.emplace_back(rest & -rest);
    for (RelationSet before = 0; before != component;) {
      before = component;
      const VariableSet links = variables_of(component) - cut;
      for (size_t i = 0; i < variables_.size(); ++i) component |= variables_[i].meets(links) ? RelationSet{1} << i : 0;
    }
  }
  return components;
}

bool PatternSets::decide(RelationSet patterns, const Expr& filter) const {
  const VariableSet read = mentioned_variables(filter) & all_variables_;
  return !read.empty() && variables_of(patterns).includes(read) &&
         !std::holds_alternative<expr::NodeGuard>(filter.form);
}

logical::Conjunction PatternSets::conjunction_of(RelationSet patterns) const {
  logical::Conjunction chosen;
  for (; patterns != 0; patterns &= patterns - 1) {
    const size_t pattern = std::countr_zero(patterns);
    if (pattern < form_.triples.size()) {
      chosen.triples.push_back(form_.triples[pattern]);
    } else {
      chosen.closures.push_back(form_.closures[pattern - form_.triples.size()]);
    }
  }
  return chosen;
}

}  // namespace asterism
