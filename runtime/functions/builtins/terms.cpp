#include <algorithm>
#include <string>

#include "frontend/text/ascii.h"
#include "frontend/text/iri.h"
#include "frontend/vocabulary.h"
#include "runtime/functions/builtins/builtins.h"

namespace asterism::functions {
namespace {

/// The result of the call before, for a function that has few different ones.
struct LastInterned : SiteState {
  std::string text;
  Value value = unbound;
};

/// A Value, so that what follows compares and remembers it as a word.
Operand interned_result(Call& call, TermKind kind, std::string_view text) {
  auto& last = call.state<LastInterned>();
  if (last.value == unbound || last.text != text) {
    last.value = call.terms.intern({kind, text});
    last.text = text;
  }
  return value_operand(last.value);
}

bool is_allowed_in_iri(char c) {
  return static_cast<unsigned char>(c) > ' ' && c != '<' && c != '>' && c != '"' && c != '{' && c != '}' && c != '|' &&
         c != '^' && c != '`' && c != '\\';
}

/// SPARQL's LANGTAG, without the `@`.
bool is_language_tag(std::string_view tag) {
  bool first_part = true;
  char previous = '-';
  for (const char c : tag) {
    const bool allowed = c == '-' ? previous != '-' : ascii::is_letter(c) || (!first_part && ascii::is_digit(c));
    if (!allowed) return false;
    first_part = first_part && c != '-';
    previous = c;
  }
  return previous != '-';
}

struct LowerCaseTag : SiteState {
  std::string text;
};

}  // namespace

Operand kind_test(Call& call) {
  switch (call.function) {
    case Function::is_iri: return boolean_operand(call[0].is(TermClass::iri));
    case Function::is_blank: return boolean_operand(call[0].is(TermClass::blank));
    case Function::is_literal: return boolean_operand(call[0].is_literal());
    default: return boolean_operand(call[0].is(TermClass::numeric));
  }
}

Operand str(Call& call) {
  if (call[0].is(TermClass::blank)) return expression_error;
  const Value value = call[0].value();
  if (value == unbound || is_inline_integer(value)) return call.result.append(call[0].text()).as_string();
  return call[0].is(TermClass::string) ? value_operand(value) : Operand{OperandKind::text, value};
}

Operand lang(Call& call) {
  if (!call[0].is_literal()) return expression_error;
  return interned_result(call, TermKind::literal, call[0].is(TermClass::tagged_string) ? call[0].term().language : "");
}

Operand datatype(Call& call) {
  const auto result = [&](std::string_view name) { return interned_result(call, TermKind::iri, name); };
  switch (call[0].term_class()) {
    case TermClass::blank:
    case TermClass::iri: return expression_error;
    case TermClass::boolean: return result(vocabulary::xsd_boolean);
    case TermClass::date_time: return result(vocabulary::xsd_date_time);
    case TermClass::date: return result(vocabulary::xsd_date);
    case TermClass::string: return result(vocabulary::xsd_string);
    case TermClass::tagged_string: return result(vocabulary::rdf_lang_string);
    default: return result(call[0].term().datatype);
  }
}

Operand iri(Call& call) {
  if (call[0].is(TermClass::iri)) {
    return call[0].value() != unbound ? call[0].operand() : call.result.append(call[0].text()).as_iri();
  }
  if (!call[0].is(TermClass::string)) return expression_error;
  const std::string_view text = call[0].text();
  if (!std::ranges::all_of(text, [](char c) { return is_allowed_in_iri(c); })) return expression_error;
  if (has_scheme(text)) return call.result.append(text).as_iri();
  if (call.environment.base.empty()) return expression_error;
  return call.result.append(resolve_iri(call.environment.base, text)).as_iri();
}

Operand strdt(Call& call) {
  if (!call[0].is(TermClass::string) || !call[1].is(TermClass::iri)) return expression_error;
  if (call[1].text().empty() || call[1].text() == vocabulary::rdf_lang_string) return expression_error;
  return call.result.append(call[0].text()).as_literal(call[1].text());
}

Operand strlang(Call& call) {
  if (!call[0].is(TermClass::string) || !call[1].is(TermClass::string)) return expression_error;
  if (!is_language_tag(call[1].text())) return expression_error;
  std::string& tag = call.state<LowerCaseTag>().text;
  tag = call[1].text();
  std::ranges::transform(tag, tag.begin(), ascii::to_lower);
  return call.result.append(call[0].text()).as_string(tag);
}

}  // namespace asterism::functions
