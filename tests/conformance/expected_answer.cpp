#include "tests/conformance/expected_answer.h"

#include <algorithm>
#include <set>

#include "frontend/sparql/variables.h"
#include "tests/reference/expressions/comparison.h"
#include "tests/reference/expressions/numeric.h"

namespace asterism::conformance {
namespace {

using reference::Answer;

size_t column_of(const Answer& answer, const std::string& name) {
  return std::ranges::find(answer.columns, name) - answer.columns.begin();
}

/// Whether BIND or AS gives the variable a value somewhere in the pattern.
bool is_computed(Variable variable, const algebra::Pattern& pattern) {
  const auto inside = [&](const algebra::Pattern& part) { return is_computed(variable, part); };
  return std::visit(
      [&](const auto& form) {
        if constexpr (requires { form.expression; })
          return form.variable == variable || inside(*form.input);
        else if constexpr (requires { form.input; })
          return inside(*form.input);
        else if constexpr (requires { form.left; })
          return inside(*form.left) || inside(*form.right);
        else if constexpr (requires { form.parts; })
          return std::ranges::any_of(form.parts, inside);
        else
          return false;
      },
      pattern.form);
}

std::vector<Term*> numbers_in(Answer& answer, const std::string& name) {
  const size_t column = column_of(answer, name);
  std::vector<Term*> numbers;
  for (TermRow& row : answer.rows) {
    if (column < row.size() && row[column] && reference::is_number(*row[column])) numbers.push_back(&*row[column]);
  }
  return numbers;
}

void forgive_spelling(const std::string& column, Answer& expected, Answer& actual) {
  std::set<Term> forgiven;
  for (Term* number : numbers_in(expected, column)) {
    const Term canonical = reference::canonical_number(*number);
    if (canonical != *number) *number = *forgiven.insert(canonical).first;
  }
  for (Term* number : numbers_in(actual, column)) {
    const Term canonical = reference::canonical_number(*number);
    if (forgiven.contains(canonical)) *number = canonical;
  }
}

/// Nothing if a key is not a column of the result.
std::optional<reference::SortKeys> shown_keys(const Query& query, const Answer& answer, size_t row) {
  reference::SortKeys keys;
  for (const auto& [expression, descending] : query.select.order) {
    const Variable* const variable = std::get_if<Variable>(&expression.form);
    const size_t column = variable == nullptr ? SIZE_MAX : column_of(answer, variable_name(*variable, query));
    if (column >= answer.columns.size()) return std::nullopt;
    keys.push_back({answer.rows[row][column], descending});
  }
  return keys;
}

bool ties_with_previous(const Query& query, const Answer& answer, size_t row) {
  const auto keys = shown_keys(query, answer, row);
  if (row == 0 || !keys) return false;
  const auto previous = shown_keys(query, answer, row - 1);
  return !reference::sorts_before(*previous, *keys) && !reference::sorts_before(*keys, *previous);
}

}  // namespace

std::optional<std::string> mismatch(const Query& query, Answer expected, Answer actual, bool lax_cardinality) {
  if (lax_cardinality) {
    if (actual.rows.size() > expected.rows.size()) return "more rows than there are with all repeats";
    for (Answer* answer : {&expected, &actual}) answer->rows = distinct_rows(std::move(answer->rows));
  }
  if (query.form != QueryForm::select) return difference(expected, actual);
  for (const Variable variable : query.select.projection) {
    if (is_computed(variable, *query.select.input)) forgive_spelling(variable_name(variable, query), expected, actual);
  }
  for (size_t row = 0; !query.select.order.empty() && row < expected.rows.size(); ++row) {
    expected.ranks.push_back(ties_with_previous(query, expected, row) ? expected.ranks.back() : row);
  }
  return difference(expected, actual);
}

}  // namespace asterism::conformance
