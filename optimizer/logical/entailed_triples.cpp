#include "optimizer/logical/entailed_triples.h"

#include <algorithm>

#include "optimizer/logical/building.h"
#include "optimizer/logical/paths.h"

namespace asterism {
namespace {

/// More properties than this are a table that one pattern joins, and not a pattern each.
constexpr size_t most_separate_properties = 24;

using Branches = std::vector<LogicalRef>;

/// The rules for one graph. A branch may match a triple more than once.
class Rules {
 public:
  Rules(const ActiveGraph& graph, const RdfsSchema& schema, QueryVocabulary& vocabulary)
      : graph_(graph), schema_(schema), vocabulary_(vocabulary) {}

  Branches of_property(const Slot& subject, const Term& property, const Slot& object) const {
    Branches branches;
    std::set<Term> asserted = schema_.with_subproperties(property);
    for (const std::string_view derived : rdfs::derived_properties) {
      if (!asserted.contains(Term::iri(derived))) continue;
      add_derived(branches, subject, derived, object);
      for (const Term& covered : schema_.with_subproperties(derived)) asserted.erase(covered);
    }
    add_asserted(branches, subject, asserted, object);
    return branches;
  }

  Branches of_any_property(const Slot& subject, Variable property, const Slot& object) const {
    Branches branches{matching({subject, property, object, graph_})};
    const Variable below = vocabulary_.hidden("subproperty");
    ConstantRows pairs{{below, property}};
    std::map<std::string_view, std::set<Term>> above_derived;
    for (const std::string_view derived : rdfs::derived_properties) above_derived[derived] = {Term::iri(derived)};
    for (const auto& entry : schema_.direct_subproperties) {
      const Term& above = entry.first;
      if (above.kind != TermKind::iri) continue;
      for (const Term& subproperty : schema_.with_subproperties(above)) {
        if (subproperty != above) add_row(pairs, {subproperty, above});
        if (above_derived.contains(subproperty.text)) above_derived.at(subproperty.text).insert(above);
      }
    }
    if (pairs.count != 0) branches.push_back(joined(std::move(pairs), matching({subject, below, object, graph_})));
    for (const auto& [derived, properties] : above_derived) {
      Branches triples;
      add_derived(triples, subject, derived, object);
      if (!triples.empty()) branches.push_back(joined(column_of(property, properties), union_of(std::move(triples))));
    }
    return branches;
  }

  /// A closure has each pair once, so this needs no DISTINCT.
  void add_subclasses(logical::Conjunction& conjunction, const Slot& subclass, const Slot& superclass) const {
    add_chain(conjunction, subclass, rdfs::subclass_of, 0, superclass);
    conjunction.filters.push_back(is_no_literal(subclass));
    conjunction.filters.push_back({expr::Exists{union_of(being_a_class(subclass))}});
  }

 private:
  Slot anything() const { return vocabulary_.hidden("any"); }
  static Expr is_no_literal(const Slot& slot) { return negation(call(Function::is_literal, {to_expression(slot)})); }

  void add_row(ConstantRows& rows, std::initializer_list<Term> cells) const {
    for (const Term& cell : cells) rows.cells.emplace_back(vocabulary_.constant(cell));
    ++rows.count;
  }
  ConstantRows column_of(Variable variable, const std::set<Term>& terms) const {
    ConstantRows rows{{variable}};
    for (const Term& term : terms) add_row(rows, {term});
    return rows;
  }
  static LogicalRef joined(ConstantRows rows, const LogicalRef& other) {
    return make_logical(logical::Conjunction{.parts = {make_logical(logical::Table{std::move(rows)}), other}});
  }

  /// The query has not named these, so it is not worth a note if the data lacks one.
  std::set<Term> present_among(std::set<Term> properties) const {
    std::erase_if(properties,
                  [&](const Term& term) { return vocabulary_.facts().is_absent(vocabulary_.constant(term)); });
    return properties;
  }

  void add_asserted(Branches& branches, const Slot& subject, const std::set<Term>& wanted, const Slot& object) const {
    const std::set<Term> properties = present_among(wanted);
    if (properties.size() > most_separate_properties) {
      const Variable property = vocabulary_.hidden("subproperty");
      return branches.push_back(joined(column_of(property, properties), matching({subject, property, object, graph_})));
    }
    for (const Term& property : properties)
      branches.push_back(matching({subject, vocabulary_.name(property), object, graph_}));
  }
  void add_asserted(Branches& branches, const Slot& subject, std::string_view property, const Slot& object) const {
    add_asserted(branches, subject, schema_.with_subproperties(property), object);
  }

  bool has_triples(std::string_view property) const {
    return !present_among(schema_.with_subproperties(property)).empty();
  }

  void add_chain(logical::Conjunction& conjunction, const Slot& from, std::string_view property, uint32_t least_edges,
                 const Slot& to) const {
    const algebra::Path chain{algebra::Repeat{asserted_edge(property, schema_), least_edges, std::nullopt}};
    add_path(conjunction, {from, chain, to, graph_}, nullptr, vocabulary_);
  }

  void add_derived(Branches& branches, const Slot& subject, std::string_view property, const Slot& object) const {
    if (property == vocabulary::rdf_type) return add_types(branches, subject, object);
    logical::Conjunction chains;
    if (property == rdfs::subclass_of) {
      add_subclasses(chains, subject, object);
      return branches.push_back(make_conjunction(std::move(chains)));
    }
    if (has_triples(property)) {
      add_chain(chains, subject, property, 1, object);
      branches.push_back(make_conjunction(std::move(chains)));
    }
    // A property need not be a subject or an object, so a path of no edges would miss it.
    const bool object_is_known = variable_of(object) == nullptr;
    const Slot& itself = object_is_known ? object : subject;
    const LogicalRef properties = rows_where(union_of(being_a_property(itself)), {is_no_literal(itself)});
    branches.push_back(with_value(properties, object_is_known ? subject : object, itself));
  }

  void add_types(Branches& branches, const Slot& member, const Slot& type) const {
    if (!has_triples(rdfs::subclass_of)) {
      add_asserted(branches, member, vocabulary::rdf_type, type);
    } else {
      const Variable asserted = vocabulary_.hidden("class");
      Branches typed;
      add_asserted(typed, member, vocabulary::rdf_type, asserted);
      logical::Conjunction inherited{.parts = {union_of(std::move(typed))}};
      add_chain(inherited, asserted, rdfs::subclass_of, 0, type);
      branches.push_back(make_conjunction(std::move(inherited)));
    }
    add_typed_ends(branches, schema_.by_domain, {member, {}, anything(), graph_}, type);
    Branches objects;
    add_typed_ends(objects, schema_.by_range, {anything(), {}, member, graph_}, type);
    for (const LogicalRef& branch : objects) branches.push_back(rows_where(branch, {is_no_literal(member)}));
  }

  /// The edges with those ends whose property gives the type.
  void add_typed_ends(Branches& branches, const RdfsSchema::Typing& typing, TriplePattern edge,
                      const Slot& type) const {
    if (const auto* known = std::get_if<Constant>(&type)) {
      const auto found = typing.find(*known->term);
      if (found != typing.end()) add_asserted(branches, edge.subject, found->second, edge.object);
      return;
    }
    const Variable property = vocabulary_.hidden("property");
    ConstantRows pairs{{property, *variable_of(type)}};
    for (const auto& [given, properties] : typing) {
      for (const Term& giving : properties) add_row(pairs, {giving, given});
    }
    edge.predicate = property;
    if (pairs.count != 0) branches.push_back(joined(std::move(pairs), matching(edge)));
  }

  void add_membership(Branches& branches, const Slot& term, std::string_view type) const {
    const Constant constant = vocabulary_.constant(Term::iri(type));
    if (!vocabulary_.facts().is_absent(constant)) add_types(branches, term, constant);
  }

  Branches being_a_class(const Slot& term) const {
    Branches branches;
    add_asserted(branches, term, rdfs::subclass_of, anything());
    for (const std::string_view property : {rdfs::subclass_of, vocabulary::rdf_type, rdfs::domain, rdfs::range})
      add_asserted(branches, anything(), property, term);
    add_membership(branches, term, rdfs::class_of_classes);
    return branches;
  }

  Branches being_a_property(const Slot& term) const {
    // A pattern's property is part of the query's shape, and so cannot be an argument.
    const auto* known = std::get_if<Constant>(&term);
    Branches branches{
        matching({anything(), known != nullptr ? vocabulary_.name(*known->term) : term, anything(), graph_})};
    add_asserted(branches, anything(), rdfs::subproperty_of, term);
    for (const std::string_view property : {rdfs::subproperty_of, rdfs::domain, rdfs::range})
      add_asserted(branches, term, property, anything());
    add_membership(branches, term, rdfs::class_of_properties);
    return branches;
  }

  const ActiveGraph& graph_;
  const RdfsSchema& schema_;
  QueryVocabulary& vocabulary_;
};

void note_additions(const TriplePattern& triple, const RdfsSchema& schema, QueryVocabulary& vocabulary) {
  const auto* property = std::get_if<Constant>(&triple.predicate);
  const auto note = [&](std::string_view what, const std::set<Term>& properties = {}) {
    vocabulary.note_entailment(
        {triple.subject, triple.predicate, triple.object, std::string(what), {properties.begin(), properties.end()}});
  };
  if (property == nullptr) return note("superproperties, types, subclasses and subproperties");
  std::set<Term> below = schema.with_subproperties(*property->term);
  if (below.contains(Term::iri(rdfs::subclass_of))) note("chains of subclasses, and each class itself");
  if (below.contains(Term::iri(rdfs::subproperty_of))) note("chains of subproperties, and each property itself");
  if (below.contains(Term::iri(vocabulary::rdf_type))) {
    note("the members of subclasses");
    const auto* type = std::get_if<Constant>(&triple.object);
    for (const auto& [what, typing] :
         {std::pair("the subjects of", &schema.by_domain), {"the objects of", &schema.by_range}}) {
      std::set<Term> giving;
      for (const auto& [given, properties] : *typing) {
        if (type == nullptr || given == *type->term) giving.insert(properties.begin(), properties.end());
      }
      if (!giving.empty()) note(what, giving);
    }
  }
  below.erase(*property->term);
  if (!below.empty()) note("the triples of", below);
}

}  // namespace

void add_triple(logical::Conjunction& conjunction, const TriplePattern& triple, const RdfsSchema* schema,
                QueryVocabulary& vocabulary) {
  if (schema == nullptr) return conjunction.triples.push_back(triple);
  note_additions(triple, *schema, vocabulary);
  const Rules rules(triple.graph, *schema, vocabulary);
  const auto* property = std::get_if<Constant>(&triple.predicate);
  if (property != nullptr && *property->term == Term::iri(rdfs::subclass_of))
    return rules.add_subclasses(conjunction, triple.subject, triple.object);

  const Branches branches = property != nullptr
                                ? rules.of_property(triple.subject, *property->term, triple.object)
                                : rules.of_any_property(triple.subject, *variable_of(triple.predicate), triple.object);
  if (branches.empty()) return conjunction.triples.push_back(triple);
  const auto* only = branches.size() == 1 ? std::get_if<logical::Conjunction>(&branches.front()->form) : nullptr;
  const bool has_no_repeats =
      only != nullptr && only->parts.empty() && branches.front()->variables == triple.variables();
  conjunction.parts.push_back(has_no_repeats ? branches.front()
                                             : distinct_rows(union_of(branches), triple.variables()));
}

LogicalRef triple_rows(const TriplePattern& triple, const RdfsSchema* schema, QueryVocabulary& vocabulary) {
  logical::Conjunction conjunction;
  add_triple(conjunction, triple, schema, vocabulary);
  return make_conjunction(std::move(conjunction));
}

algebra::Path asserted_edge(std::string_view property, const RdfsSchema& schema) {
  algebra::Alternative choice;
  for (const Term& subproperty : schema.with_subproperties(property))
    choice.parts.push_back({algebra::Link{subproperty.text}});
  return choice.parts.size() == 1 ? choice.parts.front() : algebra::Path{std::move(choice)};
}

}  // namespace asterism
