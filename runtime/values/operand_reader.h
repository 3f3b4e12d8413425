#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "frontend/values/date_time.h"
#include "frontend/values/number.h"
#include "runtime/values/temporary.h"
#include "runtime/values/term_table.h"

namespace asterism {

/// `small` has a kind.
xsd::Number to_number(SmallNumber small);

/// Reads operands, one after the other. It decodes only what it is asked for, and keeps that while the same operand
/// comes again, so a constant is decoded once. What it returns lasts until the next load.
class OperandReader {
 public:
  /// The same for the same term, or 0 for an operand that has no such word.
  static uint64_t identity_of(Operand operand) {
    if (operand.kind == OperandKind::value) return operand.bits;
    if (operand.kind != OperandKind::temporary) return 0;
    const TemporaryTerm& temporary = TemporaryTerm::of(operand);
    return temporary.form == TemporaryTerm::Form::text_of ? temporary.source | text_of_tag : 0;
  }

  OperandReader() = default;
  OperandReader(const OperandReader&) = delete;
  OperandReader& operator=(const OperandReader&) = delete;

  /// The operand is no error, and the table is the same each time. Returns false if it is the last operand again.
  bool load(Operand operand, const TermTable& terms);

  Operand operand() const { return operand_; }
  uint64_t identity() const { return identity_; }
  /// Unbound unless the operand is a Value.
  Value value() const { return operand_.kind == OperandKind::value ? operand_.bits : unbound; }

  TermClass term_class() const { return class_; }
  bool is(TermClass term_class) const { return class_ == term_class; }
  bool is_literal() const { return class_ > TermClass::iri; }
  /// With or without a language tag.
  bool is_any_string() const { return is(TermClass::string) || is(TermClass::tagged_string); }

  const TermView& term() {
    if (!has_term_) read_term();
    return term_;
  }
  std::string_view text() { return term().text; }

  // Each of these is for an operand of its class.
  const xsd::Number& number() {
    if (!has_value_) read_number();
    return number_;
  }
  const xsd::DateTime& time();
  bool boolean();

 private:
  /// No stored or interned Value has this bit.
  static constexpr uint64_t text_of_tag = uint64_t{1} << 61;

  void read_term();
  void read_number();

  const TermTable* terms_ = nullptr;
  Operand operand_;
  uint64_t identity_ = 0;
  TermClass class_ = TermClass::other;
  bool has_term_ = false;
  bool has_value_ = false;
  TermView term_;
  xsd::Number number_;
  xsd::DateTime time_;
  std::string scratch_;
};

}  // namespace asterism
