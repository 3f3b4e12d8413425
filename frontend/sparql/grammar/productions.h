#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "frontend/sparql/state/parse_state.h"
#include "frontend/sparql/update.h"

/// The productions of SPARQL 1.1, section 19.8, that are used outside their own file. Each consumes its tokens and
/// returns their translation to the algebra (section 18.2). An `at_` function tells whether one starts here.
namespace asterism::sparql {

// terms.cpp
Variable var(ParseState& state);
std::string iri_ref(ParseState& state);
std::string iri(ParseState& state);
Node var_or_iri(ParseState& state);
/// RDFLiteral, NumericLiteral or BooleanLiteral.
bool at_literal(const ParseState& state);
Term literal(ParseState& state);
/// INTEGER. What does not fit into 63 bits is the most that does.
uint64_t unsigned_integer(ParseState& state);

// paths.cpp
struct ParsedPath {
  algebra::Path tree;
  uint32_t depth = 1;
  uint64_t properties = 1;
  uint64_t unrolled = 1;  ///< The properties with repetitions written out.
  size_t text_bytes = 0;
};
bool at_path(const ParseState& state);
ParsedPath path(ParseState& state);

// triples.cpp
/// A basic graph pattern that is being read.
struct TriplesBlock {
  Measured<algebra::Basic> basic;
  uint32_t number = 0;
  bool allows_paths = true;
  /// A pattern's blank nodes are variables, and a template's are terms.
  enum class BlankNodes : uint8_t { variables, terms, refused };
  BlankNodes blank_nodes = BlankNodes::variables;
  bool is_data = false;    ///< Then it has no variables, and only valid triples.
  bool is_matched = true;  ///< Then its triples count against the limit on patterns.
};
bool at_triples(const ParseState& state);
void triples_same_subject(ParseState& state, TriplesBlock& block);
/// TriplesBlock, or TriplesTemplate if paths are not allowed. Returns whether it ended with a dot.
bool triples_block(ParseState& state, TriplesBlock& block);

// expressions.cpp
Measured<algebra::Expression> expression(ParseState& state);
Measured<algebra::Expression> bracketted_expression(ParseState& state);
bool at_constraint(const ParseState& state);
Measured<algebra::Expression> constraint(ParseState& state);
Measured<std::vector<algebra::Expression>> expression_list(ParseState& state);

// calls.cpp
bool at_built_in_call(const ParseState& state);
Measured<algebra::Expression> built_in_call(ParseState& state);
Measured<algebra::Expression> iri_or_function(ParseState& state);
Measured<algebra::Expression> function_call(ParseState& state);

// patterns.cpp
Measured<algebra::Pattern> group_graph_pattern(ParseState& state);

// services.cpp
/// What follows the keyword SERVICE.
Measured<algebra::Pattern> service_graph_pattern(ParseState& state);

// inline_data.cpp
Measured<algebra::Pattern> data_block(ParseState& state);

// prologue.cpp
void prologue(ParseState& state);
/// Also takes Turtle's `@prefix` and `@base`.
void turtle_or_sparql_prologue(ParseState& state);

// query.cpp
Measured<algebra::Pattern> sub_select(ParseState& state);
/// Fills in the form, the algebra and the dataset. The rest of the Query is in the state.
Query query_unit(ParseState& state);

// update.cpp
bool at_update(const TokenStream& tokens);
std::vector<update::Operation> update_unit(ParseState& state);

}  // namespace asterism::sparql
