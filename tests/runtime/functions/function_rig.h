#pragma once

#include <deque>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "runtime/functions/call_site.h"
#include "tests/runtime/values/small_dictionary.h"

namespace asterism::value_tests {

inline constexpr const char* error = "(error)";
inline constexpr const char* yes = "true^boolean";
inline constexpr const char* no = "false^boolean";

/// A query's terms over a dictionary of the given ones.
struct FunctionRig {
  explicit FunctionRig(const std::vector<std::string>& stored = {}, uint64_t memory = UINT64_MAX)
      : dictionary(stored), budget(memory), terms(dictionary, budget) {}

  Operand value(const std::string& notation) {
    return {OperandKind::value, notation == error ? unbound : terms.intern(term_of(notation).view())};
  }

  /// The result of a new site, which lasts as long as the rig.
  Operand call(Function function, const std::vector<Operand>& arguments) {
    return sites.emplace_back(function, terms, environment, budget).call(arguments);
  }

  /// The same term in the form that a function would return it in.
  Operand computed(const std::string& notation) {
    const Term term = term_of(notation);
    const Operand plain = value(notation);
    if (notation == error || term.kind == TermKind::blank) return plain;
    for (const Function function : {Function::unary_plus, Function::to_boolean}) {
      if (const Operand same = call(function, {plain}); show(same) == notation) return same;
    }
    const Operand text =
        call(Function::str, {{OperandKind::value, terms.intern({TermKind::literal, term.text, "a:b"})}});
    if (!term.language.empty()) return call(Function::strlang, {text, value(term.language)});
    if (!term.datatype.empty()) return call(Function::strdt, {text, value("<" + term.datatype + ">")});
    return term.kind == TermKind::iri ? call(Function::iri, {text}) : text;
  }

  std::string show(Operand operand) {
    const Value result = terms.materialize(operand);
    std::string scratch;
    return result == unbound ? error : notation_of(terms.resolve(result, scratch));
  }

  SmallDictionary dictionary;
  MemoryBudget budget;
  TermTable terms;
  FunctionEnvironment environment{1'700'000'000'250'000, 7, "http://example.org/a/b"};
  std::deque<CallSite> sites;
};

struct FunctionCase {
  std::vector<std::string> arguments;
  std::string result;
};

/// Checks the cases in turn at one site, with arguments that are stored, interned and computed.
inline void expect_results(Function function, const std::vector<FunctionCase>& cases) {
  std::vector<std::string> all;
  for (const FunctionCase& each : cases) all.insert(all.end(), each.arguments.begin(), each.arguments.end());
  for (const std::string form : {"stored", "interned", "computed"}) {
    FunctionRig rig(form == "stored" ? all : std::vector<std::string>());
    CallSite site(function, rig.terms, rig.environment, rig.budget);
    for (const FunctionCase& each : cases) {
      std::vector<Operand> arguments;
      arguments.reserve(each.arguments.size());
      for (const auto& text : each.arguments)
        arguments.push_back(form == "computed" ? rig.computed(text) : rig.value(text));
      for (int round = 0; round < 2; ++round) {
        EXPECT_EQ(rig.show(site.call(arguments)), each.result)
            << "function " << static_cast<int>(function) << " of " << form << testing::PrintToString(each.arguments);
      }
    }
  }
}

}  // namespace asterism::value_tests
