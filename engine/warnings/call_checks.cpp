#include "engine/warnings/call_checks.h"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "frontend/text/ascii.h"
#include "frontend/values/number.h"
#include "frontend/values/temporal.h"
#include "frontend/vocabulary.h"
#include "runtime/functions/regex/pattern_fault.h"

namespace asterism::foresight {
namespace {

using Fault = std::optional<std::string>;
using PossibleArguments = std::span<const Possible>;
using Letters = Possible::Letters;

bool is_arithmetic(Function function) { return function >= Function::add && function <= Function::divide; }
bool is_ordering(Function function) { return function >= Function::less && function <= Function::greater_equal; }

bool tests_equality(Function function) {
  using F = Function;
  return function == F::equal || function == F::not_equal || function == F::in || function == F::not_in ||
         function == F::same_term;
}

bool searches_text(Function function) {
  return function == Function::contains || function == Function::strstarts || function == Function::strends;
}

Fault fault_of_form(const Possible& argument) {
  if (argument.constant == nullptr || argument.kinds != kind::other) return std::nullopt;
  const std::string& datatype = argument.constant->datatype;
  if (!xsd::is_numeric_datatype(datatype) && !xsd::temporal_type(datatype) && datatype != vocabulary::xsd_boolean)
    return std::nullopt;
  return fmt::format("has an ill-formed xsd:{}, which has no value to compare",
                     datatype.substr(vocabulary::xsd.size()));
}

/// Why a text can neither be the constant nor contain it.
Fault fault_of_letters(const Possible& text, const Possible& sought) {
  if (text.letters == Letters::any || sought.constant == nullptr) return std::nullopt;
  const bool is_upper = text.letters == Letters::upper_case;
  const auto is_missing = [&](char c) { return ascii::is_letter(c) && ascii::is_upper(c) != is_upper; };
  if (std::ranges::none_of(sought.constant->text, is_missing)) return std::nullopt;
  if (text.letters != Letters::language_tag) return fmt::format("the text is in {} case", is_upper ? "upper" : "lower");
  return fmt::format(R"(language tags are kept in lower case; write "{}", or use langMatches)",
                     ascii::lower_case(sought.constant->text.substr(0, 40)));
}

Fault why_never_equal(const Possible& left, const Possible& right) {
  if ((left.kinds & right.kinds) == 0)
    return fmt::format("one is {} and the other {}", describe(left.kinds), describe(right.kinds));
  const Fault fault = fault_of_letters(left, right);
  return fault ? fault : fault_of_letters(right, left);
}

Fault fault_of_matching(Function function, PossibleArguments arguments) {
  const bool replaces = function == Function::replace;
  const size_t flags_position = replaces ? 3 : 2;
  if (flags_position < arguments.size() && arguments[flags_position].constant == nullptr) return std::nullopt;
  const std::string flags = flags_position < arguments.size() ? arguments[flags_position].constant->text : "";
  Fault fault = functions::fault_of_flags(flags);
  if (!fault && arguments[1].constant != nullptr)
    fault = functions::fault_of_pattern(arguments[1].constant->text, flags, replaces);
  if (!fault && replaces && arguments[2].constant != nullptr)
    fault = functions::fault_of_replacement(arguments[2].constant->text, flags);
  return fault;
}

/// Why the call is an error for every row.
Fault why_always_an_error(Function function, const Signature& signature, PossibleArguments arguments) {
  for (size_t i = 0; i < arguments.size(); ++i) {
    if ((arguments[i].kinds & signature.takes[i == 0 ? 0 : 1]) != 0) continue;
    const bool lacks_str = (arguments[i].kinds & kind::iri) != 0 && (signature.takes[0] & ~kind::text) == 0;
    return fmt::format("its argument {} is {}{}", i + 1, describe(arguments[i].kinds),
                       lacks_str ? "; STR gives the text of an IRI" : "");
  }
  if (function == Function::regex || function == Function::replace) return fault_of_matching(function, arguments);
  if (!is_ordering(function) && !is_arithmetic(function)) return std::nullopt;
  const Kinds left = arguments[0].kinds;
  const Kinds right = arguments[1].kinds;
  const auto is_defined = [&](Kinds first, Kinds second) {
    return is_ordering(function) ? have_an_order(first, second) : kinds_of_arithmetic(function, first, second) != 0;
  };
  if (is_defined(left, right)) return std::nullopt;
  const Kinds alone = !is_defined(left, kind::any) ? left : !is_defined(kind::any, right) ? right : 0;
  const bool has_text = is_ordering(function) && (alone & (kind::iri | kind::tagged)) != 0;
  return fmt::format("{} is not defined for {}{}", function_name(function),
                     alone != 0 ? describe(alone) : describe(left) + " and " + describe(right),
                     has_text ? "; STR gives a text that has an order" : "");
}

/// For a call that need not be an error, but cannot find what it looks for.
Fault why_never_a_match(Function function, PossibleArguments arguments) {
  for (size_t i = 1; i < arguments.size() && tests_equality(function); ++i) {
    if (const Fault fault = why_never_equal(arguments[0], arguments[i]))
      return "compares terms that are never equal: " + *fault;
  }
  if (searches_text(function)) {
    if (const Fault fault = fault_of_letters(arguments[0], arguments[1])) return "is never true: " + *fault;
  }
  const Term* pattern = function == Function::regex || function == Function::replace ? arguments[1].constant : nullptr;
  if (pattern != nullptr && pattern->text.find('\b') != std::string::npos)
    return R"(looks for a backspace character; in a query's string, a word boundary is written \\b)";
  return std::nullopt;
}

Possible result_of(Function function, const Signature& signature, PossibleArguments arguments) {
  if (is_arithmetic(function)) return {kinds_of_arithmetic(function, arguments[0].kinds, arguments[1].kinds)};
  Possible result{signature.gives};
  switch (function) {
    case Function::conditional: return arguments[1] | arguments[2];
    case Function::coalesce:
      if (!arguments.empty()) result = arguments[0];
      for (const Possible& argument : arguments) result = result | argument;
      break;
    case Function::lang: result.letters = Letters::language_tag; break;
    case Function::lcase: result.letters = Letters::lower_case; break;
    case Function::ucase: result.letters = Letters::upper_case; break;
    case Function::str:
    case Function::substr: result.letters = arguments[0].letters; break;
    default: break;
  }
  // These keep the language of their first argument, or its lack of one.
  if (signature.gives == kind::text && !arguments.empty() && (arguments[0].kinds & kind::tagged) == 0)
    result.kinds = kind::string;
  return result;
}

}  // namespace

CheckedCall check_call(Function function, PossibleArguments arguments, ConstantFolder& folder) {
  const Signature signature = signature_of(function);
  // One warning is enough for one fault.
  if (std::ranges::count(arguments, 0, &Possible::kinds) != 0) return {{signature.gives}};
  const bool compares = is_ordering(function) || (tests_equality(function) && function != Function::same_term);
  for (size_t i = 0; i < arguments.size() && compares; ++i) {
    if (Fault fault = fault_of_form(arguments[i])) return {{kind::boolean}, std::move(fault)};
  }
  if (const Fault fault = why_always_an_error(function, signature, arguments)) {
    // The other operands can still decide these.
    const bool is_connective = function == Function::logical_or || function == Function::logical_and;
    if (is_connective) return {{kind::boolean}, "has an operand that is neither true nor false: " + *fault};
    return {{.kinds = 0}, "is always an error: " + *fault};
  }
  if (Fault fault = why_never_a_match(function, arguments)) return {{signature.gives}, std::move(fault)};

  std::vector<const Term*> constants(arguments.size());
  std::ranges::transform(arguments, constants.begin(), &Possible::constant);
  const std::optional<const Term*> folded = folder.fold(function, constants);
  if (!folded) return {result_of(function, signature, arguments)};
  if (*folded == nullptr) return {{.kinds = 0}, "is always an error: it has no value for these constants"};
  return {Possible::of(**folded)};
}

}  // namespace asterism::foresight
