#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "frontend/values/number.h"
#include "frontend/values/temporal.h"
#include "index/store/dictionary/term_cursor.h"
#include "runtime/values/temporary.h"
#include "runtime/values/term_table.h"

namespace asterism {

/// `small` has a kind.
xsd::Number to_number(SmallNumber small);
/// For an operand of the kind `floating` or `single`.
xsd::Number floating_number(Operand operand);
/// Nothing if the value is no number, or only its text tells which.
std::optional<xsd::Number> number_without_parsing(Value value, const TermTable& terms);

/// Reads operands, one after the other. It decodes only what it is asked for, and keeps that while the same operand
/// comes again, so a constant is decoded once. What it returns lasts until the next load, and no longer than a
/// temporary that it was given.
class OperandReader {
 public:
  /// The same for the same term, or 0 for an operand that has no such word.
  static uint64_t identity_of(Operand operand) {
    if (operand.kind == OperandKind::value) return operand.bits;
    return operand.kind == OperandKind::text ? operand.bits | text_of_tag : 0;
  }

  OperandReader() = default;
  OperandReader(const OperandReader&) = delete;
  OperandReader& operator=(const OperandReader&) = delete;

  /// The operand is no error, and the table is the same each time. Returns false if it is the last operand again.
  [[gnu::always_inline]] bool load(Operand operand, const TermTable& terms) {
    const uint64_t identity = identity_of(operand);
    if (operand.bits == bits_ && operand.kind == kind_ && operand.kind != OperandKind::temporary) return false;
    kind_ = operand.kind;
    bits_ = operand.bits;
    identity_ = identity;
    terms_ = &terms;
    term_ = nullptr;
    has_value_ = false;
    if (identity != 0 && operand.bits < interned_tag) {
      cursor_.seek(terms.view(), operand.bits);
      class_ = operand.kind == OperandKind::text ? TermClass::string : cursor_.term_class();
    } else if (operand.kind == OperandKind::temporary) {
      const TemporaryTerm& temporary = TemporaryTerm::of(operand);
      class_ = temporary.term_class;
      if (temporary.form == TemporaryTerm::Form::term) term_ = &temporary.term;
    } else {
      classify_computed();
    }
    return true;
  }

  Operand operand() const { return {kind_, bits_}; }
  /// Whether the text that it returns stays as it is until the next load, whatever other sites do meanwhile.
  bool keeps_text() const { return identity_ != 0; }
  uint64_t identity() const { return identity_; }
  /// Unbound unless the operand is a Value.
  Value value() const { return kind_ == OperandKind::value ? bits_ : unbound; }

  bool is_ordered_id() const { return value() != unbound && value() < terms_->view().first_late(); }
  TermClass term_class() const { return class_; }
  bool is(TermClass term_class) const { return class_ == term_class; }
  bool is_literal() const { return class_ > TermClass::iri; }
  /// With or without a language tag.
  bool is_any_string() const { return is(TermClass::string) || is(TermClass::tagged_string); }

  const TermView& term() {
    if (term_ == nullptr) read_term();
    return *term_;
  }
  std::string_view text() { return term().text; }

  // Each of these is for an operand of its class.
  const xsd::Number& number() {
    if (!has_value_) read_number();
    return number_;
  }
  bool boolean();

  /// Null unless it is a well-formed date, time or duration.
  const xsd::Temporal* temporal() {
    if (!is(TermClass::date_time) && !is(TermClass::date) && !is(TermClass::other)) return nullptr;
    if (!has_value_) temporal_ = xsd::parse_temporal(term());
    has_value_ = true;
    return temporal_ ? &*temporal_ : nullptr;
  }

 private:
  /// No stored or interned Value has this bit.
  static constexpr uint64_t text_of_tag = uint64_t{1} << 61;

  void classify_computed();
  void read_term();
  void read_computed_term();
  void read_number();

  const TermTable* terms_ = nullptr;
  OperandKind kind_ = OperandKind::error;
  uint64_t identity_ = 0;
  uint64_t bits_ = 0;
  TermClass class_ = TermClass::other;
  bool has_value_ = false;
  storage::TermCursor cursor_;      ///< At the operand's id, or at the id whose text it is.
  const TermView* term_ = nullptr;  ///< Null until it is read. It is that of a temporary, or else `decoded_`.
  TermView decoded_;
  xsd::Number number_;
  std::optional<xsd::Temporal> temporal_;
  std::string scratch_;
};

}  // namespace asterism
