#include "index/load/terms/key_sort.h"

#include <algorithm>
#include <cstring>
#include <vector>

#include "index/layout/term_block.h"

namespace asterism::storage {
namespace {

constexpr size_t word_letters = 7;

/// The first seven bytes, and then how many there are, which puts a key before its extensions.
uint64_t leading_word(std::string_view key) {
  uint64_t word = 0;
  if (key.size() >= sizeof word) {
    std::memcpy(&word, key.data(), sizeof word);
  } else {
    std::ranges::copy(key, reinterpret_cast<char*>(&word));
  }
  return (__builtin_bswap64(word) & ~uint64_t{0xFF}) | std::min(key.size(), word_letters);
}

/// Terms whose keys agree in their first `depth` bytes.
struct TiedTerms {
  std::span<KeyedTerm> terms;
  size_t depth = 0;
};

size_t shared_depth(const TiedTerms& tied) {
  std::string_view shared = tied.terms.front().key.substr(tied.depth);
  for (const KeyedTerm& term : tied.terms) {
    shared = shared.substr(0, shared_length(shared, term.key.substr(tied.depth)));
    if (shared.empty()) break;
  }
  return tied.depth + shared.size();
}

}  // namespace

void sort_by_key(std::span<KeyedTerm> terms, const StopSignal& stop) {
  std::vector<TiedTerms> pending;
  if (terms.size() > 1) pending.push_back({terms});
  while (!pending.empty()) {
    stop.check();
    const std::span<KeyedTerm> range = pending.back().terms;
    const size_t depth = shared_depth(pending.back());
    pending.pop_back();
    for (KeyedTerm& term : range) term.word = leading_word(term.key.substr(depth));
    std::ranges::sort(range, {}, &KeyedTerm::word);
    for (size_t begin = 0, end = 0; begin < range.size(); begin = end) {
      while (end < range.size() && range[end].word == range[begin].word) ++end;
      if (end - begin > 1 && (range[begin].word & 0xFF) == word_letters) {
        pending.push_back({range.subspan(begin, end - begin), depth + word_letters});
      }
    }
  }
}

}  // namespace asterism::storage
