#include "frontend/results/prefix_table.h"

#include <ranges>

#include "frontend/text/ascii.h"
#include "frontend/text/utf8.h"

namespace asterism {
namespace {

/// The large ranges of PN_CHARS_BASE. An IRI with one of its other characters is written in full.
bool is_abbreviated_letter(char32_t c) {
  if (c < 0x80) return ascii::is_letter(static_cast<char>(c));
  return (c >= 0xC0 && c <= 0x2FF && c != 0xD7 && c != 0xF7) || (c >= 0x370 && c <= 0x1FFF && c != 0x37E) ||
         (c >= 0x3001 && c <= 0xD7FF);
}

/// Whether the text is a PN_LOCAL without escapes, or a PN_PREFIX, or is empty.
bool is_name_part(std::string_view text, bool is_local) {
  if (text.ends_with('.')) return false;
  for (bool first = true; !text.empty(); first = false) {
    const char32_t c = utf8::take(text).value_or(0);
    const bool is_percent =
        c == '%' && text.size() >= 2 && ascii::hex_value(text[0]) >= 0 && ascii::hex_value(text[1]) >= 0;
    const bool fits = is_abbreviated_letter(c) || (!first && (c == '-' || c == '.')) ||
                      ((is_local || !first) && (c == '_' || (c >= '0' && c <= '9'))) ||
                      (is_local && (c == ':' || is_percent));
    if (!fits) return false;
  }
  return true;
}

}  // namespace

PrefixTable::PrefixTable(const std::vector<std::pair<std::string, std::string>>& prefixes) {
  std::set<std::string_view> seen;
  for (const auto& [name, iri] : std::views::reverse(prefixes)) {
    if (!seen.insert(name).second || iri.empty() || !is_name_part(name, false)) continue;
    names_.emplace(iri, name);
    iri_sizes_.insert(iri.size());
  }
}

bool PrefixTable::append_abbreviated(std::string& out, std::string_view iri) const {
  for (auto size = iri_sizes_.lower_bound(iri.size()); size != iri_sizes_.end(); ++size) {
    const auto found = names_.find(iri.substr(0, *size));
    if (found != names_.end() && is_name_part(iri.substr(*size), true)) {
      out.append(found->second).append(":").append(iri.substr(*size));
      return true;
    }
  }
  return false;
}

}  // namespace asterism
