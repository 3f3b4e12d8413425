#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "frontend/rdf/reader.h"
#include "frontend/term.h"

// For programs that turn terms into the values and texts of another system, and back.
namespace asterism {

/// A literal's value in a machine type that holds it exactly.
struct NativeValue {
  enum class Type : uint8_t {
    boolean,          ///< `whole` is 0 or 1.
    integer,          ///< `whole` has at most 38 digits.
    decimal,          ///< The value is `whole` divided by ten to the `scale`, and needs at most 38 digits.
    float32,          ///< In `floating`.
    float64,          ///< In `floating`.
    date,             ///< Without a zone. `whole` counts days since 1970.
    time,             ///< Without a zone. `whole` counts microseconds since midnight.
    local_date_time,  ///< Without a zone. `whole` counts microseconds since 1970.
    date_time,        ///< With a zone. `whole` counts microseconds since 1970 in UTC.
  };

  Type type = Type::boolean;
  __int128_t whole = 0;
  int scale = 0;
  int whole_digits = 0;            ///< Of an integer or a decimal, before the point.
  std::optional<double> floating;  ///< Also of an integer or a decimal that a double holds exactly.
};

/// Nothing for a term that is no valid number, boolean or time, or that the types above cannot hold. Years go from 1 to
/// 9999.
std::optional<NativeValue> native_value(TermView term);

/// Appends the term as N-Triples writes it.
void append_term(std::string& out, TermView term);

/// Throws a usage error if the term breaks the rules of TermView, or if no RDF syntax could write its label or its tag.
void check_term(TermView term);

/// By a file's extension without its dot, such as `ttl`, or by a longer name such as `turtle`.
std::optional<RdfFormat> rdf_format_by_name(std::string_view name);

}  // namespace asterism
