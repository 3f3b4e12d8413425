#include "frontend/sparql/state/subquery_variables.h"

#include <unordered_map>

namespace asterism::sparql {
namespace {

using namespace algebra;

/// Copies the parts of one query or subquery with its variables replaced.
class Renaming {
 public:
  Renaming(VariableTable& variables, bool outermost) : variables_(variables), outermost_(outermost) {}

  Select modifiers(const Select& select) {
    return {copy(select.input), copy(select.order), copy(select.projection),
            select.distinct,    select.offset,      select.limit};
  }

 private:
  Variable copy(Variable variable) {
    if (outermost_ || variables_.is_hidden(variable)) return variable;
    const auto [entry, is_new] = replacements_.try_emplace(variable);
    if (is_new) entry->second = variables_.add(variables_.name(variable));
    return entry->second;
  }

  Select copy(const Select& subquery) {
    Renaming inner(variables_, false);
    for (const Variable variable : subquery.projection) inner.replacements_.emplace(variable, copy(variable));
    return inner.modifiers(subquery);
  }

  template <class T>
  std::vector<T> copy(const std::vector<T>& items) {
    std::vector<T> copies;
    copies.reserve(items.size());
    for (const T& item : items) copies.push_back(copy(item));
    return copies;
  }
  template <class... Forms>
  std::variant<Forms...> copy(const std::variant<Forms...>& any) {
    return std::visit([this](const auto& form) { return std::variant<Forms...>(this->copy(form)); }, any);
  }
  std::optional<Expression> copy(const std::optional<Expression>& expression) {
    return expression ? std::optional(copy(*expression)) : std::nullopt;
  }
  Box<Pattern> copy(const Box<Pattern>& pattern) { return copy(*pattern); }

  static Term copy(const Term& term) { return term; }
  Expression copy(const Expression& expression) { return {copy(expression.form)}; }
  Call copy(const Call& call) { return {call.function, copy(call.arguments), call.unknown_iri}; }
  Exists copy(const Exists& exists) { return {copy(exists.pattern)}; }
  OrderCondition copy(const OrderCondition& order) { return {copy(order.expression), order.descending}; }
  Aggregate copy(const Aggregate& aggregate) {
    return {aggregate.result, aggregate.function, aggregate.distinct, copy(aggregate.argument), aggregate.separator};
  }

  Pattern copy(const Pattern& pattern) { return {copy(pattern.form)}; }
  Triple copy(const Triple& triple) { return {copy(triple.subject), copy(triple.predicate), copy(triple.object)}; }
  PathTriple copy(const PathTriple& triple) { return {copy(triple.subject), triple.path, copy(triple.object)}; }
  Basic copy(const Basic& basic) { return {copy(basic.triples), copy(basic.paths)}; }
  Join copy(const Join& join) { return {copy(join.parts)}; }
  Union copy(const Union& branches) { return {copy(branches.parts)}; }
  LeftJoin copy(const LeftJoin& join) { return {copy(join.left), copy(join.right), copy(join.condition)}; }
  Minus copy(const Minus& minus) { return {copy(minus.left), copy(minus.right)}; }
  Filter copy(const Filter& filter) { return {copy(filter.input), copy(filter.condition)}; }
  Extend copy(const Extend& extend) { return {copy(extend.input), copy(extend.variable), copy(extend.expression)}; }
  Values copy(const Values& values) { return {copy(values.variables), values.rows}; }
  Graph copy(const Graph& graph) { return {copy(graph.name), copy(graph.input)}; }
  Group copy(const Group& group) { return {copy(group.input), copy(group.keys), copy(group.aggregates)}; }
  Service copy(const Service& service) {
    return {copy(service.endpoint), service.silent, copy(service.pattern), service.prologue, service.text};
  }
  ShortestPaths::Output copy(const ShortestPaths::Output& output) { return {output.what, copy(output.node)}; }
  ShortestPaths copy(const ShortestPaths& paths) {
    return {copy(paths.triple), paths.all, paths.max_length, copy(paths.outputs)};
  }

  VariableTable& variables_;
  bool outermost_;
  std::unordered_map<Variable, Variable> replacements_;
};

}  // namespace

Select separate_subquery_variables(const Select& query, VariableTable& variables) {
  return Renaming(variables, true).modifiers(query);
}

}  // namespace asterism::sparql
