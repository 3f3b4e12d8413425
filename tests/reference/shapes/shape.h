#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests/reference/random/dice.h"
#include "tests/reference/shapes/term_pools.h"

namespace asterism::reference {

/// The place of a constant in a query.
struct Hole {
  enum class Kind : uint8_t {
    term,      ///< Mostly of the domain.
    cell,      ///< The same in VALUES.
    property,  ///< One whose objects are of the domain.
    text,      ///< What STR gives for a term of the domain.
    prefix,    ///< The start of such a text.
    pattern,   ///< A regular expression for such texts.
    flags,
    width,  ///< A small number.
    type,   ///< A class.
    graph,
    language,
    datatype,
    count,  ///< For LIMIT and OFFSET.
  };

  Kind kind = Kind::term;
  Domain domain = Domain::any;
};

/// A query without its prologue, in which the variables `$c0`, `$c1`, ... stand for constants.
struct Shape {
  std::string text;
  std::vector<Hole> holes;
};

/// One for each hole, in SPARQL's syntax.
using Constants = std::vector<std::string>;

/// Most of them are in dense datasets. Some are absent, of another type, or the same as an earlier one.
Constants draw_constants(const Shape& shape, Dice& dice);
/// Draws some of the constants again. The others stay, or a plan would seldom fit both queries.
Constants vary_constants(const Shape& shape, Constants constants, Dice& dice);

/// Whether the grammar allows a variable there.
inline bool can_be_parameter(const Hole& hole) {
  return hole.kind != Hole::Kind::cell && hole.kind != Hole::Kind::count;
}

std::string hole_name(size_t index);
/// The text of the query, with its prologue.
std::string filled(const Shape& shape, const Constants& constants);

}  // namespace asterism::reference
