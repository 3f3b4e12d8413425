#include "frontend/rdf/jsonld/json/canonical_forms.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <map>

#include <fmt/core.h>

#include "frontend/rdf/chunk_output.h"
#include "frontend/text/escape.h"
#include "frontend/text/utf8.h"

namespace asterism::jsonld {
namespace {

/// From 10^21 on, JavaScript and so JSON-LD write a number with an exponent.
constexpr int most_plain_digits = 21;

double value_of_number(std::string_view number) {
  double value = 0;
  if (std::from_chars(number.begin(), number.end(), value).ec == std::errc()) return value;
  const size_t exponent = number.find_first_of("eE");
  const bool is_tiny = exponent != std::string_view::npos ? number[exponent + 1] == '-'
                                                          : number.starts_with("0.") || number.starts_with("-0.");
  return std::copysign(is_tiny ? 0 : std::numeric_limits<double>::infinity(), number[0] == '-' ? -1 : 1);
}

/// A finite double as `d.ddd` times a power of ten.
struct Scientific {
  /// Without a precision, it has the fewest digits that give the value back.
  template <class... Precision>
  explicit Scientific(double value, Precision... precision) : sign(std::signbit(value) ? "-" : "") {
    std::array<char, 32> text{};
    char* const end =
        std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific, precision...).ptr;
    char* const mark = std::find(text.begin(), end, 'e');
    std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, exponent);
    digits.assign(text.begin(), std::remove(text.begin(), mark, '.'));
    while (digits.size() > 1 && digits.back() == '0') digits.pop_back();
  }

  std::string_view sign;
  std::string digits;
  int exponent = 0;
};

/// As JavaScript prints it.
std::string javascript_number(double value) {
  if (value == 0) return "0";
  auto [sign, digits, exponent] = Scientific(value);
  if (exponent >= most_plain_digits || exponent < -6) {
    if (digits.size() > 1) digits.insert(1, ".");
    return fmt::format("{}{}e{:+}", sign, digits, exponent);
  }
  if (exponent < 0) return fmt::format("{}0.{}{}", sign, std::string(-exponent - 1, '0'), digits);
  if (const size_t whole = exponent + 1; digits.size() > whole) {
    digits.insert(whole, ".");
  } else {
    digits.resize(whole, '0');
  }
  return std::string(sign) + digits;
}

void append_canonical_string(std::string& out, std::string_view text) {
  out += '"';
  const auto is_special = [](auto c) { return (c < ' ') | (c == '"') | (c == '\\'); };
  append_escaped(out, text, is_special, [&](const char* special) {
    const size_t which = std::string_view("\"\\\b\f\n\r\t").find(*special);
    out += which != std::string_view::npos ? std::string{'\\', "\"\\bfnrt"[which]}
                                           : fmt::format("\\u{:04x}", static_cast<int>(*special));
  });
  out += '"';
}

/// The scheme orders keys by their UTF-16 code units.
std::u16string code_units(std::string_view key) {
  std::u16string units;
  while (!key.empty()) {
    const char32_t code = utf8::take(key).value_or(0xFFFD);
    if (code > 0xFFFF) units += static_cast<char16_t>(0xD7C0 + (code >> 10));
    units += static_cast<char16_t>(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
  }
  return units;
}

[[gnu::noinline]] void append_canonical_scalar(std::string& out, const Json& value) {
  if (value.is_string()) return append_canonical_string(out, value.text);
  if (value.kind != Json::Kind::number) {
    out += value.text;
    return;
  }
  const double number = value_of_number(value.text);
  if (std::isinf(number)) throw SyntaxFault(value.place, "invalid JSON literal: this number is too large for a double");
  out += javascript_number(number);
}

}  // namespace

std::optional<std::string> canonical_integer(std::string_view number) {
  if (number.find_first_of(".eE") == std::string_view::npos) {
    if (number.size() - (number[0] == '-' ? 1 : 0) > most_plain_digits) return std::nullopt;
    return std::string(number == "-0" ? "0" : number);
  }
  const double value = value_of_number(number);
  if (value != std::trunc(value) || std::abs(value) >= 1e21) return std::nullopt;
  return javascript_number(value);
}

std::string canonical_double(std::string_view number) {
  constexpr int most_decimals = 15;
  const double value = value_of_number(number);
  if (std::isinf(value)) return value < 0 ? "-INF" : "INF";
  Scientific form(value);
  if (form.digits.size() > most_decimals + 1) form = Scientific(value, most_decimals);
  const std::string_view decimals = std::string_view(form.digits).substr(1);
  return fmt::format("{}{}.{}E{}", form.sign, form.digits[0], decimals.empty() ? "0" : decimals, form.exponent);
}

void append_canonical_json(std::string& out, const Json& value) {
  if (!value.is_array() && !value.is_object()) return append_canonical_scalar(out, value);
  out += value.is_array() ? '[' : '{';
  if (value.is_array()) {
    for (const Json& item : value.children()) {
      append_canonical_json(out, item);
      out += ',';
    }
  } else {
    std::map<std::u16string, const Json*> members;
    for (const Json& member : value.children()) members[code_units(member.key)] = &member;
    for (const auto& [units, member] : members) {
      append_canonical_string(out, member->key);
      append_canonical_json(out += ':', *member);
      out += ',';
    }
  }
  if (value.size != 0) out.pop_back();
  out += value.is_array() ? ']' : '}';
}

}  // namespace asterism::jsonld
