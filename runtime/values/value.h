#pragma once

#include <cstdint>

namespace asterism {

/// What a variable holds. Within one query on one rank, each term has exactly one Value, so that joins and DISTINCT
/// compare words.
///
/// | Top bits | Meaning                                                             |
/// |----------|---------------------------------------------------------------------|
/// | 00       | A stored id, or unbound if the whole word is 0                      |
/// | 01       | An entry of this rank's TermTable, for a term the store lacks       |
/// | 1        | A canonical xsd:integer that the store lacks, in the other 63 bits  |
using Value = uint64_t;

inline constexpr Value unbound = 0;
inline constexpr Value interned_tag = uint64_t{1} << 62;
inline constexpr Value integer_tag = uint64_t{1} << 63;

inline bool is_stored(Value value) { return value != unbound && value < interned_tag; }
inline bool is_interned(Value value) { return value >> 62 == 1; }
inline bool is_inline_integer(Value value) { return value >= integer_tag; }
inline int64_t inline_integer(Value value) { return static_cast<int64_t>(value << 1) >> 1; }

enum class OperandKind : uint64_t {
  error,      ///< An expression error.
  value,      ///< `bits` is a Value. If it is unbound, the operand counts as an error.
  boolean,    ///< `bits` is 0 or 1.
  integer,    ///< An xsd:integer; `bits` is an int64_t.
  floating,   ///< An xsd:double; `bits` is a double.
  single,     ///< An xsd:float; `bits` is the double with its value.
  text,       ///< The simple literal with the text of `bits`, which is a stored or interned IRI or literal.
  temporary,  ///< `bits` points into the CallSite that returned it, and lasts until that site's next call.
};

/// An expression's intermediate result, which generated code keeps in two registers. Booleans and numbers
/// stand for the terms with their canonical lexical forms.
struct Operand {
  OperandKind kind = OperandKind::error;
  uint64_t bits = 0;
};

}  // namespace asterism
