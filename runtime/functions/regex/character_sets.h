#pragma once

#include <unicode/uniset.h>

#include <optional>
#include <string>
#include <string_view>

// The sets of characters that XML Schema's regular expressions name.
namespace asterism::functions {

/// That of `\s`, `\d`, `\w`, `\i` or `\c`, by its letter; else null.
const icu::UnicodeSet* escape_set(char32_t letter);
/// What `\b` takes for a word, as Perl and Java do. XPath's `\w` has symbols such as `<` and `$`, and lacks `_`.
const icu::UnicodeSet& word_set();

/// That of `\p{name}`: a general category such as `Lu`, or a block such as `IsGreek`.
std::optional<icu::UnicodeSet> property_set(std::string_view name);

void add_case_variants(icu::UnicodeSet& set);

/// Takes whole categories out of a large set, and returns them as `\p{L}\p{N}`. PCRE2 has little room for ranges, and
/// tests them one by one.
std::string take_pcre2_categories(icu::UnicodeSet& set);

}  // namespace asterism::functions
