#include "cli/option_values.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string_view>

#include <fmt/core.h>

#include "frontend/error.h"
#include "frontend/text/ascii.h"
#include "frontend/text/iri.h"
#include "frontend/text/utf8.h"

namespace asterism::cli {
namespace {

[[noreturn]] void refuse_value(const std::string& text, std::string_view expected) {
  throw Error(ErrorKind::usage, fmt::format("'{}' is not {}", text, expected));
}

}  // namespace

uint64_t parse_count(const std::string& text, uint64_t least, uint64_t most) {
  uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || *end != '\0' || count < least || count > most) {
    refuse_value(text, fmt::format("a whole number from {} to {}", least, most));
  }
  return count;
}

uint64_t parse_size(const std::string& text) {
  double bytes = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), bytes, std::chars_format::fixed);
  std::string unit = ascii::lower_case(end);
  if (const size_t power = std::string_view("kmgt").find(unit[0]); power != std::string_view::npos) {
    bytes = std::ldexp(bytes, 10 * static_cast<int>(power + 1));
    unit.erase(0, unit.ends_with("ib") ? 2 : 1);
  }
  if (error != std::errc() || !(unit.empty() || unit == "b") || !(bytes >= 1 && bytes < 0x1p63)) {
    refuse_value(text, "a size such as 512M or 8G");
  }
  return static_cast<uint64_t>(bytes);
}

double parse_seconds(const std::string& text) {
  constexpr double most = 1e9;
  double seconds = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seconds);
  if (error != std::errc() || *end != '\0' || !(seconds > 0 && seconds <= most)) {
    refuse_value(text, "a number of seconds above 0 and up to 1e9, such as 30 or 0.5");
  }
  return seconds;
}

double parse_factor(const std::string& text) {
  double factor = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), factor);
  if (error != std::errc() || *end != '\0' || !(factor >= 0 && factor <= 1e9))
    refuse_value(text, "a number from 0 to 1e9, such as 0 or 2.5");
  return factor;
}

std::string parse_iri(const std::string& text) {
  std::string iri = text.starts_with('<') && text.ends_with('>') ? text.substr(1, text.size() - 2) : text;
  const auto is_forbidden = [](char c) {
    return static_cast<unsigned char>(c) <= ' ' || std::string_view("<>\"{}|^`\\").find(c) != std::string_view::npos;
  };
  if (!has_scheme(iri) || std::ranges::any_of(iri, is_forbidden) || utf8::find_invalid(iri) != nullptr) {
    refuse_value(text, "an absolute IRI such as http://example.org/data");
  }
  return iri;
}

std::string parse_path(const std::string& text) {
  if (text.empty()) throw Error(ErrorKind::usage, "the path is empty");
  return text;
}

}  // namespace asterism::cli
