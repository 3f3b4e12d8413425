// The functions of XPath and Jena on strings and IRIs that SPARQL lacks.

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <unordered_map>

#include "frontend/text/ascii.h"
#include "frontend/text/iri.h"
#include "frontend/text/utf8.h"
#include "frontend/values/text_types.h"
#include "runtime/functions/builtins/builtins.h"
#include "runtime/functions/regex/character_sets.h"
#include "runtime/functions/text/characters.h"

namespace asterism::functions {
namespace {

bool are_all_strings(Call& call) { return std::ranges::all_of(call.arguments, &OperandReader::is_any_string); }

Operand like_first(Call& call) { return call.result.as_string(call[0].term().language); }

std::optional<int64_t> small_integer(OperandReader& operand) {
  const bool is_integer = operand.is(TermClass::numeric) && operand.number().type == xsd::NumericType::integer;
  return is_integer ? operand.number().exact.to_int64() : std::nullopt;
}

/// Takes one character off a text that is not empty.
std::string_view take_character(std::string_view& text) {
  const std::string_view character = text.substr(0, std::max<size_t>(bytes_of_characters(text, 1), 1));
  text.remove_prefix(character.size());
  return character;
}

const icu::Normalizer2* normalizer_named(std::string_view name, UErrorCode& status) {
  if (name == "nfc") return icu::Normalizer2::getNFCInstance(status);
  if (name == "nfd") return icu::Normalizer2::getNFDInstance(status);
  if (name == "nfkc") return icu::Normalizer2::getNFKCInstance(status);
  return name == "nfkd" ? icu::Normalizer2::getNFKDInstance(status) : nullptr;
}

/// Where the longest end of an IRI starts that is an XML name without a colon, and is not inside a `%` escape.
size_t start_of_local_name(std::string_view iri) {
  size_t start = iri.size();
  size_t escape_end = 0;
  for (std::string_view rest = iri; !rest.empty();) {
    const size_t at = iri.size() - rest.size();
    const auto c = static_cast<UChar32>(utf8::take(rest).value_or(0));
    if (c == '%') escape_end = at + 3;
    if (c == ':' || escape_set('c')->contains(c) == 0) {
      start = iri.size();
    } else if (start == iri.size() && at >= escape_end && escape_set('i')->contains(c) != 0) {
      start = at;
    }
  }
  return start;
}

}  // namespace

Operand join_strings(Call& call) {
  const size_t first = call.function == Function::string_join ? 1 : 0;
  for (size_t i = 0; i < call.size(); ++i) {
    if (call[i].is(TermClass::blank)) return expression_error;
    if (i < first) continue;
    if (first == 1 && i > first) append_as_string(call.result, call[0]);
    append_as_string(call.result, call[i]);
  }
  return call.result.as_string();
}

Operand compare_strings(Call& call) {
  if (!are_all_strings(call)) return expression_error;
  const std::strong_ordering order = call[0].text() <=> call[1].text();
  if (call.function == Function::codepoint_equal) return boolean_operand(order == 0);
  return integer_operand(order < 0 ? -1 : order > 0 ? 1 : 0);
}

Operand contains_token(Call& call) {
  if (!are_all_strings(call)) return expression_error;
  std::string token(call[1].text());
  xsd::collapse_spaces(token);
  if (token.empty() || token.find(' ') != std::string::npos) return boolean_operand(false);
  std::string& tokens = call.result.append(call[0].text()).with_room(2);
  xsd::collapse_spaces(tokens);
  return boolean_operand(find_text(tokens.insert(0, " ").append(" "), " " + token + " ") != std::string_view::npos);
}

Operand codepoints_to_string(Call& call) {
  for (OperandReader& argument : call.arguments) {
    const int64_t code = small_integer(argument).value_or(0);
    if (code <= 0 || code > icu::UnicodeSet::MAX_VALUE || !utf8::is_character(code)) return expression_error;
    utf8::append(call.result.with_room(4), code);
  }
  return call.result.as_string();
}

Operand normalize_space(Call& call) {
  if (!are_all_strings(call)) return expression_error;
  xsd::collapse_spaces(call.result.append(call[0].text()).with_room(0));
  return like_first(call);
}

Operand normalize_unicode(Call& call) {
  if (!are_all_strings(call)) return expression_error;
  std::string form = call.size() == 2 ? ascii::lower_case(call[1].text()) : "nfc";
  xsd::collapse_spaces(form);
  const std::string_view text = call[0].text();
  if (form.empty()) return call.result.append(text).as_string(call[0].term().language);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = normalizer_named(form, status);
  if (normalizer == nullptr) return expression_error;
  require_string_within_limit(text.size());
  // The sink counts what it has no room for, so a second try has enough.
  for (size_t size = text.size();;) {
    call.result.clear();
    std::string& out = call.result.with_room(size);
    out.resize(size);
    icu::CheckedArrayByteSink sink(out.data(), static_cast<int32_t>(size));
    normalizer->normalizeUTF8(0, icu::StringPiece(text), sink, nullptr, status);
    if (U_FAILURE(status)) throw Error(ErrorKind::limit, std::string("normalizing failed: ") + u_errorName(status));
    size = sink.NumberOfBytesAppended();
    if (sink.Overflowed() != 0) continue;
    out.resize(size);
    return like_first(call);
  }
}

Operand translate(Call& call) {
  if (!are_all_strings(call)) return expression_error;
  std::unordered_map<std::string_view, std::string_view> replacements;
  for (std::string_view from = call[1].text(), to = call[2].text(); !from.empty();)
    replacements.try_emplace(take_character(from), to.empty() ? to : take_character(to));
  for (std::string_view text = call[0].text(); !text.empty();) {
    const std::string_view character = take_character(text);
    const auto found = replacements.find(character);
    call.result.append(found != replacements.end() ? found->second : character);
  }
  return like_first(call);
}

Operand substring_between(Call& call) {
  if (!call[0].is_any_string()) return expression_error;
  const std::string_view text = call[0].text();
  const auto length = static_cast<int64_t>(character_count(text));
  const int64_t begin = small_integer(call[1]).value_or(-1);
  const int64_t end = call.size() == 3 ? small_integer(call[2]).value_or(-1) : length;
  if (begin < 0 || begin > end || end > length) return expression_error;
  call.result.append(text.substr(0, bytes_of_characters(text, end)).substr(bytes_of_characters(text, begin)));
  return like_first(call);
}

Operand escape_uri(Call& call) {
  const bool is_for_html = call.function == Function::escape_html_uri;
  if (!call[0].is_any_string() && !call[0].is(TermClass::iri)) return expression_error;
  for (const char c : call[0].text()) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= ' ' && byte <= '~' &&
        (is_for_html || std::string_view(R"( <>"{}|\^`)").find(c) == std::string_view::npos)) {
      call.result.with_room(1) += c;
    } else {
      call.result.with_room(3).append({'%', ascii::hex_digit(byte >> 4), ascii::hex_digit(byte)});
    }
  }
  return call.result.as_string();
}

Operand resolve_uri(Call& call) {
  constexpr std::string_view any_uri = "http://www.w3.org/2001/XMLSchema#anyURI";
  const auto is_reference = [&](OperandReader& any) {
    return any.is(TermClass::string) || any.is(TermClass::iri) || any.term().datatype == any_uri;
  };
  if (!std::ranges::all_of(call.arguments, is_reference)) return expression_error;
  const std::string_view base = call.size() == 2 ? call[1].text() : call.environment.base;
  if (!has_scheme(call[0].text()) && !has_scheme(base)) return expression_error;
  return call.result.append(resolve_iri(base, call[0].text())).as_literal(any_uri);
}

Operand part_of_name(Call& call) {
  const bool wants_label = call.function == Function::blank_label;
  if (!call[0].is(wants_label ? TermClass::blank : TermClass::iri)) return expression_error;
  const std::string_view name = call[0].text();
  const size_t start = wants_label ? 0 : start_of_local_name(name);
  return call.result.append(call.function == Function::namespace_name ? name.substr(0, start) : name.substr(start))
      .as_string();
}

}  // namespace asterism::functions
