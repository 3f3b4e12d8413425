#include "frontend/rdf/jsonld/prefixes.h"

#include <algorithm>
#include <map>

#include "frontend/text/ascii.h"

namespace asterism::jsonld {

void pass_prefixes(const Json& object, FileState& file, unsigned lane, StatementSink& sink) {
  const Json* const local = object.find("@context");
  if (local == nullptr) return;
  ContextPointer context;
  try {
    context = file.caches[lane].with_embedded(file.top_level->context(), *local);
  } catch (const ContextFault&) {
    return;
  }
  const auto fits_in_name = [](char c) { return ascii::is_letter_or_digit(c) || c == '_' || c == '-'; };
  std::map<std::string_view, std::string_view> prefixes;
  context->for_each_term([&](const std::string& term, const TermDefinition& definition) {
    const bool is_name = ascii::is_letter(term[0]) && std::ranges::all_of(term, fits_in_name);
    if (is_name && definition.meaning.is_prefix && definition.is_valid_predicate)
      prefixes[term] = definition.meaning.iri;
  });
  for (const auto& [name, iri] : prefixes) sink.add_prefix(name, iri);
}

}  // namespace asterism::jsonld
