#include "index/store/mapped_dictionary.h"

#include "frontend/bytes.h"
#include "index/store/dictionary/term_cursor.h"

namespace asterism::storage {

namespace {

/// A slot's size follows from that of the table.
TermSlots slots_of(const DictionaryLayout& layout) {
  const uint64_t terms = std::min(term_count(layout), layout.file.size);
  return {terms, std::clamp<uint64_t>(layout.slots.size / TermSlots::count_for(terms), 1, sizeof(uint64_t))};
}

}  // namespace

MappedDictionary::MappedDictionary(const File& file, const DictionaryLayout& layout)
    : file_(file, layout.file),
      slots_(slots_of(layout)),
      slot_array_(file_.packed({layout.slots.offset, slots_.encoding()})),
      named_graphs_(file_.array<TermId>(layout.named_graphs)),
      prefixes_(file_.bytes(layout.prefixes)) {
  view_.class_starts[0] = 1;
  for (size_t index = 0; index < term_class_count; ++index) {
    const TermClassLayout& stored = layout.classes[index];
    const auto offsets = file_.array<uint64_t>(stored.block_offsets);
    file_.require(stored.terms <= offsets.size() * block_terms);
    view_.spellings[index] = {file_.array<char>(stored.blocks).data(), offsets.data()};
    view_.class_starts[index + 1] = view_.class_starts[index] + stored.terms;
  }
  const uint64_t ids = view_.class_starts.back();
  const uint64_t numbers = layout.classes[static_cast<size_t>(TermClass::numeric)].terms;
  file_.require(layout.slots.size == slots_.encoding().bytes() && layout.number_kinds.size == numbers &&
                layout.number_bits.size == numbers * sizeof(uint64_t) && layout.default_graph_nodes.size * 8 >= ids &&
                layout.all_nodes.size * 8 >= ids && (layout.owners.size == 0 || layout.owners.size == ids));
  file_.require(layout.symbols.size == 0 || layout.symbols.size == symbol_count * sizeof(uint64_t));
  if (layout.symbols.size != 0) view_.symbols = file_.array<uint64_t>(layout.symbols).data();
  view_.number_kinds = file_.array<uint8_t>(layout.number_kinds).data();
  view_.number_bits = file_.array<uint64_t>(layout.number_bits).data();
  if (layout.owners.size != 0) view_.owners = file_.array<uint8_t>(layout.owners).data();
  view_.nodes = {file_.array<uint64_t>(layout.default_graph_nodes).data(),
                 file_.array<uint64_t>(layout.all_nodes).data()};
}

std::optional<TermId> MappedDictionary::find(TermView term) const {
  // Short spellings, which are nearly all, then cost no allocation.
  constexpr size_t kept_scratch = 4096;
  thread_local std::string kept;
  std::string own;
  std::string& scratch = term.text.size() < kept_scratch ? kept : own;
  const uint64_t hash = hash_spelling(form_of(term), spell(term, scratch));
  for (uint64_t position = slots_.first(hash);; position = slots_.next(position)) {
    const uint64_t slot = slot_array_[position];
    if (slot == 0) return std::nullopt;
    const TermId id{slots_.id_in(slot)};
    if (slots_.may_match(slot, hash) && decode(id, scratch) == term) return id;
  }
}

TermView MappedDictionary::decode(TermId id, std::string& scratch) const {
  return decode_term(view_, static_cast<uint64_t>(id), scratch);
}

Prefixes MappedDictionary::prefixes() const {
  Prefixes prefixes;
  for (StoredPrefix& prefix : from_bytes<std::vector<StoredPrefix>>(prefixes_)) {
    prefixes.emplace_back(std::move(prefix.name), std::move(prefix.iri));
  }
  return prefixes;
}

}  // namespace asterism::storage
