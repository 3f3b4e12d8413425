#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/term.h"

namespace asterism {

/// A small RDF file in memory, for looking things up in manifests and expected results.
class RdfGraph {
 public:
  /// Relative IRIs resolve against the file's own `file:` IRI.
  explicit RdfGraph(const std::filesystem::path& file);

  /// In the file's order.
  std::vector<Term> objects(const Term& subject, std::string_view predicate) const;
  /// The first of them.
  std::optional<Term> object(const Term& subject, std::string_view predicate) const;
  std::vector<Term> subjects(std::string_view predicate, const Term& object) const;
  /// The members of the RDF collection that starts at `head`.
  std::vector<Term> list(Term head) const;

 private:
  std::map<std::pair<Term, std::string>, std::vector<Term>> objects_;
};

}  // namespace asterism
