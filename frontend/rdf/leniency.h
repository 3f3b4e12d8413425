#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace asterism {

/// What the standards forbid but has one clear meaning, and what JSON-LD drops without a word. It is accepted with a
/// warning unless reading is strict.
enum class Leniency : uint8_t {
  relative_iri,
  surrogate_pair,
  named_graph,
  lang_string_without_language,
  blanks_around_iri,
  undefined_key,
  bad_iri,
  bad_language,
  blank_predicate,
  free_value,
  direction,
};

/// One leniency is reported for this many different subjects, and once for each.
inline constexpr size_t most_warnings_of_a_kind = 10;

/// What is wrong. Some of these quote their subject.
std::string leniency_error(Leniency leniency, std::string_view subject = {});
/// The same, and what is done about it.
std::string leniency_warning(Leniency leniency, std::string_view subject = {});

}  // namespace asterism
