#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "frontend/error.h"
#include "index/layout/spelling.h"
#include "index/layout/symbol_code.h"
#include "index/layout/term_block.h"
#include "index/views.h"

namespace asterism::storage {

/// Decodes stored terms. It stays with the class of the last id, as the ids of one column mostly share theirs.
class TermCursor {
 public:
  void seek(const DictionaryView& view, uint64_t id) {
    if (id - first_ >= count_) enter_class(view, id);
    position_ = id - first_;
  }

  TermClass term_class() const { return class_; }

  /// The view lasts until `scratch` changes. It is written in place, as a copy would have to wait for these stores.
  [[gnu::always_inline]] void read(std::string& scratch, TermView& term) {
    if (late_ != nullptr) {
      term = late_->term;
      return;
    }
    const BlockEntry found = entry();
    read_spelling(
        form_, found.is_coded ? decode_symbols(found.text.tail, symbols_, scratch) : join(found.text, scratch), term);
  }

  /// Finds the term's text and language tag without copying them, unless they are coded. False for the rare term whose
  /// tag or datatype is very long, or whose tag is not all in its suffix, and for a late term.
  [[gnu::always_inline]] bool find_text(SplitText& text, std::string_view& language, std::string& scratch) {
    if (late_ != nullptr) return false;
    const BlockEntry found = entry();
    text.head = found.text.head;
    text.tail = found.is_coded ? decode_symbols(found.text.tail, symbols_, scratch) : found.text.tail;
    if (is_plain(form_)) return true;
    if (form_ == TermForm::typed) {
      const auto length = static_cast<uint8_t>(text[0]);
      text = text.after(1 + length);
      return length != long_length;
    }
    const uint8_t length = text.tail.empty() ? long_length : static_cast<uint8_t>(text.tail.back());
    if (length == long_length || length >= text.tail.size()) return false;
    text.tail.remove_suffix(1 + length);
    language = {text.tail.data() + text.tail.size(), length};
    return true;
  }

 private:
  [[gnu::always_inline]] BlockEntry entry() {
    const uint64_t number = position_ / block_terms;
    const char* block = spellings_.blocks + spellings_.offsets[number];
    if (number != last_block_) prefetch_for(block, number);
    return find_in_block(block, position_ % block_terms);
  }

  /// GCC takes a function that only prefetches for one without effect, and drops its calls unless it is inlined.
  [[gnu::always_inline]] void prefetch_for(const char* block, uint64_t number) {
    constexpr uint64_t line = 64;
    constexpr uint64_t blocks_ahead = 2;
    const bool ascends = number - std::exchange(last_block_, number) <= blocks_ahead;
    if ((number + blocks_ahead) * block_terms >= count_) return;
    if (ascends) {
      const char* later = spellings_.blocks + spellings_.offsets[number + blocks_ahead];
      __builtin_prefetch(later);
      __builtin_prefetch(later + line);
      return;
    }
    // The block's head says where the suffix is, so the two cache misses would come one after the other. A guess at
    // the place, from the block's size, lets them overlap.
    const uint64_t size = spellings_.offsets[number + 1] - spellings_.offsets[number];
    const char* guess = block + size * (position_ % block_terms) / block_terms;
    __builtin_prefetch(block + line);
#pragma GCC unroll 4
    for (uint64_t offset = 0; offset < 4 * line; offset += line) __builtin_prefetch(guess + offset);
  }

  void enter_class(const DictionaryView& view, uint64_t id) {
    late_ = view.is_late(id) ? &view.late_term(id) : nullptr;
    if (late_ != nullptr) {
      class_ = late_->term_class;
      first_ = id;
      count_ = 1;
      return;
    }
    if (id == 0 || id >= view.first_late()) {
      throw Error(ErrorKind::internal, "an id is not in the dictionary; is the store damaged?");
    }
    class_ = view.class_of(id);
    form_ = form_of(class_);
    first_ = view.start_of(class_);
    count_ = view.end_of(class_) - first_;
    spellings_ = view.spellings[static_cast<size_t>(class_)];
    symbols_ = view.symbols;
  }

  uint64_t first_ = 0;
  uint64_t count_ = 0;
  uint64_t position_ = 0;
  uint64_t last_block_ = 0;
  const LateTerm* late_ = nullptr;  ///< A late term counts as a class of its own.
  SpellingBlocks spellings_;
  const uint64_t* symbols_ = nullptr;
  TermClass class_ = TermClass::other;
  TermForm form_ = TermForm::typed;
};

/// The view lasts until `scratch` changes.
inline TermView decode_term(const DictionaryView& view, uint64_t id, std::string& scratch) {
  TermCursor cursor;
  cursor.seek(view, id);
  TermView term;
  cursor.read(scratch, term);
  return term;
}

}  // namespace asterism::storage
