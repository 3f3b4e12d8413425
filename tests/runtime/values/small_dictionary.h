#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/vocabulary.h"
#include "index/layout/spelling.h"
#include "index/layout/term_block.h"
#include "index/store/store.h"

namespace asterism::value_tests {

/// Reads a short notation: `<iri>`, `_:label`, `text@tag`, `text^type` for an XSD type, or the text of a string.
inline Term term_of(std::string_view text) {
  if (text.starts_with('<') && text.ends_with('>')) return Term::iri(text.substr(1, text.size() - 2));
  if (text.starts_with("_:")) return Term::blank(text.substr(2));
  const size_t mark = text.find_last_not_of("abcdefghijklmnopqrstuvwxyzBCDEIKMNORSTUY46-");
  if (mark == text.npos || mark + 2 >= text.size() || (mark == 0 && text[mark] == '^') ||
      (text[mark] != '@' && text[mark] != '^'))
    return Term::literal(text);
  const std::string suffix(text.substr(mark + 1));
  if (text[mark] == '@') return Term::tagged(text.substr(0, mark), suffix);
  return Term::literal(text.substr(0, mark), std::string(vocabulary::xsd) + suffix);
}

inline std::string notation_of(TermView term) {
  const std::string text(term.text);
  if (term.kind != TermKind::literal) return term.kind == TermKind::iri ? "<" + text + ">" : "_:" + text;
  if (!term.language.empty()) return text + "@" + std::string(term.language);
  return term.datatype.empty() ? text : text + "^" + std::string(term.datatype.substr(term.datatype.find('#') + 1));
}

/// A dictionary in memory, which decodes into the scratch buffer as a store's may.
class SmallDictionary final : public Dictionary {
 public:
  explicit SmallDictionary(const std::vector<std::string>& notations = {}) {
    for (const std::string& notation : notations) terms_.push_back(term_of(notation));
    std::ranges::sort(terms_, before, &Term::view);
    terms_.erase(std::unique(terms_.begin(), terms_.end()), terms_.end());
    view_.class_starts.fill(1);
    for (const Term& term : terms_) {
      const TermClass term_class = classify(term.view());
      for (size_t later = static_cast<size_t>(term_class) + 1; later <= term_class_count; ++later)
        ++view_.class_starts[later];
      if (term_class != TermClass::numeric) continue;
      kinds_.push_back(static_cast<uint8_t>(small_number(term.view()).kind));
      bits_.push_back(small_number(term.view()).bits);
    }
    view_.number_kinds = kinds_.data();
    view_.number_bits = bits_.data();
    for (size_t index = 0; index < term_class_count; ++index) write_blocks(index);
  }

  uint64_t size() const override { return terms_.size(); }
  const DictionaryView& view() const override { return view_; }

  std::optional<TermId> find(TermView term) const override {
    const auto found = std::ranges::lower_bound(terms_, term, before, &Term::view);
    if (found == terms_.end() || found->view() != term) return std::nullopt;
    return TermId{static_cast<uint64_t>(found - terms_.begin()) + 1};
  }

  TermView decode(TermId id, std::string& scratch) const override {
    TermView term = terms_.at(static_cast<uint64_t>(id) - 1).view();
    term.text = scratch.assign(term.text);
    return term;
  }

 private:
  static bool before(TermView left, TermView right) { return compare_terms(left, right) < 0; }

  void write_blocks(size_t index) {
    storage::TermBlockWriter writer;
    std::string scratch;
    for (uint64_t id = view_.class_starts[index]; id < view_.class_starts[index + 1]; ++id) {
      writer.add(storage::spell(terms_[id - 1].view(), scratch));
      if (writer.count() < storage::block_terms && id + 1 < view_.class_starts[index + 1]) continue;
      offsets_[index].push_back(blocks_[index].size());
      blocks_[index] += writer.finish();
    }
    blocks_[index].append(storage::block_padding, '\0');
    view_.spellings[index] = {blocks_[index].data(), offsets_[index].data()};
  }

  std::vector<Term> terms_;
  std::array<std::string, term_class_count> blocks_;
  std::array<std::vector<uint64_t>, term_class_count> offsets_;
  std::vector<uint8_t> kinds_;
  std::vector<uint64_t> bits_;
  DictionaryView view_;
};

}  // namespace asterism::value_tests
