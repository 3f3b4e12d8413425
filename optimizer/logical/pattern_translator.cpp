#include "optimizer/logical/pattern_translator.h"

#include <algorithm>
#include <utility>

#include "frontend/error.h"
#include "frontend/overloaded.h"
#include "frontend/sparql/variables.h"
#include "optimizer/logical/building.h"
#include "optimizer/logical/entailed_triples.h"
#include "optimizer/logical/paths.h"
#include "optimizer/logical/services.h"

namespace asterism {
namespace {

std::vector<TermId> find_graphs(const std::vector<std::string>& iris, QueryVocabulary& vocabulary) {
  std::set<TermId> found;
  for (const std::string& iri : iris) {
    const TermId id = vocabulary.constant(Term::iri(iri)).id;
    if (std::ranges::binary_search(vocabulary.facts().named_graphs(), id)) found.insert(id);
  }
  return {found.begin(), found.end()};
}

}  // namespace

PatternTranslator::PatternTranslator(QueryVocabulary& vocabulary, const std::optional<Dataset>& dataset,
                                     bool union_default_graph, SchemaSource* schemas)
    : vocabulary_(vocabulary), schemas_(schemas) {
  if (dataset) {
    default_graph_.scope.graphs = find_graphs(dataset->default_graphs, vocabulary);
    if (!dataset->keeps_named_graphs) named_scope_.graphs = find_graphs(dataset->named_graphs, vocabulary);
  } else if (!union_default_graph && !vocabulary.facts().has_no_named_graphs()) {
    default_graph_.scope.graphs = {TermId::none};
  }
  graph_ = default_graph_;
}

LogicalRef PatternTranslator::pattern(const algebra::Pattern& pattern) {
  LogicalRef result = std::visit([&](const auto& form) { return translate(form); }, pattern.form);
  if (!std::holds_alternative<algebra::Extend>(pattern.form)) solution_.reset();
  return with_graph_names(result);
}

LogicalRef PatternTranslator::translate(const algebra::Basic& form) {
  logical::Conjunction conjunction;
  const RdfsSchema* const schema = schema_of(graph_);
  for (const algebra::Triple& triple : form.triples) {
    add_triple(
        conjunction,
        {vocabulary_.end(triple.subject), vocabulary_.name(triple.predicate), vocabulary_.end(triple.object), graph_},
        schema, vocabulary_);
  }
  for (const algebra::PathTriple& triple : form.paths)
    add_path(conjunction, {vocabulary_.end(triple.subject), triple.path, vocabulary_.end(triple.object), graph_},
             schema, vocabulary_);
  return make_conjunction(std::move(conjunction));
}

LogicalRef PatternTranslator::translate(const algebra::Service& form) { return remote_rows(form, vocabulary_); }

LogicalRef PatternTranslator::translate(const algebra::ShortestPaths& form) {
  const algebra::PathTriple& triple = form.triple;
  return shortest_path_rows({form.all, form.max_length, form.outputs},
                            {vocabulary_.end(triple.subject), triple.path, vocabulary_.end(triple.object), graph_},
                            schema_of(graph_), vocabulary_);
}

LogicalRef PatternTranslator::translate(const algebra::Join& form) {
  logical::Conjunction conjunction;
  for (const algebra::Pattern& part : form.parts) conjunction.parts.push_back(pattern(part));
  return make_conjunction(std::move(conjunction));
}

LogicalRef PatternTranslator::translate(const algebra::Union& form) {
  logical::Union choice;
  for (const algebra::Pattern& part : form.parts) choice.parts.push_back(pattern(part));
  return make_logical(std::move(choice));
}

LogicalRef PatternTranslator::translate(const algebra::LeftJoin& form) {
  logical::Optional optional{pattern(*form.left), pattern(*form.right)};
  if (form.condition) optional.condition = expression(*form.condition);
  return make_logical(std::move(optional));
}

LogicalRef PatternTranslator::translate(const algebra::Minus& form) {
  // A parameter that both sides name is a variable that they share.
  logical::Minus minus{pattern_with_parameters(*form.left), pattern_with_parameters(*form.right)};
  minus.shared = minus.left->variables & minus.right->variables;
  if (graph_.variable) minus.shared = minus.shared - VariableSet{*graph_.variable};
  return minus.shared.empty() ? minus.left : make_logical(std::move(minus));
}

LogicalRef PatternTranslator::translate(const algebra::Filter& form) {
  const LogicalRef input = pattern(*form.input);
  return make_logical(logical::Conjunction{.parts = {input}, .filters = conjuncts_of(expression(form.condition))});
}

LogicalRef PatternTranslator::translate(const algebra::Extend& form) {
  return extend(pattern(*form.input), form.variable, form.expression);
}

LogicalRef PatternTranslator::extend(LogicalRef input, Variable variable, const algebra::Expression& value) {
  if (vocabulary_.parameter(variable) != nullptr) {
    throw Error(ErrorKind::usage,
                "the query assigns ?" + vocabulary_.name_of(variable) + ", so it cannot be a parameter");
  }
  Expr translated = expression(value);
  if (solution_ && !input->variables.has(*solution_) && mentioned_variables(translated).has(*solution_)) {
    input = make_logical(logical::Extend{input, *solution_, call(Function::bnode, {})});
  }
  return make_logical(logical::Extend{input, variable, std::move(translated)});
}

LogicalRef PatternTranslator::translate(const algebra::Values& form) {
  ConstantRows rows{form.variables, form.rows.size()};
  for (const auto& row : form.rows) {
    for (const std::optional<Term>& term : row) {
      rows.cells.push_back(term ? std::optional(vocabulary_.argument(*term)) : std::nullopt);
    }
  }
  return with_parameters(make_logical(logical::Table{std::move(rows)}), form.variables);
}

LogicalRef PatternTranslator::with_parameters(LogicalRef input, const std::vector<Variable>& variables) {
  for (const Variable variable : variables) {
    const Term* term = vocabulary_.parameter(variable);
    if (term != nullptr) input = make_logical(logical::Extend{input, variable, {vocabulary_.argument(*term)}});
  }
  return input;
}

LogicalRef PatternTranslator::pattern_with_parameters(const algebra::Pattern& input) {
  const LogicalRef translated = pattern(input);
  return vocabulary_.has_parameters() ? with_parameters(translated, in_scope_variables(input)) : translated;
}

LogicalRef PatternTranslator::translate(const algebra::Group& form) {
  logical::Group group{with_parameters(pattern(*form.input), form.keys), form.keys};
  if (graph_.variable) {
    needs_graphs_one_by_one_ |= form.keys.empty();
    group.keys.push_back(*graph_.variable);
  }
  // COUNT(DISTINCT *) tells solutions apart by their named variables.
  VariableSet solution;
  for (const Variable variable : group.input->variables.list()) {
    if (!vocabulary_.is_hidden(variable)) solution.add(variable);
  }
  for (const algebra::Aggregate& aggregate : form.aggregates) {
    AggregateCall& added = group.aggregates.emplace_back(
        AggregateCall{aggregate.result, aggregate.function, aggregate.distinct, std::nullopt, aggregate.separator});
    if (aggregate.argument) {
      added.argument = expression(*aggregate.argument);
    } else if (aggregate.distinct) {
      added.argument = {expr::Tuple{solution}};
    }
  }
  return make_logical(std::move(group));
}

LogicalRef PatternTranslator::translate(const algebra::Select& form) {
  logical::Select select{.input = with_parameters(pattern(*form.input), form.projection),
                         .projection = VariableSet(form.projection),
                         .distinct = form.distinct,
                         .offset = form.offset,
                         .limit = form.limit};
  for (const algebra::OrderCondition& condition : form.order) {
    const auto* variable = std::get_if<Variable>(&condition.expression.form);
    const Variable key = variable != nullptr ? *variable : vocabulary_.hidden("key");
    if (variable == nullptr) select.input = extend(select.input, key, condition.expression);
    select.order.push_back({key, condition.descending});
  }
  if (graph_.variable) {
    needs_graphs_one_by_one_ |= form.offset != 0 || form.limit;
    select.projection.add(*graph_.variable);
  }
  return make_logical(std::move(select));
}

Expr PatternTranslator::expression(const algebra::Expression& expression) {
  return std::visit(Overloaded{
                        [&](Variable variable) { return to_expression(vocabulary_.value(variable)); },
                        [&](const Term& term) { return Expr{vocabulary_.argument(term)}; },
                        [&](const algebra::Call& form) {
                          std::vector<Expr> arguments;
                          arguments.reserve(form.arguments.size() + 1);
                          for (const auto& argument : form.arguments) arguments.push_back(this->expression(argument));
                          if (form.function == Function::bnode && !arguments.empty()) {
                            if (!solution_) solution_ = vocabulary_.hidden("solution");
                            arguments.push_back(call(Function::coalesce, {{*solution_}, call(Function::bnode, {})}));
                          }
                          return call(form.function, std::move(arguments));
                        },
                        [&](const algebra::Exists& form) {
                          const std::optional<Variable> solution = solution_;
                          Expr exists{expr::Exists{pattern(*form.pattern)}};
                          solution_ = solution;
                          return exists;
                        },
                    },
                    expression.form);
}

}  // namespace asterism
