#include "frontend/rdf/jsonld/context/context.h"

#include "frontend/text/byte_search.h"
#include "frontend/text/iri.h"

namespace asterism::jsonld {

const TermDefinition* Context::find(std::string_view term) const {
  for (const Context* layer = this; layer != nullptr; layer = layer->parent.get()) {
    if (layer->terms.empty()) continue;
    const auto found = layer->terms.find(term);
    if (found != layer->terms.end()) return found->second ? &*found->second : nullptr;
  }
  return nullptr;
}

void Context::for_each_term(const std::function<void(const std::string&, const TermDefinition&)>& visit) const {
  for (const Context* layer = this; layer != nullptr; layer = layer->parent.get()) {
    for (const auto& [term, definition] : layer->terms) {
      if (definition && find(term) == &*definition) visit(term, *definition);
    }
  }
}

std::optional<std::string_view> Context::expand_iri(std::string_view text, RelativeTo relative,
                                                    std::string& scratch) const {
  if (looks_like_keyword(text)) return keyword_of(text) != Keyword::not_a_keyword ? std::optional(text) : std::nullopt;
  const size_t colon = text.find(':', 1);
  // A term with a colon is never an alias of a keyword, so most identifiers need no look-up.
  if (const TermDefinition* term = relative.vocabulary || colon == std::string_view::npos ? find(text) : nullptr) {
    if (relative.vocabulary || term->keyword != Keyword::not_a_keyword) {
      return term->meaning.iri.empty() ? std::nullopt : std::optional<std::string_view>(term->meaning.iri);
    }
  }
  if (colon != std::string_view::npos) {
    const std::string_view prefix = prefix_of(text);
    if (prefix.empty()) return text;
    if (const TermDefinition* term = find(prefix);
        term != nullptr && term->meaning.is_prefix && !term->meaning.iri.empty()) {
      return scratch.assign(term->meaning.iri).append(text.substr(colon + 1));
    }
    if (has_scheme(text)) return text;
  }
  if (relative.vocabulary && defaults.vocabulary) return scratch.assign(*defaults.vocabulary).append(text);
  if (relative.base) return scratch = resolve_iri(defaults.base, text);
  return text;
}

std::string_view prefix_of(std::string_view text) {
  const size_t colon = text.find(':', 1);
  if (colon == std::string_view::npos || is_blank_identifier(text) || text.substr(colon).starts_with("://")) return {};
  return text.substr(0, colon);
}

bool is_well_formed_iri(std::string_view text) {
  if (!has_scheme(text)) return false;
  const auto is_special = [](auto c) { return is_forbidden_in_iri(c) | (c == '#'); };
  const char* const special = find_byte(text.begin(), text.end(), is_special);
  return special == text.end() || (*special == '#' && !contains_byte({special + 1, text.end()}, is_special));
}

}  // namespace asterism::jsonld
