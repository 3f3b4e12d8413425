#include "frontend/rdf/xml/text_marks.h"

#include <algorithm>
#include <array>
#include <utility>

namespace asterism::text_marks {
namespace {

struct Marked {
  char letter;
  std::string_view text;
};

/// The last three are how canonical XML writes the three before.
constexpr std::array<Marked, 8> marked{
    {{'m', mark}, {'s', " "}, {'t', "\t"}, {'n', "\n"}, {'r', "\r"}, {'T', "&#x9;"}, {'N', "&#xA;"}, {'R', "&#xD;"}}};
constexpr char language_letter = '@';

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

/// What must pass as a mark at that place of the value, if anything.
std::string_view endangered(std::string_view value, size_t at, Place place) {
  if (place == Place::plain_attribute) return {};
  if (value.substr(at).starts_with(mark)) return mark;
  if (place < Place::property_attribute || static_cast<unsigned char>(value[at]) > ' ') return {};
  if (value[at] == ' ') return at == 0 || at + 1 == value.size() || value[at - 1] == ' ' ? " " : "";
  return place == Place::property_attribute ? value.substr(at, 1) : reference_for(value[at]);
}

}  // namespace

void append_marked(std::string& out, std::string_view value, Place place) {
  for (size_t at = 0; at < value.size(); ++at) {
    if (const std::string_view text = endangered(value, at, place); !text.empty()) {
      out.append(mark).push_back(std::ranges::find(marked, text, &Marked::text)->letter);
      at += text == mark ? mark.size() - 1 : 0;
    } else if (const std::string_view reference = reference_for(value[at]);
               !reference.empty() && place != Place::comment) {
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

}  // namespace asterism::text_marks
