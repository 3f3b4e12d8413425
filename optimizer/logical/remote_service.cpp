#include <algorithm>

#include "frontend/error.h"
#include "frontend/overloaded.h"
#include "frontend/sparql/certainty.h"
#include "frontend/sparql/variables.h"
#include "optimizer/logical/services.h"

namespace asterism {
namespace {

/// Nothing is known of an endpoint's data. A result that is too large fails where many small ones only take longer, so
/// the guess is high unless a constant subject, VALUES or LIMIT speaks against it.
double guessed_rows(const algebra::Pattern& pattern) {
  constexpr double of_one_subject = 100;
  constexpr double of_anything = 1e7;
  const auto of_triple = [&](const auto& triple) {
    return std::holds_alternative<Term>(triple.subject) ? of_one_subject : of_anything;
  };
  const auto least = [&](const auto& items, const auto& rows_of) {
    double rows = of_anything;
    for (const auto& item : items) rows = std::min(rows, rows_of(item));
    return rows;
  };
  return std::visit(
      Overloaded{
          [&](const algebra::Basic& form) {
            return std::min(least(form.triples, of_triple), least(form.paths, of_triple));
          },
          [&](const algebra::Join& form) { return least(form.parts, guessed_rows); },
          [&](const algebra::Values& form) { return of_one_subject * static_cast<double>(form.rows.size()); },
          [&](const algebra::Select& form) {
            return std::min<double>(guessed_rows(*form.input), form.limit.value_or(UINT64_MAX));
          },
          [&](const auto& form) {
            if constexpr (requires { form.input; }) return guessed_rows(*form.input);
            if constexpr (requires { form.left; }) return guessed_rows(*form.left);
            return of_anything;
          },
      },
      pattern.form);
}

}  // namespace

LogicalRef remote_rows(const algebra::Service& service, QueryVocabulary& vocabulary) {
  const Certainty certainty = certainty_of(*service.pattern);
  logical::Service call{.silent = service.silent,
                        .prologue = service.prologue,
                        .pattern = service.text,
                        .scoped = VariableSet(std::vector(certainty.scoped.begin(), certainty.scoped.end())),
                        .guessed_rows = guessed_rows(*service.pattern)};
  const auto* variable = std::get_if<Variable>(&service.endpoint);
  if (const Term* term = variable != nullptr ? vocabulary.parameter(*variable) : &std::get<Term>(service.endpoint)) {
    if (term->kind != TermKind::iri) throw Error(ErrorKind::usage, "a parameter that names a SERVICE must be an IRI");
    call.endpoint = term->text;
  } else {
    call.endpoint = vocabulary.name_of(*variable);
    call.endpoint_variable = *variable;
  }

  // A parameter is joined, and so reaches the endpoint as a term in VALUES and never as text in the pattern.
  ConstantRows parameters{.count = 1};
  for (const Variable mentioned : mentioned_variables(*service.pattern)) {
    if (vocabulary.parameter(mentioned) == nullptr) continue;
    if (!certainty.bound.contains(mentioned) || certainty.scoped.contains(mentioned)) {
      throw Error(ErrorKind::usage, "the parameter ?" + vocabulary.name_of(mentioned) +
                                        " is supported in a SERVICE only where that pattern's own triples bind it");
    }
    parameters.columns.push_back(mentioned);
    parameters.cells.emplace_back(vocabulary.argument(*vocabulary.parameter(mentioned)));
  }
  for (const Variable column : in_scope_variables(*service.pattern)) {
    if (!vocabulary.is_hidden(column))
      call.columns.push_back({column, vocabulary.name_of(column), certainty.bound.contains(column)});
  }
  LogicalRef rows = make_logical(std::move(call));
  if (parameters.columns.empty()) return rows;
  return make_logical(logical::Conjunction{.parts = {make_logical(logical::Table{std::move(parameters)}), rows}});
}

}  // namespace asterism
