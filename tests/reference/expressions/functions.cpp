#include "tests/reference/expressions/functions.h"

#include <algorithm>
#include <cmath>

#include "frontend/text/iri.h"
#include "tests/reference/expressions/comparison.h"
#include "tests/reference/expressions/durations.h"
#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/moments.h"
#include "tests/reference/expressions/numeric.h"
#include "tests/reference/expressions/strings.h"

namespace asterism::reference {
namespace {

std::optional<Term> only_if(bool condition, const Term& term) { return condition ? std::optional(term) : std::nullopt; }

Term datatype_of(const Term& literal) {
  if (!is_string(literal)) return Term::iri(literal.datatype);
  return Term::iri(literal.language.empty() ? vocabulary::xsd_string : vocabulary::rdf_lang_string);
}

std::optional<Term> iri_from(const std::string& text, const std::string& base) {
  const bool is_spelled_well = std::ranges::none_of(text, [](unsigned char c) {
    return c <= ' ' || std::string_view(R"(<>"{}|^`\)").find(c) != std::string_view::npos;
  });
  return only_if(is_spelled_well && (has_scheme(text) || !base.empty()), Term::iri(resolve_iri(base, text)));
}

std::optional<Term> cast_to_number(const Term& term, std::string_view datatype) {
  Term number = is_simple_string(term) ? Term::literal(term.text, datatype) : term;
  if (const std::optional<bool> truth = boolean_value(term)) number = integer_term(*truth ? 1 : 0);
  return is_number(number) ? convert_number(number, datatype) : std::nullopt;
}

std::optional<Term> cast_to_boolean(const Term& term) {
  if (is_number(term)) return boolean_term(!is_zero_or_nan(term));
  const auto truth = boolean_value(is_simple_string(term) ? Term::literal(term.text, vocabulary::xsd_boolean) : term);
  return only_if(truth.has_value(), boolean_term(truth == true));
}

/// XPath writes a number of moderate size without an exponent, and a whole one without a point.
std::optional<Term> cast_to_string(const Term& term) {
  if (const std::optional<bool> truth = boolean_value(term)) return Term::literal(boolean_term(*truth).text);
  if (moment_of(term) || length_of(term))
    return Term::literal(cast_to_time_type(term, term.datatype.substr(vocabulary::xsd.size()))->text);
  if (!is_number(term)) return only_if(term.kind != TermKind::blank, Term::literal(term.text));
  const double size = std::abs(approximate(term));
  const bool moderate = size == 0 || (size >= 1e-6 && size < 1e6);
  if (is_floating(term) && !moderate) return Term::literal(canonical_number(term).text);
  const std::string text = convert_number(term, vocabulary::xsd_decimal)->text;
  return Term::literal(text.ends_with(".0") ? text.substr(0, text.size() - 2) : text);
}

std::optional<Term> term_function(Function function, const std::vector<Term>& arguments, const std::string& base) {
  const Term& term = arguments[0];
  const Term& second = arguments.back();
  const bool is_literal = term.kind == TermKind::literal;
  switch (function) {
    case Function::same_term: return boolean_term(term == second);
    case Function::is_iri: return boolean_term(term.kind == TermKind::iri);
    case Function::is_blank: return boolean_term(term.kind == TermKind::blank);
    case Function::is_literal: return boolean_term(is_literal);
    case Function::is_numeric: return boolean_term(is_number(term));
    case Function::str: return only_if(term.kind != TermKind::blank, Term::literal(term.text));
    case Function::lang: return only_if(is_literal, Term::literal(term.language));
    case Function::datatype: return only_if(is_literal, datatype_of(term));
    case Function::iri:
      return is_simple_string(term) ? iri_from(term.text, base) : only_if(term.kind == TermKind::iri, term);
    case Function::strdt:
      return only_if(is_simple_string(term) && second.kind == TermKind::iri, Term::literal(term.text, second.text));
    case Function::strlang:
      return only_if(is_simple_string(term) && is_simple_string(second) && !second.text.empty(),
                     Term::tagged(term.text, second.text));
    case Function::to_string: return cast_to_string(term);
    case Function::to_boolean: return cast_to_boolean(term);
    case Function::to_integer: return cast_to_number(term, vocabulary::xsd_integer);
    case Function::to_decimal: return cast_to_number(term, vocabulary::xsd_decimal);
    case Function::to_float: return cast_to_number(term, vocabulary::xsd_float);
    case Function::to_double: return cast_to_number(term, vocabulary::xsd_double);
    default: throw OutOfReach(std::string(function_name(function)));
  }
}

}  // namespace

std::optional<bool> effective_boolean_value(const std::optional<Term>& term) {
  if (!term) return std::nullopt;
  if (term->datatype == vocabulary::xsd_boolean) return boolean_value(*term).value_or(false);
  if (has_numeric_datatype(*term)) return is_number(*term) && !is_zero_or_nan(*term);
  return is_string(*term) ? std::optional(!term->text.empty()) : std::nullopt;
}

std::optional<Term> apply_function(Function function, const std::vector<Term>& arguments, Evaluation& run) {
  const auto within = [&](Function first, Function last) { return function >= first && function <= last; };
  if (function == Function::unknown) return std::nullopt;
  if (within(Function::strlen, Function::replace)) return string_function(function, arguments);
  if (arguments.empty()) throw OutOfReach(std::string(function_name(function)));
  if (within(Function::equal, Function::greater_equal)) {
    const std::optional<bool> truth = comparison(function, arguments[0], arguments[1]);
    return only_if(truth.has_value(), boolean_term(truth == true));
  }
  if (within(Function::add, Function::divide)) {
    return is_number(arguments[0]) && is_number(arguments[1])
               ? arithmetic(function, arguments[0], arguments[1], run.ambiguity)
               : time_arithmetic(function, arguments[0], arguments[1]);
  }
  if (const std::optional<Length> length = length_of(arguments[0])) {
    if (within(Function::year, Function::tz)) return length_function(function, *length);
    if (within(Function::unary_plus, Function::unary_minus)) {
      return time_arithmetic(function == Function::unary_plus ? Function::add : Function::subtract,
                             *time_arithmetic(Function::subtract, arguments[0], arguments[0]), arguments[0]);
    }
  }
  if (function == Function::to_date_time || within(Function::to_date_time_stamp, Function::to_year_month_duration))
    return cast_to_time_type(arguments[0], cast_datatype(function).substr(vocabulary::xsd.size()));
  if (within(Function::unary_plus, Function::unary_minus) || within(Function::abs, Function::floor)) {
    return numeric_function(function, arguments[0]);
  }
  if (within(Function::year, Function::tz)) return moment_function(function, arguments[0]);
  return term_function(function, arguments, run.query.base);
}

}  // namespace asterism::reference
