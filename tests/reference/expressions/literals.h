#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "frontend/term.h"
#include "frontend/vocabulary.h"

namespace asterism::reference {

inline Term boolean_term(bool value) { return Term::literal(value ? "true" : "false", vocabulary::xsd_boolean); }
inline Term integer_term(int64_t value) { return Term::literal(std::to_string(value), vocabulary::xsd_integer); }

/// With or without a language tag.
inline bool is_string(const Term& term) { return term.kind == TermKind::literal && term.datatype.empty(); }
inline bool is_simple_string(const Term& term) { return is_string(term) && term.language.empty(); }

/// Nothing unless the term is a well-formed xsd:boolean.
inline std::optional<bool> boolean_value(const Term& term) {
  if (term.datatype != vocabulary::xsd_boolean) return std::nullopt;
  if (term.text == "true" || term.text == "1") return true;
  if (term.text == "false" || term.text == "0") return false;
  return std::nullopt;
}

}  // namespace asterism::reference
