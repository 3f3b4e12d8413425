#include "frontend/sparql/state/variable_table.h"

#include <fmt/core.h>

#include <utility>

#include "frontend/sparql/query_limits.h"

namespace asterism::sparql {

Variable VariableTable::named(std::string_view name) {
  const auto [entry, is_new] = by_name_.try_emplace(name);
  if (is_new) entry->second = add(std::string(name));
  return entry->second;
}

Variable VariableTable::add(std::string name) {
  if (names_.size() == query_limits::variables) {
    source_.fail(tokens_.place(),
                 fmt::format("the query has more than the limit of {} variables", query_limits::variables),
                 ErrorKind::limit);
  }
  names_.push_back(std::move(name));
  latest_.push_back(0);
  return static_cast<Variable>(names_.size() - 1);
}

Variable VariableTable::add_hidden(std::string_view purpose) {
  // No label that a query can write holds a `#`.
  return add(fmt::format("_:{}#{}", purpose, ++hidden_count_));
}

std::vector<std::string> VariableTable::take_names() {
  by_name_.clear();
  hidden_count_ = 0;
  entries_.clear();
  latest_.clear();
  return std::exchange(names_, {});
}

void VariableTable::bring_into_scope(Variable variable) {
  size_t& latest = latest_[static_cast<size_t>(variable)];
  entries_.push_back({variable, latest});
  latest = entries_.size();
}

bool VariableTable::in_scope(Variable variable, Mark since) const {
  return latest_[static_cast<size_t>(variable)] > static_cast<size_t>(since);
}

std::vector<Variable> VariableTable::all_in_scope(Mark since) const {
  const auto first = static_cast<size_t>(since);
  std::vector<Variable> variables;
  for (size_t i = first; i < entries_.size(); ++i) {
    if (entries_[i].previous <= first) variables.push_back(entries_[i].variable);
  }
  return variables;
}

void VariableTable::forget(Mark since) {
  for (; entries_.size() > static_cast<size_t>(since); entries_.pop_back()) {
    latest_[static_cast<size_t>(entries_.back().variable)] = entries_.back().previous;
  }
}

}  // namespace asterism::sparql
