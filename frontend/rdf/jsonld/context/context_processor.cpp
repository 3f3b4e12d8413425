#include "frontend/rdf/jsonld/context/context_processor.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "frontend/rdf/jsonld/context/term_definer.h"
#include "frontend/rdf/jsonld/json/canonical_forms.h"
#include "frontend/rdf/quoted_excerpt.h"
#include "frontend/rdf/read_limits.h"
#include "frontend/text/iri.h"

namespace asterism::jsonld {

ContextProcessor::Level::Level(ContextProcessor& processor, const Json& at) : processor_(processor) {
  if (processor.levels_ == rdf_limits::context_recursion) {
    processor.fail(at,
                   fmt::format("context overflow: terms and contexts depend on each other deeper than the limit of {}",
                               rdf_limits::context_recursion),
                   ErrorKind::limit);
  }
  ++processor.levels_;
}

void ContextProcessor::fail(const Json& at, std::string_view message, ErrorKind kind) const {
  const char* const place = anchor_ != nullptr ? anchor_ : open_.empty() ? at.place : open_.front().place;
  if (open_.empty()) throw ContextFault(place, std::string(message), kind);
  throw ContextFault(place, fmt::format("{} (in the context {})", message, quoted_excerpt(open_.back().iri, 2000)),
                     kind);
}

void ContextProcessor::charge(Context& context, size_t bytes, const Json& at) {
  context.bytes += bytes;
  bytes_ += bytes;
  if (std::max(bytes_, context.bytes) <= rdf_limits::context_bytes) return;
  fail(at,
       fmt::format("context overflow: the definitions take more than the limit of {} MiB",
                   rdf_limits::context_bytes >> 20),
       ErrorKind::limit);
}

std::shared_ptr<Context> ContextProcessor::layer_on(const ContextPointer& active, const Json& at) {
  if (active->depth == rdf_limits::context_layers) {
    fail(at,
         fmt::format("context overflow: more contexts hold at once than the limit of {}", rdf_limits::context_layers),
         ErrorKind::limit);
  }
  auto layer = std::make_shared<Context>();
  const Context::Defaults& defaults = layer->defaults = active->defaults;
  layer->parent = active;
  layer->previous = active->previous;
  layer->depth = active->depth + 1;
  layer->bytes = active->bytes;
  const size_t vocabulary = defaults.vocabulary ? defaults.vocabulary->size() : 0;
  charge(*layer, sizeof(Context) + defaults.base.size() + defaults.language.size() + vocabulary, at);
  return layer;
}

ContextPointer ContextProcessor::process(ContextPointer active, const Json& local, Processing how) {
  const Level level(*this, local);
  if (const Json* const propagate = local.find("@propagate"); propagate != nullptr && propagate->is_boolean()) {
    how.propagates = propagate->is_true();
  }
  if (!how.propagates && !active->previous) {
    const std::shared_ptr<Context> layer = layer_on(active, local);
    layer->previous = std::exchange(active, layer);
  }
  for (const Json& item : local.as_items()) active = process_item(std::move(active), item, how);
  return active;
}

ContextPointer ContextProcessor::process_item(ContextPointer active, const Json& item, const Processing& how) {
  if (item.is_null()) return nullify(active, item, how);
  if (item.is_string()) return process_remote(std::move(active), item, how);
  if (!item.is_object()) fail(item, "invalid local context: a context is an object, an IRI or null");
  return process_definition(active, item, how);
}

ContextPointer ContextProcessor::nullify(const ContextPointer& active, const Json& null, const Processing& how) {
  const std::shared_ptr<Context> empty = layer_on(active, null);
  if (!how.overrides_protected) {
    active->for_each_term([&](const std::string& /*term*/, const TermDefinition& definition) {
      if (definition.is_protected) fail(null, "invalid context nullification: null would remove protected terms");
    });
  }
  empty->defaults = {.base = std::string(document_base_)};
  empty->parent = nullptr;
  if (how.propagates) empty->previous = nullptr;
  return empty;
}

const RemoteContext& ContextProcessor::load(const std::string& iri, const Json& reference) {
  try {
    return remote_.get(iri);
  } catch (const Error& error) {
    fail(reference, error.what(), error.kind());
  }
}

ContextPointer ContextProcessor::process_remote(ContextPointer active, const Json& reference, Processing how) {
  const std::string iri = resolve_iri(how.base_url, reference.text);
  const bool is_open = std::ranges::find(open_, iri, &OpenRemote::iri) != open_.end();
  // A term may have the very context that defines it as its scoped context.
  if (how.is_trial && (is_open || !tried_.insert(iri).second)) return active;
  if (is_open) fail(reference, "recursive context inclusion: a context includes itself");
  const RemoteContext& remote = load(iri, reference);
  // The layer makes even an empty context count against the limits.
  active = layer_on(active, reference);
  open_.push_back({iri, reference.place});
  how.base_url = remote.url;
  active = process(std::move(active), *remote.context, how);
  open_.pop_back();
  return active;
}

/// The members of the imported context, and then the definition's own, which replace those of the same name.
std::vector<Json> ContextProcessor::with_import(const Json& definition, const Processing& how) {
  const Json& import = *definition.find("@import");
  if (!import.is_string()) fail(import, "invalid @import value: it must be an IRI");
  const Json& imported = *load(resolve_iri(how.base_url, import.text), import).context;
  if (!imported.is_object()) fail(import, "invalid remote context: an imported context must be one object");
  if (imported.find("@import") != nullptr)
    fail(import, "invalid context entry: an imported context cannot have @import");
  std::vector<Json> members(imported.children().begin(), imported.children().end());
  members.insert(members.end(), definition.children().begin(), definition.children().end());
  return members;
}

ContextPointer ContextProcessor::process_definition(const ContextPointer& active, const Json& definition,
                                                    const Processing& how) {
  const Json* const version = definition.find("@version");
  if (version != nullptr && (version->kind != Json::Kind::number || canonical_double(version->text) != "1.1E0")) {
    fail(*version, "invalid @version value: it must be the number 1.1");
  }
  Json merged = definition;
  std::vector<Json> members;
  const char* const own_anchor = anchor_;
  if (const Json* const import = definition.find("@import")) {
    members = with_import(definition, how);
    merged.first_child = members.data();
    merged.size = members.size();
    if (anchor_ == nullptr) anchor_ = open_.empty() ? import->place : open_.front().place;
  }
  const std::shared_ptr<Context> layer = layer_on(active, definition);
  set_defaults(*layer, merged);
  TermDefiner(*this, layer, merged, how).define_all();
  anchor_ = own_anchor;
  return layer;
}

void ContextProcessor::set_defaults(Context& context, const Json& definition) const {
  Context::Defaults& defaults = context.defaults;
  const auto text_or_empty = [](const Json& value) { return value.is_string() ? value.text : std::string_view(); };
  if (const Json* const base = definition.find("@base"); base != nullptr && open_.empty()) {
    if (!base->is_null() && (!base->is_string() || (defaults.base.empty() && !has_scheme(base->text)))) {
      fail(*base, "invalid base IRI: @base must be null, an absolute IRI, or relative to another base");
    }
    defaults.base = base->is_null() ? "" : resolve_iri(defaults.base, base->text);
  }
  if (const Json* const vocabulary = definition.find("@vocab")) {
    std::string scratch;
    const auto iri = vocabulary->is_string()
                         ? context.expand_iri(vocabulary->text, {.vocabulary = true, .base = true}, scratch)
                         : std::nullopt;
    if (!vocabulary->is_null() && (!iri || looks_like_keyword(*iri))) {
      fail(*vocabulary, "invalid vocab mapping: @vocab must be an IRI or null");
    }
    defaults.vocabulary = iri;
  }
  if (const Json* const language = definition.find("@language")) {
    if (!language->is_null() && !language->is_string())
      fail(*language, "invalid default language: it must be a string or null");
    defaults.language = text_or_empty(*language);
  }
  if (const Json* const direction = definition.find("@direction")) {
    if (!is_direction_or_null(*direction)) fail(*direction, "invalid base direction: it must be ltr, rtl or null");
    defaults.direction = text_or_empty(*direction);
  }
  if (const Json* const propagate = definition.find("@propagate"); propagate != nullptr && !propagate->is_boolean()) {
    fail(*propagate, "invalid @propagate value: it must be true or false");
  }
}

}  // namespace asterism::jsonld
