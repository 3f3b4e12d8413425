#pragma once

#include <span>

#include "index/dictionary/spelling.h"
#include "index/dictionary/term_slots.h"
#include "index/files/mapped_file.h"
#include "index/store/manifest.h"
#include "index/store/store.h"

namespace asterism::storage {

/// A prefix as the dictionary's file holds it.
struct StoredPrefix {
  std::string name;
  std::string iri;
};

class MappedDictionary final : public Dictionary {
 public:
  MappedDictionary(const File& file, const DictionaryLayout& layout, IdWidth width);

  uint64_t size() const override { return view_.class_starts.back() - 1; }
  std::optional<TermId> find(TermView term) const override;
  void prefetch(uint64_t hash) const override {
    __builtin_prefetch(static_cast<const char*>(slot_array_) + slots_.first(hash) * static_cast<size_t>(width_));
  }
  TermView decode(TermId id, std::string& scratch) const override;
  const DictionaryView& view() const override { return view_; }

  std::span<const TermId> named_graphs() const { return named_graphs_; }
  Prefixes prefixes() const;

 private:
  MappedFile file_;
  IdWidth width_;
  TermSlots slots_;
  const void* slot_array_;
  DictionaryView view_;
  std::span<const TermId> named_graphs_;
  std::string_view prefixes_;
};

}  // namespace asterism::storage
