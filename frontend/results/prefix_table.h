#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace asterism {

/// Shortens IRIs to prefixed names that Turtle and SPARQL read back as the same IRIs.
class PrefixTable {
 public:
  PrefixTable() = default;
  /// Takes names and IRIs. The last of a name counts, and so does the last of an IRI. Invalid names are left out.
  explicit PrefixTable(const std::vector<std::pair<std::string, std::string>>& prefixes);

  /// Appends the prefixed name with the shortest local part, if there is one.
  bool append_abbreviated(std::string& out, std::string_view iri) const;

  /// The name of each IRI.
  const std::map<std::string, std::string, std::less<>>& names() const { return names_; }

 private:
  std::map<std::string, std::string, std::less<>> names_;
  std::set<size_t, std::greater<>> iri_sizes_;
};

}  // namespace asterism
