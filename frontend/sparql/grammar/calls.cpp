#include <fmt/core.h>

#include <utility>

#include "frontend/sparql/grammar/builders.h"
#include "frontend/sparql/grammar/productions.h"
#include "frontend/sparql/tokens/unescape.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

/// After EXISTS.
Measured<Expression> exists_func(ParseState& state) {
  const VariableTable::Mark start = state.variables.mark();
  Measured<Pattern> pattern = group_graph_pattern(state);
  state.variables.forget(start);
  return {{Exists{std::move(pattern.tree)}}, state.budget.above(pattern.depth)};
}

std::string separator(ParseState& state) {
  state.tokens.expect("SEPARATOR");
  state.tokens.expect("=");
  return string_value(state.tokens.take(TokenKind::string, "a string"), state.source);
}

/// Hands the aggregate to the query, and leaves the variable of its result in its place.
Measured<Expression> aggregate(ParseState& state, AggregateFunction function) {
  Aggregates* const aggregates = std::exchange(state.aggregates, nullptr);
  if (aggregates == nullptr) {
    state.source.fail(state.tokens.place(),
                      fmt::format("{} is an aggregate: it may stand only in SELECT, HAVING and ORDER BY, and not "
                                  "inside another aggregate",
                                  function_name(function)));
  }
  state.tokens.take();
  state.tokens.expect("(");
  const Variable result = state.variables.add_hidden(ascii::lower_case(function_name(function)));
  Measured<Aggregate> parsed{{result, function, state.tokens.accept("DISTINCT")}};
  if (function != AggregateFunction::count || !state.tokens.accept("*")) {
    Measured<Expression> argument = expression(state);
    parsed.tree.argument = std::move(argument.tree);
    parsed.depth = argument.depth;
  }
  if (function == AggregateFunction::group_concat && state.tokens.accept(";")) parsed.tree.separator = separator(state);
  state.tokens.expect(")");
  append(*aggregates, std::move(parsed));
  state.aggregates = aggregates;
  return {{result}};
}

Measured<Expression> bound_call(ParseState& state) {
  state.tokens.expect("(");
  const Variable variable = var(state);
  state.tokens.expect(")");
  return make_call(state, Function::bound, Measured<Expression>{{variable}});
}

/// `1 argument`, `2 or 3 arguments`.
std::string argument_counts(size_t least, size_t most) {
  if (most == SIZE_MAX) return fmt::format("{} or more arguments", least);
  if (most != least) return fmt::format("{} or {} arguments", least, most);
  return fmt::format("{} argument{}", least, least == 1 ? "" : "s");
}

[[noreturn]] void fail_argument_count(const ParseState& state, const char* place, const BuiltIn& built_in,
                                      size_t count) {
  state.source.fail(place, fmt::format("{} takes {}, not {}", built_in.name,
                                       argument_counts(built_in.min_arguments, built_in.max_arguments), count));
}

Measured<Expression> keyword_call(ParseState& state, const BuiltIn& built_in) {
  const char* const place = state.tokens.take().place();
  if (built_in.function == Function::bound) return bound_call(state);
  Expressions arguments = expression_list(state);
  const size_t count = arguments.tree.size();
  if (count < built_in.min_arguments || count > built_in.max_arguments)
    fail_argument_count(state, place, built_in, count);
  return make_call(state, built_in.function, std::move(arguments));
}

Measured<Expression> call_by_iri(ParseState& state, std::string name) {
  Expressions arguments = expression_list(state);
  const std::vector<BuiltIn> candidates = find_by_iri(name);
  const size_t count = arguments.tree.size();
  Function function = Function::unknown;
  for (const BuiltIn& candidate : candidates) {
    if (count >= candidate.min_arguments && count <= candidate.max_arguments) function = candidate.function;
  }
  if (function == Function::unknown) {
    const std::string fault = candidates.empty() ? "is unknown"
                                                 : "takes " + argument_counts(candidates.front().min_arguments,
                                                                              candidates.back().max_arguments);
    state.warnings.insert(fmt::format("the function <{}> {}, so each such call is an expression error", name, fault));
  }
  // The standard's casts are printed as the keywords are.
  if (is_cast(function) && function <= Function::to_date_time) name.clear();
  return {{Call{function, std::move(arguments.tree), std::move(name)}}, state.budget.above(arguments.depth)};
}

}  // namespace

bool at_built_in_call(const ParseState& state) {
  const TokenStream& tokens = state.tokens;
  return tokens.at(TokenKind::word) && (tokens.at("EXISTS") || tokens.at("NOT") ||
                                        find_aggregate(tokens.current().text) || find_built_in(tokens.current().text));
}

Measured<Expression> built_in_call(ParseState& state) {
  if (state.tokens.accept("EXISTS")) return exists_func(state);
  if (state.tokens.accept("NOT")) {
    state.tokens.expect("EXISTS");
    return make_call(state, Function::logical_not, exists_func(state));
  }
  const std::string_view keyword = state.tokens.current().text;
  if (const auto function = find_aggregate(keyword)) return aggregate(state, *function);
  if (const auto built_in = find_built_in(keyword)) return keyword_call(state, *built_in);
  state.tokens.fail_expected("an expression or the name of a built-in function");
}

Measured<Expression> iri_or_function(ParseState& state) {
  std::string name = iri(state);
  if (state.tokens.at("(")) return call_by_iri(state, std::move(name));
  return {{Term{TermKind::iri, std::move(name)}}};
}

Measured<Expression> function_call(ParseState& state) { return call_by_iri(state, iri(state)); }

}  // namespace asterism::sparql
