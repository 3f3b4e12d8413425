#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/sparql/algebra.h"
#include "frontend/sparql/tokens/token_stream.h"

namespace asterism::sparql {

/// Numbers a query's variables, and knows which are in scope (section 18.2.1) at the place being parsed.
///
/// One name is one Variable here, in subqueries too; see separate_subquery_variables.
class VariableTable {
 public:
  /// A place in the query. Questions about scope concern the patterns that were parsed since.
  enum class Mark : size_t {};

  /// Errors are about the current place of `tokens`.
  VariableTable(const QueryText& source, const TokenStream& tokens) : source_(source), tokens_(tokens) {}

  /// The name lasts as long as the table.
  Variable named(std::string_view name);
  /// Nothing unless the query has had that name.
  std::optional<Variable> find(std::string_view name) const {
    const auto entry = by_name_.find(name);
    return entry == by_name_.end() ? std::nullopt : std::optional(entry->second);
  }
  /// A variable that differs from all others, whatever its name.
  Variable add(std::string name);
  /// The same, named `_:`, the purpose and a number.
  Variable add_hidden(std::string_view purpose);

  const std::string& name(Variable variable) const { return names_[static_cast<size_t>(variable)]; }
  bool is_hidden(Variable variable) const { return name(variable).starts_with("_:"); }
  /// The table is then empty.
  std::vector<std::string> take_names();

  Mark mark() const { return Mark{entries_.size()}; }
  void bring_into_scope(Variable variable);
  bool in_scope(Variable variable, Mark since) const;
  /// In the order in which they came into scope.
  std::vector<Variable> all_in_scope(Mark since) const;
  /// For the end of a pattern whose variables are not seen outside it.
  void forget(Mark since);

 private:
  struct Entry {
    Variable variable;
    size_t previous;  ///< The variable's `latest_` before this entry.
  };

  const QueryText& source_;
  const TokenStream& tokens_;
  std::vector<std::string> names_;
  std::unordered_map<std::string_view, Variable> by_name_;
  size_t hidden_count_ = 0;
  std::vector<Entry> entries_;
  std::vector<size_t> latest_;  ///< For each variable, its last entry counted from 1, or 0.
};

}  // namespace asterism::sparql
