#include <unicode/casemap.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "frontend/error.h"
#include "frontend/text/ascii.h"
#include "frontend/values/arithmetic.h"
#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/text/characters.h"

namespace asterism::functions {
namespace {

/// A part of the first argument's text, with its language.
Operand part_of_first(Call& call, std::string_view part) {
  const std::string_view language = call[0].term().language;
  if (call[0].keeps_text()) return call.result.borrowed_string(part, language);
  return call.result.append(part).as_string(language);
}

/// Whether the first argument may be searched for the second: both are strings, and the second has no other language.
bool are_compatible_strings(Call& call) {
  if (!call[0].is_any_string()) return false;
  return call[1].is(TermClass::string) ||
         (call[1].is(TermClass::tagged_string) && call[1].term().language == call[0].term().language);
}

/// Most texts differ in their first byte, which then spares a call of memcmp.
bool are_equal_texts(std::string_view left, std::string_view right) {
  return left.size() == right.size() && (left.empty() || (left[0] == right[0] && left == right));
}

void write_unicode_case(CallResult& result, std::string_view text, bool upper) {
  require_string_within_limit(text.size());
  UErrorCode status = U_BUFFER_OVERFLOW_ERROR;
  for (auto size = static_cast<int32_t>(text.size()); status == U_BUFFER_OVERFLOW_ERROR;) {
    result.clear();
    std::string& out = result.with_room(size);
    out.resize(size);
    status = U_ZERO_ERROR;
    const icu::StringPiece in(text);
    size = upper ? icu::CaseMap::utf8ToUpper("", 0, in.data(), in.length(), out.data(), size, nullptr, status)
                 : icu::CaseMap::utf8ToLower("", 0, in.data(), in.length(), out.data(), size, nullptr, status);
    if (U_SUCCESS(status)) out.resize(size);
  }
  if (U_FAILURE(status)) throw Error(ErrorKind::limit, std::string("changing case failed: ") + u_errorName(status));
}

bool is_unreserved_in_uri(char c) {
  return ascii::is_letter_or_digit(c) || c == '-' || c == '_' || c == '.' || c == '~';
}

}  // namespace

Operand string_length(Call& call) {
  if (!call[0].is_any_string()) return expression_error;
  return integer_operand(static_cast<int64_t>(character_count(call[0].text())));
}

Operand substring(Call& call) {
  if (!call[0].is_any_string() || !call[1].is(TermClass::numeric)) return expression_error;
  if (call.size() == 3 && !call[2].is(TermClass::numeric)) return expression_error;
  std::string_view text = call[0].text();
  const auto after_last = static_cast<double>(text.size() + 1);
  const xsd::Number start = xsd::round_to_nearest(call[1].number());
  // With the operands in this order a NaN stays, and then nothing is kept.
  const double first = std::max(start.to_double(), 1.0);
  const double end = call.size() == 2
                         ? after_last
                         : std::min(xsd::add(start, xsd::round_to_nearest(call[2].number())).to_double(), after_last);
  if (!(first < end)) return part_of_first(call, {});
  text.remove_prefix(bytes_of_characters(text, static_cast<size_t>(first) - 1));
  return part_of_first(call, text.substr(0, bytes_of_characters(text, static_cast<size_t>(end - first))));
}

Operand change_case(Call& call) {
  if (!call[0].is_any_string()) return expression_error;
  const std::string_view text = call[0].text();
  const std::string_view language = call[0].term().language;
  const bool upper = call.function == Function::ucase;
  if (char* const out = call.result.space(text.size()); flip_ascii_case(text, upper ? 'a' : 'A', out)) {
    return call.result.borrowed_string({out, text.size()}, call.result.keep(language));
  }
  write_unicode_case(call.result, text, upper);
  return call.result.as_string(language);
}

Operand string_has_end(Call& call) {
  if (!are_compatible_strings(call)) return expression_error;
  const std::string_view whole = call[0].text();
  const std::string_view part = call[1].text();
  if (part.size() > whole.size()) return boolean_operand(false);
  const size_t start = call.function == Function::strstarts ? 0 : whole.size() - part.size();
  return boolean_operand(are_equal_texts({whole.data() + start, part.size()}, part));
}

Operand string_search(Call& call) {
  if (!are_compatible_strings(call)) return expression_error;
  const std::string_view whole = call[0].text();
  const std::string_view part = call[1].text();
  const size_t position = find_text(whole, part);
  if (call.function == Function::contains) return boolean_operand(position != std::string_view::npos);
  if (position == std::string_view::npos) return call.result.as_string();
  const bool before = call.function == Function::strbefore;
  return part_of_first(call, before ? whole.substr(0, position) : whole.substr(position + part.size()));
}

Operand encode_for_uri(Call& call) {
  if (!call[0].is_any_string()) return expression_error;
  const std::string_view text = call[0].text();
  const size_t escaped = std::ranges::count_if(text, [](char c) { return !is_unreserved_in_uri(c); });
  std::string& out = call.result.with_room(text.size() + 2 * escaped);
  for (const char c : text) {
    if (is_unreserved_in_uri(c)) {
      out += c;
    } else {
      out += '%';
      out += ascii::hex_digit(static_cast<unsigned char>(c) >> 4);
      out += ascii::hex_digit(static_cast<unsigned char>(c));
    }
  }
  return call.result.as_string();
}

Operand concat(Call& call) {
  if (!std::ranges::all_of(call.arguments, &OperandReader::is_any_string)) return expression_error;
  std::string_view language = call.size() == 0 ? "" : call[0].term().language;
  for (OperandReader& argument : call.arguments) {
    call.result.append(argument.text());
    if (argument.term().language != language) language = {};
  }
  return call.result.as_string(language);
}

Operand lang_matches(Call& call) {
  if (!call[0].is(TermClass::string) || !call[1].is(TermClass::string)) return expression_error;
  const std::string_view tag = call[0].text();
  const std::string_view range = call[1].text();
  if (range == "*") return boolean_operand(!tag.empty());
  return boolean_operand(std::ranges::equal(tag.substr(0, range.size()), range, {}, ascii::to_lower, ascii::to_lower) &&
                         (tag.size() == range.size() || tag[range.size()] == '-'));
}

}  // namespace asterism::functions
