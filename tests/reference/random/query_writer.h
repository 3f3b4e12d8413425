#pragma once

#include <cstddef>
#include <string>

#include "tests/reference/random/expression_writer.h"
#include "tests/reference/random/random_query.h"

namespace asterism::reference {

/// Writes one valid random query over the vocabulary of random datasets, without its prologue.
///
/// A `scope` holds the variables that a new part is likely to share, and gains those that the part binds. Whatever is
/// assigned is a new variable, which keeps the rules of scope.
class QueryWriter {
 public:
  QueryWriter(Dice& dice, Language language, bool has_named_graphs)
      : dice_(dice), whole_(language == Language::whole), has_named_graphs_(has_named_graphs) {}

  std::string query();

 private:
  // query_writer.cpp
  std::string paper_query();
  std::string construct_query();
  std::string dataset_clauses();
  std::string select(Scope& scope, int depth, const std::string& dataset = {});
  std::string plain_projection(Scope& bound, Scope& projected);
  std::string grouped_projection(const Scope& bound, Scope& projected, std::string& clauses);
  std::string order_and_slice(const Scope& sortable, const Scope& projected);
  std::string assignment(const Scope& scope, Scope& receiver, int depth);
  Scope some_of(const Scope& scope, size_t chance);

  // pattern_writer.cpp
  std::string group(Scope& scope, int depth);
  std::string element(Scope& scope, int depth);
  std::string enclosed_group(Scope scope, int depth);
  std::string alternatives(Scope& scope, int depth);
  std::string graph(Scope& scope, int depth);
  std::string values(Scope& scope);
  std::string triple(Scope& scope);
  std::string path(int depth);
  std::string node(Scope& scope, Sort sort, size_t share_chance);
  std::string new_variable(Scope& scope, Sort sort);
  ExpressionWriter expressions(const Scope& scope, int depth);

  Dice& dice_;
  bool whole_;
  bool has_named_graphs_;
  size_t variables_ = 0;
};

}  // namespace asterism::reference
