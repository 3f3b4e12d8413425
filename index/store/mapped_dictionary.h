#pragma once

#include <span>

#include "index/files/mapped_file.h"
#include "index/layout/manifest.h"
#include "index/layout/spelling.h"
#include "index/layout/term_slots.h"
#include "index/store/store.h"

namespace asterism::storage {

/// A prefix as the dictionary's file holds it.
struct StoredPrefix {
  std::string name;
  std::string iri;
};

class MappedDictionary final : public Dictionary {
 public:
  MappedDictionary(const File& file, const DictionaryLayout& layout);

  uint64_t size() const override { return view_.class_starts.back() - 1; }
  std::optional<TermId> find(TermView term) const override;
  void prefetch(uint64_t hash) const override { __builtin_prefetch(slot_array_.from(slots_.first(hash)).data); }
  TermView decode(TermId id, std::string& scratch) const override;
  const DictionaryView& view() const override { return view_; }

  std::span<const TermId> named_graphs() const { return named_graphs_; }
  Prefixes prefixes() const;

 private:
  MappedFile file_;
  TermSlots slots_;
  PackedArray slot_array_;
  DictionaryView view_;
  std::span<const TermId> named_graphs_;
  std::string_view prefixes_;
};

}  // namespace asterism::storage
