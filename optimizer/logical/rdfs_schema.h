#pragma once

#include <array>
#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "frontend/term.h"
#include "frontend/vocabulary.h"
#include "index/graph_scope.h"

namespace asterism {

namespace rdfs {

inline constexpr std::string_view subclass_of = "http://www.w3.org/2000/01/rdf-schema#subClassOf";
inline constexpr std::string_view subproperty_of = "http://www.w3.org/2000/01/rdf-schema#subPropertyOf";
inline constexpr std::string_view domain = "http://www.w3.org/2000/01/rdf-schema#domain";
inline constexpr std::string_view range = "http://www.w3.org/2000/01/rdf-schema#range";
inline constexpr std::string_view class_of_classes = "http://www.w3.org/2000/01/rdf-schema#Class";
inline constexpr std::string_view class_of_properties = "http://www.w3.org/1999/02/22-rdf-syntax-ns#Property";

/// The properties that have rules of their own, beyond that of subproperties.
inline constexpr std::array derived_properties{vocabulary::rdf_type, subclass_of, subproperty_of};

}  // namespace rdfs

/// What one graph says about its properties. Its classes' hierarchy may be large, and is left to the plan.
struct RdfsSchema {
  /// For each class, the properties whose asserted triples make their subjects, or their objects, members of it.
  using Typing = std::map<Term, std::set<Term>>;

  std::map<Term, std::vector<Term>> direct_subproperties;
  Typing by_domain;
  Typing by_range;

  /// The IRIs whose asserted triples are the property's: itself if it is an IRI, and all that are below it.
  std::set<Term> with_subproperties(const Term& property) const;
  std::set<Term> with_subproperties(std::string_view iri) const { return with_subproperties(Term::iri(iri)); }
};

/// Gives the schemas of the snapshot that a query is planned for. They last as long as it does.
class SchemaSource {
 public:
  virtual ~SchemaSource() = default;
  /// Of the merge of the scope's graphs.
  virtual const RdfsSchema& schema_of(const GraphScope& scope) = 0;
  /// The named graphs whose schema is not empty, in ascending order.
  virtual const std::vector<TermId>& graphs_with_a_schema() = 0;
};

}  // namespace asterism
