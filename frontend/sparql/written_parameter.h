#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/sparql/update.h"
#include "frontend/term.h"

namespace asterism {

/// A query's parameter as a user gave it. Its text is parsed alone and never put into the query's, so whatever it
/// holds, it cannot change the query's structure.
class WrittenParameter {
 public:
  /// The name may have its `?` or `$`. Throws a usage error if no variable can have it.
  WrittenParameter(std::string_view name, std::string term);
  /// From `NAME=TERM`.
  static WrittenParameter from_assignment(std::string_view text);

  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }

 private:
  std::string name_;
  std::string text_;
};

using NamedTerms = std::vector<std::pair<std::string, Term>>;

/// Throws a usage error unless each text is one IRI, literal or blank node label in SPARQL's syntax, and no name comes
/// twice.
NamedTerms terms_of(const std::vector<WrittenParameter>& parameters, const std::vector<Prefix>& prefixes,
                    const std::string& base);

/// Adds each default that the query has a variable for, unless that variable is among the parameters already.
void add_defaults(NamedTerms& parameters, const NamedTerms& defaults, const Query& query);
void add_defaults(NamedTerms& parameters, const NamedTerms& defaults, const Update& update);

}  // namespace asterism
