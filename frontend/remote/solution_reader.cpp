#include "frontend/remote/solution_reader.h"

#include <algorithm>

#include "frontend/text/ascii.h"
#include "frontend/vocabulary.h"

namespace asterism::remote {
namespace {

Term term_of(const WrittenTerm& written) {
  if (written.type == "uri") return Term::iri(written.text);
  if (written.type == "bnode") return Term::blank(written.text);
  if (written.type == "triple") throw MalformedResult{"it has a triple term, which is not supported"};
  // Virtuoso still writes the `typed-literal` of a draft.
  if (written.type != "literal" && written.type != "typed-literal") throw MalformedResult{"a term has no known type"};
  if (written.language.empty()) {
    if (written.datatype == vocabulary::rdf_lang_string) throw MalformedResult{"an rdf:langString has no language"};
    return Term::literal(written.text, written.datatype);
  }
  if (!std::ranges::all_of(written.language, [](char c) { return ascii::is_letter_or_digit(c) || c == '-'; }))
    throw MalformedResult{"a language tag is ill-formed"};
  return Term::tagged(written.text, written.language);
}

}  // namespace

void SolutionBuilder::bind(std::string_view name, const WrittenTerm& term) {
  const auto found = std::ranges::find(names_, name);
  if (found != names_.end()) solution_[found - names_.begin()] = term_of(term);
}

void SolutionBuilder::end_solution() {
  take_(solution_);
  std::ranges::fill(solution_, std::nullopt);
}

}  // namespace asterism::remote
