#include "runtime/values/computed_terms.h"

#include <algorithm>
#include <bit>
#include <memory>

#include <xxhash.h>

#include "frontend/error.h"
#include "frontend/values/number.h"
#include "frontend/vocabulary.h"
#include "index/layout/spelling.h"

namespace asterism {
namespace {

constexpr std::array<std::string_view, 6> common_datatypes{"",
                                                           vocabulary::xsd_decimal,
                                                           vocabulary::xsd_double,
                                                           vocabulary::xsd_float,
                                                           vocabulary::xsd_integer,
                                                           vocabulary::xsd_date_time};

constexpr uint64_t address_mask = (uint64_t{1} << 48) - 1;
constexpr unsigned stripe_shift = 40;

/// For a term that is only a text, it is the dictionary's hash too.
uint64_t hash_of_term(TermView term) {
  const std::string_view suffix = term.language.empty() ? term.datatype : term.language;
  if (suffix.empty()) return storage::hash_spelling(storage::form_of(term), term.text);
  return XXH3_64bits_withSeed(term.text.data(), term.text.size(), XXH3_64bits(suffix.data(), suffix.size()));
}

}  // namespace

TermView ComputedTerm::view() const {
  const auto* text = reinterpret_cast<const char*>(this + 1);
  const std::string_view suffix(text + text_size, suffix_size);
  if (term_class == TermClass::tagged_string) return {kind, {text, text_size}, {}, suffix};
  return {kind, {text, text_size}, suffix.empty() ? common_datatypes[common_datatype] : suffix, {}};
}

const ComputedTerm* ComputedTerms::Table::find(TermView term, uint64_t hash) const {
  for (uint64_t position = hash;; ++position) {
    const uint64_t slot = slots[position & mask].load(std::memory_order_acquire);
    if (slot == 0) return nullptr;
    const auto* entry = reinterpret_cast<const ComputedTerm*>(slot & address_mask);
    if ((slot ^ hash) <= address_mask && entry->view() == term) return entry;
  }
}

void ComputedTerms::Table::add(const ComputedTerm& entry) const {
  uint64_t position = entry.hash;
  while (slots[position & mask].load(std::memory_order_relaxed) != 0) ++position;
  const uint64_t slot = (entry.hash & ~address_mask) | reinterpret_cast<uint64_t>(&entry);
  slots[position & mask].store(slot, std::memory_order_release);
}

Value ComputedTerms::intern(TermView term) {
  const uint64_t hash = hash_of_term(term);
  // A new term misses the cache both here and in the dictionary, and so waits for the two at once.
  if (storage::is_plain(storage::form_of(term))) dictionary_.prefetch(hash);
  Stripe& stripe = stripes_.get(memory_)[(hash >> stripe_shift) % stripe_count];
  if (const Table* table = stripe.table.load(std::memory_order_acquire)) {
    if (const ComputedTerm* entry = table->find(term, hash)) return entry->value;
  }
  return add(stripe, term, hash);
}

Value ComputedTerms::add(Stripe& stripe, TermView term, uint64_t hash) {
  ComputedTerm header{.hash = hash, .kind = term.kind, .term_class = classify(term)};
  std::string_view suffix = term.language.empty() ? term.datatype : term.language;
  if (const auto* common = std::ranges::find(common_datatypes, suffix); common != common_datatypes.end()) {
    header.common_datatype = static_cast<uint8_t>(common - common_datatypes.begin());
    suffix = {};
  }
  if (term.text.size() + suffix.size() > UINT32_MAX) throw Error(ErrorKind::limit, "a term is longer than 4 GiB");
  header.text_size = static_cast<uint32_t>(term.text.size());
  header.suffix_size = static_cast<uint32_t>(suffix.size());
  if (header.term_class == TermClass::numeric) {
    const SmallNumber number = small_number(term);
    header.number_kind = number.kind;
    header.is_single = term.datatype == vocabulary::xsd_float;
    header.number_bits =
        header.is_single ? std::bit_cast<uint64_t>(double{xsd::parse_float(term.text).value()}) : number.bits;
  }
  const auto* starts = &dictionary_.view().class_starts[static_cast<size_t>(header.term_class)];
  if (starts[0] != starts[1] || dictionary_.view().late_count != 0)
    header.value = static_cast<Value>(dictionary_.find(term).value_or(TermId::none));

  const std::lock_guard lock(stripe.adding);
  const Table& table = table_with_room(stripe);
  if (const ComputedTerm* entry = table.find(term, hash)) return entry->value;
  void* place = stripe.arena.allocate(sizeof header + term.text.size() + suffix.size(), memory_);
  const auto address = reinterpret_cast<uint64_t>(place);
  if (address > address_mask) throw Error(ErrorKind::internal, "an address has more than 48 bits");
  if (header.value == unbound) header.value = interned_tag | address;
  auto* entry = new (place) ComputedTerm(header);
  std::ranges::copy(suffix, std::ranges::copy(term.text, reinterpret_cast<char*>(entry + 1)).out);
  table.add(*entry);
  ++stripe.size;
  return entry->value;
}

const ComputedTerms::Table& ComputedTerms::table_with_room(Stripe& stripe) {
  const Table* old = stripe.table.load(std::memory_order_relaxed);
  const uint64_t old_capacity = old == nullptr ? 0 : old->mask + 1;
  if (old != nullptr && stripe.size < old_capacity / 2) return *old;

  const uint64_t capacity = std::max<uint64_t>(old_capacity * 2, 16);
  auto* slots = static_cast<std::atomic<uint64_t>*>(stripe.arena.allocate(capacity * sizeof(uint64_t), memory_));
  std::uninitialized_value_construct_n(slots, capacity);
  const auto* table = new (stripe.arena.allocate(sizeof(Table), memory_)) Table{capacity - 1, slots};
  const auto entry_at = [&](uint64_t position) {
    const uint64_t slot = old->slots[position & old->mask].load(std::memory_order_relaxed);
    return reinterpret_cast<const ComputedTerm*>(slot & address_mask);
  };
  for (uint64_t position = 0; position < old_capacity; ++position) {
    __builtin_prefetch(entry_at(position + 32));
    if (const ComputedTerm* entry = entry_at(position)) table->add(*entry);
  }
  stripe.table.store(table, std::memory_order_release);
  return *table;
}

}  // namespace asterism
