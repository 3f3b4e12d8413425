#include "frontend/sparql/certainty.h"

#include <algorithm>

#include "frontend/sparql/variables.h"

namespace asterism {
namespace {

struct CertaintyOfForm {
  const algebra::Pattern& pattern;

  static Certainty reading(Certainty certainty, const std::vector<Variable>& variables) {
    for (const Variable variable : variables) {
      if (!certainty.bound.contains(variable)) certainty.scoped.insert(variable);
    }
    return certainty;
  }
  static Certainty keeping(Certainty certainty, const std::vector<Variable>& variables) {
    std::erase_if(certainty.bound, [&](Variable variable) { return std::ranges::count(variables, variable) == 0; });
    return certainty;
  }
  /// For a form of which nothing more is known than what its first input binds.
  Certainty above(const algebra::Pattern& input) const {
    return reading(certainty_of(input), mentioned_variables(pattern));
  }

  Certainty operator()(const algebra::Basic& /*basic*/) const {
    const std::vector<Variable> variables = in_scope_variables(pattern);
    return {{variables.begin(), variables.end()}, {}};
  }
  Certainty operator()(const algebra::Join& join) const {
    Certainty all;
    for (const algebra::Pattern& part : join.parts) {
      Certainty one = certainty_of(part);
      all.bound.merge(one.bound);
      all.scoped.merge(one.scoped);
    }
    return all;
  }
  Certainty operator()(const algebra::Union& branches) const {
    Certainty all = certainty_of(branches.parts.front());
    for (size_t i = 1; i < branches.parts.size(); ++i) {
      Certainty one = certainty_of(branches.parts[i]);
      std::erase_if(all.bound, [&](Variable variable) { return !one.bound.contains(variable); });
      all.scoped.merge(one.scoped);
    }
    return all;
  }
  Certainty operator()(const algebra::LeftJoin& join) const { return above(*join.left); }
  Certainty operator()(const algebra::Minus& minus) const { return above(*minus.left); }
  Certainty operator()(const algebra::Filter& filter) const {
    return reading(certainty_of(*filter.input), mentioned_variables(filter.condition));
  }
  Certainty operator()(const algebra::Extend& extend) const {
    return reading(certainty_of(*extend.input), mentioned_variables(extend.expression));
  }
  Certainty operator()(const algebra::Values& values) const {
    Certainty certainty{{values.variables.begin(), values.variables.end()}, {}};
    for (const auto& row : values.rows) {
      for (size_t column = 0; column < row.size(); ++column) {
        if (!row[column]) certainty.bound.erase(values.variables[column]);
      }
    }
    return certainty;
  }
  Certainty operator()(const algebra::Graph& graph) const {
    Certainty certainty = certainty_of(*graph.input);
    if (const auto* name = std::get_if<Variable>(&graph.name)) certainty.bound.insert(*name);
    return certainty;
  }
  Certainty operator()(const algebra::Group& group) const { return keeping(certainty_of(*group.input), group.keys); }
  Certainty operator()(const algebra::Select& select) const {
    Certainty certainty = keeping(certainty_of(*select.input), select.projection);
    if (select.limit || select.offset != 0) certainty.scoped.insert(select.projection.begin(), select.projection.end());
    return certainty;
  }
  /// An endpoint's own services may bind what they like.
  Certainty operator()(const algebra::Service& /*service*/) const { return reading({}, mentioned_variables(pattern)); }
  Certainty operator()(const algebra::ShortestPaths& /*paths*/) const { return {}; }
};

}  // namespace

Certainty certainty_of(const algebra::Pattern& pattern) { return std::visit(CertaintyOfForm{pattern}, pattern.form); }

}  // namespace asterism
