#include "frontend/rdf/leniency.h"

#include <array>

#include <fmt/core.h>

#include "frontend/rdf/quoted_excerpt.h"

namespace asterism {
namespace {

struct LeniencyText {
  const char* rule;
  const char* remedy;
};

constexpr std::array<LeniencyText, 11> leniency_texts{{
    {"N-Triples and N-Quads allow no relative IRI", "such IRIs are resolved against the base"},
    {"an escape may not name a surrogate", "such pairs are read as one character"},
    {"N-Triples and Turtle have no named graphs", "the file is read as N-Quads or TriG"},
    {"a literal of the type rdf:langString needs a language", "such literals are read as plain strings"},
    {"an IRI cannot start or end with a blank", "such blanks are removed"},
    {"no context gives the key {} a meaning", "it is left out with its value"},
    {"{} is not a well-formed absolute IRI", "the statements that have it are left out"},
    {"{} is not a language tag", "the strings that have it are left out"},
    {"the blank node {} cannot be a predicate", "its statements are left out"},
    {"this value belongs to no property", "such values are left out"},
    {"RDF 1.1 has no place for @direction", "strings are read without it"},
}};

const LeniencyText& text_of(Leniency leniency) { return leniency_texts[static_cast<size_t>(leniency)]; }

}  // namespace

std::string leniency_error(Leniency leniency, std::string_view subject) {
  return fmt::format(fmt::runtime(text_of(leniency).rule), quoted_excerpt(subject, 200));
}

std::string leniency_warning(Leniency leniency, std::string_view subject) {
  return fmt::format("{}; {}", leniency_error(leniency, subject), text_of(leniency).remedy);
}

}  // namespace asterism
