#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "frontend/sparql/function.h"
#include "frontend/term.h"

// What kinds of term each function takes and gives.
namespace asterism::foresight {

/// A set of the bits below.
using Kinds = uint32_t;

namespace kind {

inline constexpr Kinds blank = 1 << 0;
inline constexpr Kinds iri = 1 << 1;
inline constexpr Kinds number = 1 << 2;
inline constexpr Kinds boolean = 1 << 3;
inline constexpr Kinds string = 1 << 4;
inline constexpr Kinds tagged = 1 << 5;
inline constexpr Kinds date_time = 1 << 6;  ///< Or a dateTimeStamp.
inline constexpr Kinds date = 1 << 7;
inline constexpr Kinds time = 1 << 8;
inline constexpr Kinds year = 1 << 9;
inline constexpr Kinds year_month = 1 << 10;
inline constexpr Kinds month = 1 << 11;
inline constexpr Kinds month_day = 1 << 12;
inline constexpr Kinds day = 1 << 13;
inline constexpr Kinds duration = 1 << 14;
inline constexpr Kinds other = 1 << 15;  ///< A literal that is ill-formed or of an unknown type.

inline constexpr Kinds any = (other << 1) - 1;
inline constexpr Kinds resource = blank | iri;
inline constexpr Kinds literal = any & ~resource;
inline constexpr Kinds text = string | tagged;
inline constexpr Kinds instant = date_time | date;
inline constexpr Kinds moment = instant | time | year | year_month | month | month_day | day;
/// Those that may have an effective boolean value.
inline constexpr Kinds truth = boolean | number | text | other;

}  // namespace kind

Kinds kind_of(TermView term);
/// `an IRI or a blank node`.
std::string describe(Kinds kinds);

/// A call with an argument of another kind is an error. One with these kinds may be one too.
struct Signature {
  Kinds gives = kind::any;
  std::array<Kinds, 2> takes{kind::any, kind::any};  ///< The first argument, and each of the others.
};

Signature signature_of(Function function);
/// What `+`, `-`, `*` or `/` can give. None if it is always an error.
Kinds kinds_of_arithmetic(Function function, Kinds left, Kinds right);
/// Whether `<` is defined for some pair of them.
bool have_an_order(Kinds left, Kinds right);

}  // namespace asterism::foresight
