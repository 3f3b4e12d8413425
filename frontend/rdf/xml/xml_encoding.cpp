#include "frontend/rdf/xml/xml_encoding.h"

#include <algorithm>
#include <string>
#include <utility>

#include "frontend/text/ascii.h"
#include "frontend/text/streams/transcode.h"

namespace asterism {

InputStream apply_declared_encoding(InputStream input, bool is_unicode) {
  constexpr size_t npos = std::string_view::npos;
  const std::string_view start = input.peek(1024);
  const size_t declaration_end = start.find("?>");
  if (!start.starts_with("<?xml") || declaration_end == npos) return input;
  std::string declaration(start.substr(0, declaration_end));
  const size_t key = declaration.find("encoding");
  const size_t open = declaration.find_first_of("\"'", key);
  const size_t close = open == npos ? npos : declaration.find(declaration[open], open + 1);
  if (close == npos) return input;

  const std::string encoding = ascii::lower_case(declaration.substr(open + 1, close - open - 1));
  const auto is_name_character = [](char c) {
    return ascii::is_letter_or_digit(c) || c == '-' || c == '_' || c == '.';
  };
  if (encoding.empty() || !std::ranges::all_of(encoding, is_name_character)) return input;
  std::replace_if(&declaration[key], &declaration[close] + 1, [](char c) { return !ascii::is_line_end(c); }, ' ');
  input.skip(declaration.size());
  input.put_back(declaration);
  // A declaration that could be read as single bytes is not in UTF-16, whatever it says.
  if (is_unicode || encoding == "utf-8" || encoding.starts_with("utf-16")) return input;
  // The strict table has neither a tilde nor a backslash, which such files do use.
  const bool is_shift_jis = encoding == "shift_jis" || encoding == "shift-jis" || encoding == "sjis";
  return transcoded(std::move(input), is_shift_jis ? "cp932" : encoding);
}

}  // namespace asterism
