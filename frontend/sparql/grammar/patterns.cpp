#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/sparql/grammar/builders.h"
#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/grammar/wikidata.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

/// A group with its own filters apart, because those of an OPTIONAL become the condition of its join.
struct GroupParts {
  Measured<Pattern> pattern;
  Expressions filters;
};

GroupParts group_parts(ParseState& state);

/// GroupGraphPatternSub and its elements, translated as in section 18.2.2.6.
class GroupParser {
 public:
  explicit GroupParser(ParseState& state) : state_(state), tokens_(state.tokens), start_(state.variables.mark()) {
    block_.number = ++state_.basic_patterns;
  }

  GroupParts group_graph_pattern_sub() {
    while (!tokens_.at("}")) {
      const bool open_triple = at_triples(state_) && !triples_block(state_, block_);
      if (tokens_.at("}")) break;
      if (!graph_pattern_not_triples()) {
        tokens_.fail_expected(open_triple ? "'.', ';', ',' or '}'"
                                          : "a triple pattern, a keyword such as FILTER, or '}'");
      }
      tokens_.accept(".");
    }
    return {with_listed_labels(state_, take_joined(), start_, earlier_labels_), std::move(filters_)};
  }

 private:
  bool graph_pattern_not_triples() {
    if (tokens_.accept("FILTER")) {
      append(filters_, constraint(state_));
    } else if (tokens_.at("{")) {
      join(group_or_union_graph_pattern());
    } else if (tokens_.accept("OPTIONAL")) {
      optional_graph_pattern();
    } else if (tokens_.accept("MINUS")) {
      minus_graph_pattern();
    } else if (tokens_.accept("GRAPH")) {
      join(graph_graph_pattern());
    } else if (tokens_.accept("BIND")) {
      bind();
    } else if (tokens_.accept("VALUES")) {
      join(data_block(state_));
    } else if (tokens_.accept("SERVICE")) {
      join(service_graph_pattern(state_));
    } else if (tokens_.at("SELECT")) {
      state_.source.fail(tokens_.place(), "a subquery needs braces of its own: { SELECT ... }");
    } else {
      return false;
    }
    return true;
  }

  Measured<Pattern> group_or_union_graph_pattern() {
    Measured<Pattern> first = group_graph_pattern(state_);
    if (!tokens_.at("UNION")) return first;
    Patterns branches;
    append(branches, std::move(first));
    while (tokens_.accept("UNION")) append(branches, group_graph_pattern(state_));
    return {{Union{std::move(branches.tree)}}, state_.budget.above(branches.depth)};
  }

  void optional_graph_pattern() {
    Measured<Pattern> left = take_joined();
    GroupParts right = group_parts(state_);
    uint32_t depth = std::max(left.depth, right.pattern.depth);
    LeftJoin left_join{std::move(left.tree), std::move(right.pattern.tree), std::nullopt};
    if (!right.filters.tree.empty()) {
      Measured<Expression> condition = make_connective(state_, Function::logical_and, std::move(right.filters));
      left_join.condition = std::move(condition.tree);
      depth = std::max(depth, condition.depth);
    }
    join({{std::move(left_join)}, state_.budget.above(depth)});
  }

  void minus_graph_pattern() {
    Measured<Pattern> left = take_joined();
    const VariableTable::Mark right_start = state_.variables.mark();
    Measured<Pattern> right = group_graph_pattern(state_);
    state_.variables.forget(right_start);
    const uint32_t depth = state_.budget.above(std::max(left.depth, right.depth));
    join({{Minus{std::move(left.tree), std::move(right.tree)}}, depth});
  }

  Measured<Pattern> graph_graph_pattern() {
    Node name = var_or_iri(state_);
    if (const Variable* variable = std::get_if<Variable>(&name)) state_.variables.bring_into_scope(*variable);
    Measured<Pattern> input = group_graph_pattern(state_);
    return {{Graph{std::move(name), std::move(input.tree)}}, state_.budget.above(input.depth)};
  }

  void bind() {
    tokens_.expect("(");
    Measured<Expression> value = expression(state_);
    tokens_.expect("AS");
    const Token name = tokens_.current();
    const Variable variable = var(state_);
    if (state_.variables.in_scope(variable, start_)) {
      state_.source.fail(name.place(), fmt::format("BIND needs a new variable, and {} is already in scope", name.text));
    }
    tokens_.expect(")");
    Measured<Pattern> before = with_listed_labels(state_, take_joined(), start_, earlier_labels_);
    state_.variables.bring_into_scope(variable);
    join(make_extend(state_, std::move(before), variable, std::move(value)));
  }

  /// Only a FILTER does not end a basic graph pattern.
  void end_basic_pattern() {
    Basic& basic = block_.basic.tree;
    if (state_.dialect == Dialect::wikidata) std::erase_if(basic.triples, is_query_hint);
    if (basic.triples.empty() && basic.paths.empty()) return;
    append(joined_, Measured<Pattern>{{std::move(basic)}, block_.basic.depth});
    block_ = {.number = ++state_.basic_patterns};
  }

  void join(Measured<Pattern> part) {
    end_basic_pattern();
    append(joined_, std::move(part));
  }

  Measured<Pattern> take_joined() {
    end_basic_pattern();
    return make_join(state_, std::exchange(joined_, {}));
  }

  ParseState& state_;
  TokenStream& tokens_;
  VariableTable::Mark start_;
  size_t earlier_labels_ = state_.labels != nullptr ? state_.labels->listed.size() : 0;
  Patterns joined_;
  TriplesBlock block_;
  Expressions filters_;
};

GroupParts group_parts(ParseState& state) {
  state.budget.count_group();
  state.tokens.expect("{");
  Aggregates* const outer_aggregates = std::exchange(state.aggregates, nullptr);
  GroupParts parts =
      state.tokens.at("SELECT") ? GroupParts{sub_select(state)} : GroupParser(state).group_graph_pattern_sub();
  state.aggregates = outer_aggregates;
  state.tokens.expect("}");
  return parts;
}

}  // namespace

Measured<Pattern> group_graph_pattern(ParseState& state) {
  GroupParts parts = group_parts(state);
  return make_filter(state, std::move(parts.pattern), std::move(parts.filters));
}

}  // namespace asterism::sparql
