#include "frontend/rdf/jsonld/context/context_cache.h"

#include <algorithm>
#include <array>
#include <bit>

namespace asterism::jsonld {
namespace {

/// Beside room for a few of its largest contexts, which each item would otherwise process anew. A full cache is
/// emptied.
constexpr size_t most_cached_bytes = size_t{8} << 20;

}  // namespace

/// `kind` tells apart the ways in which one text may be processed.
template <class Process>
ContextPointer ContextCache::remembered(const Context& active, char kind, std::string_view base_url,
                                        std::string_view json, const char* anchor, Process process) {
  const auto head = std::bit_cast<std::array<char, 2 * sizeof(uintptr_t)>>(
      std::array<uintptr_t, 2>{std::bit_cast<uintptr_t>(&active), base_url.size()});
  key_.assign(head.data(), head.size()).append(1, kind).append(base_url).append(json);
  if (const auto known = entries_.find(key_); known != entries_.end()) return known->second.result;
  if (stop_ != nullptr) stop_->check();
  if (bytes_ > most_cached_bytes + 4 * largest_entry_) {
    entries_.clear();
    bytes_ = 0;
  }
  ContextProcessor processor(remote_, document_base_, anchor);
  const Entry entry{active.shared_from_this(), process(processor)};
  entries_.emplace(key_, entry);
  const size_t bytes = processor.bytes() + key_.size() + sizeof entry;
  bytes_ += bytes;
  largest_entry_ = std::max(largest_entry_, bytes);
  return entry.result;
}

ContextPointer ContextCache::with_embedded(const Context& active, const Json& local) {
  if (local.has_hole) throw HoleIsNeeded();
  ContextPointer result = active.shared_from_this();
  // Each item of an array is remembered by itself, as a large one is often followed by a small one that varies.
  for (const Json& item : local.as_items()) {
    const char kind = item.is_string() ? 's' : local.is_array() ? 'i' : 'o';
    result = remembered(*result, kind, {}, item.text, nullptr, [&](ContextProcessor& processor) {
      const Processing how{.base_url = document_base_};
      return local.is_array() ? processor.process_item(result, item, how) : processor.process(result, item, how);
    });
  }
  return result;
}

ContextPointer ContextCache::with_scoped(const Context& active, const ScopedContext& scoped, Use use,
                                         const char* place) {
  return remembered(active, static_cast<char>(use), scoped.base_url, scoped.json, place,
                    [&](ContextProcessor& processor) {
                      JsonParser parser;
                      return processor.process(active.shared_from_this(), parser.parse(scoped.json),
                                               {.base_url = scoped.base_url,
                                                .overrides_protected = use == Use::as_property,
                                                .propagates = use != Use::as_type});
                    });
}

}  // namespace asterism::jsonld
