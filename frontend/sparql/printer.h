#pragma once

#include <string>

#include "frontend/sparql/algebra.h"

// Parts of a query as one line of text each, with prefixed names where the query has the prefix.
namespace asterism {

/// In SPARQL's syntax, with no more parentheses than it needs. A hidden variable has no `?`.
std::string to_text(Variable variable, const Query& query);
std::string to_text(const Term& term, const Query& query);
std::string to_text(const Node& node, const Query& query);
std::string to_text(const algebra::Path& path, const Query& query);
std::string to_text(const algebra::Expression& expression, const Query& query);
std::string to_text(const algebra::Aggregate& aggregate, const Query& query);

/// In the algebra's notation, as in `LeftJoin({?s :p ?o}, {?o :q ?x}, ?x > 1)`. So is the pattern of an EXISTS.
std::string to_text(const algebra::Pattern& pattern, const Query& query);

}  // namespace asterism
