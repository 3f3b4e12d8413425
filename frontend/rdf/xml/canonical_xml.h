#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/rdf/xml/xml_name.h"

namespace asterism {

/// Gives the pieces of an XML literal in Exclusive XML Canonicalization. raptor2's own writer drops namespaces,
/// `xml:` attributes and processing instructions.
class CanonicalXml {
 public:
  std::string start_tag(const XmlName& name, const char** attributes);
  std::string end_tag(const XmlName& name);
  static std::string text(std::string_view characters);

  size_t depth() const { return declared_.size(); }

 private:
  /// For each prefix, the namespaces that open elements have written, the innermost last.
  std::map<std::string, std::vector<std::string>> written_{{"", {""}}};
  std::vector<std::vector<std::string>> declared_;  ///< The prefixes that each open element has written.
};

}  // namespace asterism
