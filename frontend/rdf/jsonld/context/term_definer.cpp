#include "frontend/rdf/jsonld/context/term_definer.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "frontend/rdf/jsonld/json/canonical_forms.h"
#include "frontend/rdf/quoted_excerpt.h"
#include "frontend/text/iri.h"

namespace asterism::jsonld {
namespace {

/// The keys of a context that are no terms.
constexpr KeywordSet settings_of_context{Keyword::base,      Keyword::direction, Keyword::import,  Keyword::language,
                                         Keyword::propagate, Keyword::protect,   Keyword::version, Keyword::vocab};

bool is_iri_or_blank(std::string_view text) { return has_scheme(text) || is_blank_identifier(text); }
bool has_colon_or_slash(std::string_view term) { return term.find_first_of(":/") != std::string_view::npos; }

bool is_reserved_word(const Json& value) {
  return value.is_string() && looks_like_keyword(value.text) && keyword_of(value.text) == Keyword::not_a_keyword;
}

bool mean_the_same(const TermDefinition& one, const TermDefinition& other) {
  if (one.meaning != other.meaning || !one.context != !other.context) return false;
  return !one.context || one.context->json == other.context->json;
}

bool is_valid_container(KeywordSet containers) {
  using enum Keyword;
  constexpr std::array<KeywordSet, 5> widest{
      {{list}, {graph, id, set}, {graph, index, set}, {type, set}, {language, set}}};
  return std::ranges::any_of(widest, [&](KeywordSet allowed) { return containers.is_within(allowed); });
}

}  // namespace

TermDefiner::TermDefiner(ContextProcessor& processor, std::shared_ptr<Context> context, const Json& definition,
                         const Processing& how)
    : processor_(processor),
      context_(std::move(context)),
      definition_(definition),
      how_(how),
      protects_all_(protection_by(definition, false)) {
  for (const Json& entry : definition.children()) {
    if (!settings_of_context.has(keyword_of(entry.key))) local_terms_[entry.key] = {&entry};
  }
}

void TermDefiner::fail(const Json& entry, std::string_view code, std::string_view why) const {
  processor_.fail(entry, fmt::format("{}: the term {} {}", code, quoted_excerpt(entry.key), why));
}

bool TermDefiner::protection_by(const Json& object, bool otherwise) const {
  const Json* const flag = object.find("@protected");
  if (flag != nullptr && !flag->is_boolean())
    processor_.fail(*flag, "invalid @protected value: it must be true or false");
  return flag != nullptr ? flag->is_true() : otherwise;
}

void TermDefiner::define_all() {
  for (const Json& entry : definition_.children()) define(entry.key);
}

void TermDefiner::define(std::string_view term) {
  const auto local = local_terms_.find(term);
  if (local == local_terms_.end() || local->second.progress == Progress::done) return;
  const Json& entry = *local->second.entry;
  if (local->second.progress == Progress::begun) fail(entry, "cyclic IRI mapping", "is defined by itself");
  const ContextProcessor::Level level(processor_, entry);
  local->second.progress = Progress::begun;
  const TermDefinition* const before = context_->find(term);
  // The empty entry hides the earlier definition while the new one is made.
  std::optional<TermDefinition>& definition = context_->terms[std::string(term)];
  definition = create(entry);
  local->second.progress = Progress::done;
  if (before != nullptr && before->is_protected && !how_.overrides_protected) {
    if (definition && !mean_the_same(*definition, *before)) fail(entry, "protected term redefinition", "is protected");
    definition = *before;
  }
  const size_t iris = definition ? definition->meaning.iri.size() + definition->meaning.type.size() : 0;
  processor_.charge(*context_, sizeof definition + term.size() + entry.text.size() + iris, entry);
}

void TermDefiner::check_form(const Json& entry) const {
  using enum Keyword;
  KeywordSet keys;
  for (const Json& member : entry.is_object() ? entry.children() : std::span<const Json>())
    keys.add(keyword_of(member.key));
  if (entry.key == "@type") {
    const Json* const given = entry.find("@container");
    if (keys == KeywordSet() || !keys.is_within({container, protect}) || (given != nullptr && given->text != "@set")) {
      fail(entry, "keyword redefinition", "can only be made a @set or @protected");
    }
  } else if (keyword_of(entry.key) != not_a_keyword) {
    fail(entry, "keyword redefinition", "is a keyword");
  }
  if (entry.key.empty()) fail(entry, "invalid term definition", "is empty");
  if (!entry.is_null() && !entry.is_string() && !entry.is_object()) {
    fail(entry, "invalid term definition", "must be defined by a string, an object or null");
  }
  if (!keys.is_within({id, reverse, container, context, direction, index, language, nest, prefix, protect, type})) {
    fail(entry, "invalid term definition", "has a key that a definition cannot have");
  }
}

std::optional<TermDefinition> TermDefiner::create(const Json& entry) {
  if (looks_like_keyword(entry.key) && keyword_of(entry.key) == Keyword::not_a_keyword) return std::nullopt;
  check_form(entry);
  TermDefinition definition{.is_protected = protection_by(entry, protects_all_)};
  Meaning& meaning = definition.meaning;
  set_type(entry, meaning);
  const Json* const id = entry.is_object() ? entry.find("@id") : &entry;
  if (const Json* const reverse = entry.find("@reverse")) {
    if (is_reserved_word(*reverse)) return std::nullopt;
    set_reverse(entry, *reverse, meaning);
  } else if (id == nullptr || (id->is_string() && id->text == entry.key)) {
    set_implied_iri(entry, meaning);
  } else if (!id->is_null()) {
    if (is_reserved_word(*id)) return std::nullopt;
    set_given_iri(entry, *id, meaning);
  }
  set_containers(entry, meaning);
  set_options(entry, meaning);
  if (const Json* const local = entry.find("@context")) definition.context = scoped_context(entry, *local);
  definition.keyword = keyword_of(meaning.iri);
  definition.type_keyword = keyword_of(meaning.type);
  definition.is_valid_predicate = is_well_formed_iri(meaning.iri);
  return definition;
}

std::string TermDefiner::expand(std::string_view text) {
  if (!looks_like_keyword(text)) define(text);
  if (const std::string_view prefix = prefix_of(text); !prefix.empty() && context_->find(text) == nullptr)
    define(prefix);
  std::string scratch;
  return std::string(context_->expand_iri(text, {.vocabulary = true}, scratch).value_or(""));
}

void TermDefiner::set_type(const Json& entry, Meaning& meaning) {
  using enum Keyword;
  const Json* const given = entry.find("@type");
  if (given == nullptr) return;
  if (given->is_string()) meaning.type = expand(given->text);
  if (!KeywordSet{id, json, none, vocab}.has(keyword_of(meaning.type)) && !has_scheme(meaning.type)) {
    fail(entry, "invalid type mapping", "needs an IRI, @id, @vocab, @json or @none as its @type");
  }
}

void TermDefiner::set_reverse(const Json& entry, const Json& reverse, Meaning& meaning) {
  if (entry.find("@id") != nullptr || entry.find("@nest") != nullptr) {
    fail(entry, "invalid reverse property", "cannot have @id or @nest beside @reverse");
  }
  if (reverse.is_string()) meaning.iri = expand(reverse.text);
  if (!is_iri_or_blank(meaning.iri)) fail(entry, "invalid IRI mapping", "needs an IRI as its @reverse");
  const Json* const container = entry.find("@container");
  if (container != nullptr && !container->is_null() && container->text != "@set" && container->text != "@index") {
    fail(entry, "invalid reverse property", "can only have @set or @index as its container");
  }
  meaning.is_reverse = true;
}

void TermDefiner::set_given_iri(const Json& entry, const Json& id, Meaning& meaning) {
  const std::string_view term = entry.key;
  if (id.is_string()) meaning.iri = expand(id.text);
  if (keyword_of(meaning.iri) == Keyword::not_a_keyword && !is_iri_or_blank(meaning.iri)) {
    fail(entry, "invalid IRI mapping", "is not mapped to an absolute IRI or a keyword");
  }
  if (meaning.iri == "@context") fail(entry, "invalid keyword alias", "cannot stand for @context");
  if (term.find(':', 1) < term.size() - 1 || term.find('/') != std::string_view::npos) {
    local_terms_.at(term).progress = Progress::done;
    if (expand(term) != meaning.iri) fail(entry, "invalid IRI mapping", "looks like an IRI, but is mapped to another");
  }
  const bool ends_with_delimiter = std::string_view(":/?#[]@").find(meaning.iri.back()) != std::string_view::npos;
  meaning.is_prefix =
      entry.is_string() && !has_colon_or_slash(term) && (ends_with_delimiter || is_blank_identifier(meaning.iri));
}

void TermDefiner::set_implied_iri(const Json& entry, Meaning& meaning) {
  const std::string_view term = entry.key;
  if (term.find(':', 1) != std::string_view::npos) {
    const std::string_view prefix = prefix_of(term);
    if (!prefix.empty()) define(prefix);
    const TermDefinition* const known = context_->find(prefix);
    const bool is_compact = known != nullptr && !known->meaning.iri.empty();
    meaning.iri = is_compact ? known->meaning.iri + std::string(term.substr(prefix.size() + 1)) : std::string(term);
  } else if (term == "@type") {
    meaning.iri = term;
  } else if (context_->defaults.vocabulary) {
    meaning.iri = *context_->defaults.vocabulary + std::string(term);
  } else {
    fail(entry, "invalid IRI mapping", "has no @id, and there is no @vocab");
  }
}

void TermDefiner::set_containers(const Json& entry, Meaning& meaning) {
  if (const Json* const container = entry.find("@container"); container != nullptr && !container->is_null()) {
    for (const Json& item : container->as_items()) meaning.containers.add(keyword_of(item.text));
    if (!is_valid_container(meaning.containers)) fail(entry, "invalid container mapping", "has an unknown @container");
  }
  if (meaning.containers.has(Keyword::type)) {
    if (meaning.type.empty()) meaning.type = "@id";
    if (meaning.type != "@id" && meaning.type != "@vocab") {
      fail(entry, "invalid type mapping", "is a map of types, so its @type must be @id or @vocab");
    }
  }
  if (const Json* const index = entry.find("@index")) {
    if (!meaning.containers.has(Keyword::index) || !index->is_string() || !has_scheme(expand(index->text))) {
      fail(entry, "invalid term definition", "needs a property as its @index, and @index as its container");
    }
    meaning.index = index->text;
  }
}

void TermDefiner::set_options(const Json& entry, Meaning& meaning) const {
  const bool has_type = entry.find("@type") != nullptr;
  if (const Json* const language = entry.find("@language"); language != nullptr && !has_type) {
    if (!language->is_null() && !language->is_string()) {
      fail(entry, "invalid language mapping", "needs a string or null as its @language");
    }
    meaning.language = language->is_null() ? "" : language->text;
  }
  if (const Json* const direction = entry.find("@direction"); direction != nullptr && !has_type) {
    if (!is_direction_or_null(*direction))
      fail(entry, "invalid base direction", "needs ltr, rtl or null as its @direction");
    meaning.direction = direction->is_null() ? "" : direction->text;
  }
  if (const Json* const nest = entry.find("@nest")) {
    if (!nest->is_string() || !KeywordSet{Keyword::nest, Keyword::not_a_keyword}.has(keyword_of(nest->text))) {
      fail(entry, "invalid @nest value", "needs a term or @nest as its @nest");
    }
    meaning.nest = nest->text;
  }
  if (const Json* const prefix = entry.find("@prefix")) {
    if (has_colon_or_slash(entry.key)) fail(entry, "invalid term definition", "has ':' or '/', and cannot be a prefix");
    if (!prefix->is_boolean()) fail(entry, "invalid @prefix value", "needs true or false as its @prefix");
    meaning.is_prefix = prefix->is_true();
    if (meaning.is_prefix && keyword_of(meaning.iri) != Keyword::not_a_keyword) {
      fail(entry, "invalid term definition", "stands for a keyword, and cannot be a prefix");
    }
  }
}

std::shared_ptr<const ScopedContext> TermDefiner::scoped_context(const Json& entry, const Json& local) {
  auto scoped = std::make_shared<ScopedContext>(ScopedContext{.base_url = std::string(how_.base_url)});
  try {
    processor_.process(context_, local, {.base_url = how_.base_url, .overrides_protected = true, .is_trial = true});
    append_canonical_json(scoped->json, local);
  } catch (const ContextFault& fault) {
    if (fault.kind != ErrorKind::bad_input) throw;
    throw ContextFault(fault.place,
                       fmt::format("invalid scoped context of {}: {}", quoted_excerpt(entry.key), fault.what()));
  } catch (const SyntaxFault& fault) {
    fail(entry, "invalid scoped context", fmt::format("has an {}", fault.what()));
  }
  return scoped;
}

}  // namespace asterism::jsonld
