#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "frontend/text/ascii.h"

namespace asterism::jsonld {

enum class Keyword : uint8_t {
  id,
  type,
  value,
  language,
  context,
  graph,
  list,
  set,
  index,
  reverse,
  included,
  nest,
  direction,
  none,  ///< `@none`.
  json,
  vocab,
  base,
  container,
  import,
  prefix,
  propagate,
  protect,
  version,
  not_a_keyword,
};

inline constexpr std::array<std::string_view, static_cast<size_t>(Keyword::not_a_keyword)> keyword_spellings{
    "@id",    "@type",      "@value",    "@language", "@context",   "@graph",     "@list",   "@set",
    "@index", "@reverse",   "@included", "@nest",     "@direction", "@none",      "@json",   "@vocab",
    "@base",  "@container", "@import",   "@prefix",   "@propagate", "@protected", "@version"};

inline Keyword keyword_of(std::string_view text) {
  if (!text.starts_with('@')) return Keyword::not_a_keyword;
  return static_cast<Keyword>(std::ranges::find(keyword_spellings, text) - keyword_spellings.begin());
}

/// All such words are reserved, and are ignored unless they are keywords.
inline bool looks_like_keyword(std::string_view text) {
  return text.size() > 1 && text[0] == '@' && std::ranges::all_of(text.substr(1), ascii::is_letter);
}

class KeywordSet {
 public:
  constexpr KeywordSet() = default;
  constexpr KeywordSet(std::initializer_list<Keyword> keywords) {
    for (const Keyword keyword : keywords) add(keyword);
  }

  constexpr void add(Keyword keyword) { bits_ |= bit_of(keyword); }
  constexpr bool has(Keyword keyword) const { return (bits_ & bit_of(keyword)) != 0; }
  constexpr bool has_any(KeywordSet others) const { return (bits_ & others.bits_) != 0; }
  constexpr bool is_within(KeywordSet others) const { return (bits_ & ~others.bits_) == 0; }
  bool operator==(const KeywordSet&) const = default;

 private:
  static constexpr uint32_t bit_of(Keyword keyword) { return uint32_t{1} << static_cast<unsigned>(keyword); }

  uint32_t bits_ = 0;
};

}  // namespace asterism::jsonld
