#include "frontend/rdf/xml/canonical_xml.h"

#include <algorithm>
#include <utility>

#include "frontend/rdf/xml/text_marks.h"

namespace asterism {
namespace {

void append_with_references(std::string& out, std::string_view value, std::string_view special) {
  for (const char c : value) {
    if (special.find(c) == std::string_view::npos) {
      out += c;
    } else {
      out += text_marks::reference_for(c);
    }
  }
}

void append_value(std::string& out, std::string_view value) {
  append_with_references(out.append("=\""), value, "&<\"\t\n\r");
  out += '"';
}

}  // namespace

std::string CanonicalXml::start_tag(const XmlName& name, const char** attributes) {
  std::map<std::string_view, std::string_view> used{{name.prefix, name.space}};
  std::vector<std::pair<XmlName, std::string_view>> sorted;
  for (; *attributes != nullptr; attributes += 2) {
    const XmlName& attribute = sorted.emplace_back(XmlName(attributes[0]), attributes[1]).first;
    if (!attribute.prefix.empty()) used.emplace(attribute.prefix, attribute.space);
  }
  used.erase("xml");
  std::ranges::sort(sorted, {}, [](const auto& each) { return std::pair(each.first.space, each.first.local); });

  std::string tag = "<";
  name.write(tag);
  declared_.emplace_back();
  for (const auto& [prefix, space] : used) {
    std::vector<std::string>& spaces = written_[std::string(prefix)];
    if (!spaces.empty() && spaces.back() == space) continue;
    spaces.emplace_back(space);
    declared_.back().emplace_back(prefix);
    append_value(tag.append(prefix.empty() ? " xmlns" : " xmlns:").append(prefix), space);
  }
  for (const auto& [attribute, value] : sorted) {
    attribute.write(tag.append(" "));
    append_value(tag, value);
  }
  return tag + '>';
}

std::string CanonicalXml::end_tag(const XmlName& name) {
  for (const std::string& prefix : declared_.back()) written_[prefix].pop_back();
  declared_.pop_back();
  std::string tag = "</";
  name.write(tag);
  return tag + '>';
}

std::string CanonicalXml::text(std::string_view characters) {
  std::string out;
  append_with_references(out, characters, "&<>\r");
  return out;
}

}  // namespace asterism
