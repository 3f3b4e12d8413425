#include "optimizer/search/join_filter.h"

#include "optimizer/ranges/filter_ranges.h"

namespace asterism {
namespace {

/// Whether the function's result is a string or an IRI, which is equal to nothing but itself.
bool gives_one_spelling(Function function) {
  using enum Function;
  constexpr std::array functions{str,       lang,     datatype,       iri,      strlang, substr, ucase, lcase,
                                 strbefore, strafter, encode_for_uri, concat,   replace, tz,     md5,   sha1,
                                 sha256,    sha384,   sha512,         to_string};
  return std::ranges::count(functions, function) != 0;
}

class FilterReader {
 public:
  FilterReader(std::vector<Relation>& relations, SearchContext& context) : relations_(relations), context_(context) {}

  JoinFilter read(const Expr& condition) {
    JoinFilter filter{condition, mentioned_variables(condition), selectivity(condition)};
    if (filter.variables.size() == 1 && range_use(condition) != RangeUse::none) offer_ranges(filter);
    if (const expr::Call* comparison = as_comparison(condition)) filter.join = join_condition(*comparison);
    if (filter.join && filter.join->kind != JoinCondition::Kind::band) {
      filter.selectivity = 1 / std::max(distinct(filter.join->sides[0]), distinct(filter.join->sides[1]));
    }
    return filter;
  }

 private:
  void offer_ranges(JoinFilter& filter) {
    const Store& store = context_.vocabulary.store();
    const Variable variable = filter.variables.list().front();
    const IdRanges ranges = ranges_of(filter.condition, store.dictionary(), context_.vocabulary.arguments());
    const double guessed = filter.selectivity;
    std::optional<double> fewest_rows;
    for (Relation& relation : relations_) {
      const auto* triple = std::get_if<TripleEstimate>(&relation.form);
      if (triple == nullptr || !triple->pattern->end_of(variable)) continue;
      const RangeShares shares =
          shares_within(ranges, *triple->pattern, variable, store).value_or(RangeShares{guessed});
      // Ranges that have ruled out most rows have done most of the filter's work.
      const double passing = shares.holding + shares.open * (shares.candidates() < 0.5 ? 0.7 : guessed);
      const double share = std::max(passing, 1 / std::max(1.0, shares.triples > 0 ? shares.triples : relation.rows));
      relation.ranges.push_back({{variable, filter.condition}, shares, share});
      // The smallest pattern says most about the variable's values.
      if (!fewest_rows || relation.rows < *fewest_rows) {
        fewest_rows = relation.rows;
        filter.selectivity = share;
      }
    }
  }

  /// Whether each of its values is equal to nothing but itself.
  bool has_one_spelling(const Expr& expression) const {
    if (const auto* form = std::get_if<expr::Call>(&expression.form)) return gives_one_spelling(form->function);
    const auto* variable = std::get_if<Variable>(&expression.form);
    return variable != nullptr && std::ranges::any_of(relations_, [&](const Relation& relation) {
             const auto* triple = std::get_if<TripleEstimate>(&relation.form);
             if (triple == nullptr || !relation.variables.has(*variable)) return false;
             if (triple->pattern->end_of(*variable) != End::object) return true;
             const auto* property = std::get_if<Constant>(&triple->pattern->predicate);
             return property != nullptr && context_.facts.prove(fact::NoSpelledObjects{property->id});
           });
  }

  double distinct(const Comparand& side) const {
    double values = 1;
    for (const Relation& relation : relations_) {
      for (const auto& [variable, count] : relation.distinct)
        values = std::max(values, side.variables.has(variable) ? count : 1);
    }
    return values;
  }

  std::optional<JoinCondition> between(const Expr& left, const Expr& right, JoinCondition::Kind kind) const {
    JoinCondition join{kind,
                       {Comparand{left, mentioned_variables(left)}, Comparand{right, mentioned_variables(right)}}};
    auto& [first, second] = join.sides;
    if (first.variables.empty() || second.variables.empty() || first.variables.meets(second.variables))
      return std::nullopt;
    for (Comparand& side : join.sides) {
      side.name = side.is_plain() ? std::get<Variable>(side.expression.form) : context_.vocabulary.hidden("key");
    }
    return join;
  }

  std::optional<JoinCondition> join_condition(const expr::Call& comparison) const {
    const Expr& left = comparison.arguments[0];
    const Expr& right = comparison.arguments[1];
    if (comparison.function == Function::equal || comparison.function == Function::same_term) {
      std::optional<JoinCondition> join = between(left, right, JoinCondition::Kind::same_value);
      if (join && (comparison.function == Function::same_term || has_one_spelling(left) || has_one_spelling(right))) {
        join->kind = JoinCondition::Kind::same_term;
      }
      return join;
    }
    const bool left_is_less = comparison.function == Function::less || comparison.function == Function::less_equal;
    if (std::holds_alternative<Constant>(right.form)) return limited_difference(left, left_is_less, right);
    if (std::holds_alternative<Constant>(left.form)) return limited_difference(right, !left_is_less, left);
    std::optional<JoinCondition> join = between(left, right, JoinCondition::Kind::band);
    if (join) join->limits = {{0, left_is_less}, {1, !left_is_less}};
    return join;
  }

  /// For `a - b` above or below a number, and for `ABS(a - b)` below one.
  std::optional<JoinCondition> limited_difference(const Expr& limited, bool from_above, const Expr& number) const {
    const expr::Call* distance = as_call(limited, Function::abs);
    const expr::Call* difference =
        as_call(distance != nullptr ? distance->arguments.front() : limited, Function::subtract);
    // A float would round the difference, which the table's margins do not foresee.
    const bool is_exact_or_double =
        small_number(std::get<Constant>(number.form).term->view()).kind != SmallNumber::Kind::none;
    if (difference == nullptr || !is_exact_or_double || (distance != nullptr && !from_above)) return std::nullopt;
    std::optional<JoinCondition> join =
        between(difference->arguments[0], difference->arguments[1], JoinCondition::Kind::band);
    if (!join) return std::nullopt;
    const Expr negative = call(Function::unary_minus, {number});
    join->is_whole_filter = false;
    join->limits = {{0, from_above, number}, {1, !from_above, negative}};
    if (distance != nullptr) join->limits.insert(join->limits.end(), {{0, false, negative}, {1, true, number}});
    return join;
  }

  std::vector<Relation>& relations_;
  SearchContext& context_;
};

/// Joins the conditions on one variable with `&&` where one of them can use ranges.
std::vector<Expr> with_ranges_joined(const std::vector<Expr>& conditions) {
  std::vector<Expr> joined;
  std::map<Variable, std::vector<Expr>> by_variable;
  for (const Expr& condition : conditions) {
    const std::vector<Variable> variables = mentioned_variables(condition).list();
    (variables.size() == 1 ? by_variable[variables.front()] : joined).push_back(condition);
  }
  // Those on one variable come first, as they are mostly the cheapest.
  std::vector<Expr> result;
  for (auto& [variable, own] : by_variable) {
    if (Expr all = connect(Function::logical_and, own); range_use(all) != RangeUse::none) own = {std::move(all)};
    std::ranges::move(own, std::back_inserter(result));
  }
  std::ranges::move(joined, std::back_inserter(result));
  return result;
}

}  // namespace

std::optional<size_t> JoinCondition::side_within(const VariableSet& variables, const VariableSet& others) const {
  for (size_t side = 0; side < 2; ++side) {
    if (variables.includes(sides[side].variables) && others.includes(sides[1 - side].variables)) return side;
  }
  return std::nullopt;
}

std::vector<JoinFilter> join_filters(const std::vector<Expr>& conditions, std::vector<Relation>& relations,
                                     SearchContext& context) {
  FilterReader reader(relations, context);
  std::vector<JoinFilter> filters;
  for (const Expr& condition : with_ranges_joined(conditions)) {
    context.stop.check();
    filters.push_back(reader.read(condition));
  }
  return filters;
}

}  // namespace asterism
