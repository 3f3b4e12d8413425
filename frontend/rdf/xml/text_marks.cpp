#include "frontend/rdf/xml/text_marks.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include <boost/algorithm/hex.hpp>

#include "frontend/error.h"

namespace asterism::text_marks {
namespace {

struct Marked {
  char letter;
  std::string_view text;
};

constexpr std::array<Marked, 8> marked{
    {{'m', mark}, {'s', " "}, {'t', "\t"}, {'n', "\n"}, {'r', "\r"}, {'l', "<"}, {'g', ">"}, {'a', "&"}}};
constexpr char language_letter = '@';
/// It ends with the mark, and the base follows in hexadecimal digits.
constexpr std::string_view wrapped_base = "x://base/\xEF\xB7\x90";

/// What must pass as a mark at that place of the value, if anything.
std::string_view endangered(std::string_view value, size_t at, Place place) {
  const char c = value[at];
  if (value.substr(at).starts_with(mark)) {
    if (place == Place::plain_attribute) throw Error(ErrorKind::bad_input, "an IRI or a name cannot hold U+FDD0");
    return mark;
  }
  if (place == Place::xml_literal) return c == '<' || c == '>' || c == '&' ? value.substr(at, 1) : "";
  if (place != Place::property_attribute || static_cast<unsigned char>(c) > ' ') return {};
  return c != ' ' || at == 0 || at + 1 == value.size() || value[at - 1] == ' ' ? value.substr(at, 1) : "";
}

}  // namespace

std::string_view reference_for(char c) {
  switch (c) {
    case '&': return "&amp;";
    case '<': return "&lt;";
    case '>': return "&gt;";
    case '"': return "&quot;";
    case '\t': return "&#x9;";
    case '\n': return "&#xA;";
    case '\r': return "&#xD;";
    default: return {};
  }
}

void append_marked(std::string& out, std::string_view value, Place place) {
  for (size_t at = 0; at < value.size(); ++at) {
    if (const std::string_view text = endangered(value, at, place); !text.empty()) {
      out.append(mark).push_back(std::ranges::find(marked, text, &Marked::text)->letter);
      at += text == mark ? mark.size() - 1 : 0;
    } else if (const std::string_view reference = reference_for(value[at]); !reference.empty()) {
      out += reference;
    } else {
      out += value[at];
    }
  }
}

void append_language(std::string& out, std::string_view language) {
  if (language.empty()) return;
  out.append(mark).push_back(language_letter);
  append_marked(out, language, Place::plain_attribute);
}

std::string unmark(std::string& text) {
  const std::string source = std::exchange(text, {});
  std::string_view rest = source;
  for (size_t at = rest.find(mark); at != std::string_view::npos && at + mark.size() < rest.size();
       at = rest.find(mark)) {
    text += rest.substr(0, at);
    rest.remove_prefix(at + mark.size());
    if (rest.front() == language_letter) return std::string(rest.substr(1));
    const auto* const found = std::ranges::find(marked, rest.front(), &Marked::letter);
    text += found != marked.end() ? found->text : mark;
    rest.remove_prefix(found != marked.end() ? 1 : 0);
  }
  text += rest;
  return {};
}

std::string wrap_base(std::string_view base) {
  std::string iri(wrapped_base);
  base = base.substr(0, base.find('#'));
  boost::algorithm::hex(base.begin(), base.end(), std::back_inserter(iri));
  return iri;
}

std::string_view unwrap_base(std::string_view iri, std::string& scratch) {
  if (!iri.starts_with(wrapped_base)) return iri;
  const std::string_view fragment = iri.substr(std::min(iri.find('#'), iri.size()));
  scratch.clear();
  boost::algorithm::unhex(iri.begin() + wrapped_base.size(), fragment.begin(), std::back_inserter(scratch));
  return scratch.append(fragment);
}

}  // namespace asterism::text_marks
