#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/sparql/algebra.h"

namespace asterism::sparql {

/// The prefixes that are declared. A later declaration of a name replaces the earlier one.
class PrefixTable {
 public:
  /// The name lasts as long as the table.
  void declare(std::string_view name, std::string iri);
  /// Null if the name is not declared.
  const std::string* find(std::string_view name) const;
  std::vector<Prefix> take_all() { return std::move(prefixes_); }

 private:
  std::vector<Prefix> prefixes_;
  std::unordered_map<std::string_view, size_t> positions_;
};

/// The IRI that people usually mean by a prefix.
std::optional<std::string_view> well_known_prefix(std::string_view name);

}  // namespace asterism::sparql
