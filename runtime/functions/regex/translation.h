#pragma once

#include <cstdint>
#include <string>

#include "runtime/functions/regex/syntax.h"

namespace asterism::functions {

enum class Dialect : uint8_t { re2, pcre2 };

/// The characters of the texts to be searched. For ASCII the classes are small, and quick to compile.
enum class Alphabet : uint8_t { ascii, unicode };

/// Whether it has something that RE2 lacks.
bool needs_backtracking(const RegexSyntax& syntax);
/// Whether its translation for ASCII is wrong for other texts.
bool depends_on_alphabet(const RegexSyntax& syntax);

/// Writes a well-formed pattern in a library's syntax, with the same groups. For PCRE2 there is a callout wherever it
/// can come back to try something else.
std::string translate_regex(const RegexSyntax& syntax, Dialect dialect, Alphabet alphabet);

}  // namespace asterism::functions
