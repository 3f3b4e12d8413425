#include "runtime/functions/regex/character_sets.h"

#include <pcre2.h>
#include <unicode/uchar.h>

#include <array>
#include <vector>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/text/ascii.h"

namespace asterism::functions {
namespace {

icu::UnicodeSet set_of_pattern(const char16_t* pattern) {
  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeSet set(icu::UnicodeString(pattern), status);
  if (U_FAILURE(status)) throw Error(ErrorKind::internal, std::string("ICU lacks a set: ") + u_errorName(status));
  return set;
}

struct Pcre2Category {
  std::string_view name;
  icu::UnicodeSet characters;
};

/// PCRE2 may know an earlier version of Unicode than ICU does, and then lacks the later characters.
std::vector<Pcre2Category> pcre2_categories() {
  std::array<char, 32> version{};
  pcre2_config(PCRE2_CONFIG_UNICODE_VERSION, version.data());
  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeSet known;
  known.applyPropertyAlias(u"Age", icu::UnicodeString::fromUTF8(version.data()), status);
  std::vector<Pcre2Category> categories;
  if (U_FAILURE(status)) return categories;
  for (const std::string_view name : {"L", "M", "N", "S", "P", "Z", "Lu", "Ll", "Nd"})
    categories.push_back({name, property_set(name)->retainAll(known)});
  return categories;
}

}  // namespace

const icu::UnicodeSet& word_set() {
  static const auto characters = set_of_pattern(u"[[:L:][:M:][:Nd:][:Pc:]]");
  return characters;
}

const icu::UnicodeSet* escape_set(char32_t letter) {
  switch (letter) {
    case 's': {
      static const auto spaces = set_of_pattern(uR"([\u0020\t\n\r])");
      return &spaces;
    }
    case 'd': {
      static const auto digits = set_of_pattern(u"[:Nd:]");
      return &digits;
    }
    case 'w': {
      static const auto word_characters = set_of_pattern(u"[^[:P:][:Z:][:C:]]");
      return &word_characters;
    }
    case 'i': {
      static const auto name_starts = set_of_pattern(
          uR"([\:A-Z_a-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F)"
          uR"(\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF])");
      return &name_starts;
    }
    case 'c': {
      static const icu::UnicodeSet name_characters =
          set_of_pattern(uR"([\-.0-9\u00B7\u0300-\u036F\u203F-\u2040])").addAll(*escape_set('i'));
      return &name_characters;
    }
    default: return nullptr;
  }
}

std::optional<icu::UnicodeSet> property_set(std::string_view name) {
  const bool is_block = name.starts_with("Is");
  if (is_block) name.remove_prefix(2);
  if (name.empty() || (!is_block && (name.size() > 2 || !ascii::is_upper(name[0])))) return std::nullopt;
  const UProperty property = is_block ? UCHAR_BLOCK : UCHAR_GENERAL_CATEGORY_MASK;
  const int32_t value = u_getPropertyValueEnum(property, std::string(name).c_str());
  if (value == UCHAR_INVALID_CODE) return std::nullopt;
  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeSet set;
  set.applyIntPropertyValue(property, value, status);
  if (U_FAILURE(status)) throw Error(ErrorKind::internal, std::string("ICU lacks a set: ") + u_errorName(status));
  return set;
}

void add_case_variants(icu::UnicodeSet& set) {
  // ICU visits each character, so it gets only those that have a case.
  static const auto cased = set_of_pattern(u"[:Case_Sensitive:]");
  icu::UnicodeSet variants(set);
  set.addAll(variants.retainAll(cased).closeOver(USET_CASE_INSENSITIVE).removeAllStrings());
}

std::string take_pcre2_categories(icu::UnicodeSet& set) {
  constexpr int32_t few_ranges = 32;
  if (set.getRangeCount() <= few_ranges) return {};
  static const std::vector<Pcre2Category> categories = pcre2_categories();
  std::string names;
  for (const Pcre2Category& category : categories) {
    if (set.containsAll(category.characters) == 0) continue;
    set.removeAll(category.characters);
    names += fmt::format("\\p{{{}}}", category.name);
  }
  return names;
}

}  // namespace asterism::functions
