#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace asterism {

/// The name of an element or an attribute, as expat gives it.
struct XmlName {
  /// Between the namespace, the local name and the prefix.
  static constexpr char separator = '\x01';

  explicit XmlName(std::string_view parts) : local(parts) {
    if (const size_t first = parts.find(separator); first != std::string_view::npos) {
      const size_t second = std::min(parts.find(separator, first + 1), parts.size());
      space = parts.substr(0, first);
      local = parts.substr(first + 1, second - first - 1);
      prefix = parts.substr(std::min(second + 1, parts.size()));
    }
  }

  void write(std::string& out) const { (prefix.empty() ? out : out.append(prefix).append(":")).append(local); }
  /// The RDF of 1999 needed no prefix.
  bool is_rdf(std::string_view term) const {
    return local == term && (space.empty() || space == "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
  }
  bool is_xml(std::string_view term) const { return local == term && prefix == "xml"; }

  std::string_view space, local, prefix;
};

}  // namespace asterism
