#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/sparql/grammar/productions.h"
#include "frontend/vocabulary.h"

namespace asterism::sparql {
namespace {

using namespace algebra;

size_t text_bytes_of(const Node& node) {
  const Term* const term = std::get_if<Term>(&node);
  return term == nullptr ? 0 : term->text.size() + term->datatype.size() + term->language.size();
}

/// The productions for triples. The grammar has each twice, with and without paths; the block tells which applies.
class TriplesParser {
 public:
  TriplesParser(ParseState& state, TriplesBlock& block) : state_(state), tokens_(state.tokens), block_(block) {}

  void triples_same_subject() {
    const size_t before = size();
    if (block_.is_data && at_literal(state_)) state_.source.fail(tokens_.place(), "a literal cannot be a subject");
    const Node subject = graph_node();
    // A collection or a blank node with properties has made triples of its own, and may stand alone.
    if (size() == before || at_verb()) property_list_not_empty(subject);
  }

 private:
  using Verb = std::variant<Node, ParsedPath>;

  size_t size() const { return block_.basic.tree.triples.size() + block_.basic.tree.paths.size(); }
  bool at_verb() const { return tokens_.at(TokenKind::variable) || at_path(state_); }

  void property_list_not_empty(const Node& subject) {
    object_list(subject, verb());
    while (tokens_.accept(";")) {
      if (at_verb()) object_list(subject, verb());
    }
  }

  Verb verb() {
    if (tokens_.at(TokenKind::variable)) return Node(pattern_variable());
    const Token first = tokens_.current();
    ParsedPath parsed = path(state_);
    Link* const link = std::get_if<Link>(&parsed.tree.form);
    if (!block_.allows_paths && (link == nullptr || first.kind == TokenKind::symbol)) {
      state_.source.fail(first.place(), "a template cannot hold a property path");
    }
    if (link != nullptr) return Node(Term{TermKind::iri, std::move(link->iri)});
    return parsed;
  }

  void object_list(const Node& subject, const Verb& verb) {
    do {
      Node object = graph_node();
      if (const Node* predicate = std::get_if<Node>(&verb)) {
        add_triple(subject, *predicate, std::move(object));
      } else {
        add_path(subject, std::get<ParsedPath>(verb), std::move(object));
      }
    } while (tokens_.accept(","));
  }

  Node graph_node() {
    if (tokens_.at(TokenKind::variable)) return pattern_variable();
    if (tokens_.current().is_iri()) return Term{TermKind::iri, iri(state_)};
    if (tokens_.at(TokenKind::blank_label)) return labelled_blank_node();
    if (at_literal(state_)) return literal(state_);
    if (tokens_.accept("[")) return blank_node_property_list();
    if (tokens_.accept("(")) return collection();
    tokens_.fail_expected("a variable, an IRI, a literal or a blank node");
  }

  Variable pattern_variable() {
    if (block_.is_data) state_.source.fail(tokens_.place(), "INSERT DATA and DELETE DATA cannot hold a variable");
    const Variable variable = var(state_);
    state_.variables.bring_into_scope(variable);
    return variable;
  }

  /// Whether the blank node that begins here is a term.
  bool has_blank_terms() const {
    if (block_.blank_nodes == TriplesBlock::BlankNodes::refused)
      state_.source.fail(tokens_.place(), "DELETE cannot hold a blank node; use a variable and a WHERE clause");
    return block_.blank_nodes == TriplesBlock::BlankNodes::terms;
  }

  Node new_blank_node(std::string_view purpose) {
    // No label that a request can write holds a `#`.
    if (has_blank_terms()) return Term::blank(fmt::format("#{}", ++state_.unlabelled_blanks));
    return state_.variables.add_hidden(purpose);
  }

  Term labelled_blank_term() {
    const Token label = tokens_.take();
    if (block_.is_data && state_.data_labels.try_emplace(label.text, block_.number).first->second != block_.number)
      state_.source.fail(label.place(), fmt::format("{} is already used in another INSERT DATA", label.text));
    return Term::blank(label.text);
  }

  Node labelled_blank_node() {
    if (has_blank_terms()) return labelled_blank_term();
    const Token label = tokens_.take();
    const auto [entry, is_new] = state_.blank_labels.try_emplace(label.text);
    if (is_new) entry->second = {state_.variables.add(std::string(label.text)), block_.number};
    if (entry->second.basic_pattern != block_.number) {
      state_.source.fail(label.place(),
                         fmt::format("{} is already used in another basic graph pattern; use a variable", label.text));
    }
    return entry->second.variable;
  }

  Node blank_node_property_list() {
    Node node = new_blank_node("blank");
    if (!tokens_.at("]")) property_list_not_empty(node);
    tokens_.expect("]");
    return node;
  }

  Node collection() {
    Node head = next_cell();
    const Node nil = Term::iri(vocabulary::rdf_nil);
    for (Node cell = head; cell != nil;) {
      add_triple(cell, Term::iri(vocabulary::rdf_first), graph_node());
      Node rest = next_cell();
      add_triple(cell, Term::iri(vocabulary::rdf_rest), rest);
      cell = std::move(rest);
    }
    return head;
  }

  Node next_cell() {
    if (tokens_.accept(")")) return Term::iri(vocabulary::rdf_nil);
    return new_blank_node("list");
  }

  void add_triple(const Node& subject, const Node& predicate, Node object) {
    if (block_.is_matched) state_.budget.count_triple_patterns(1);
    state_.budget.count_text(text_bytes_of(subject) + text_bytes_of(predicate));
    block_.basic.tree.triples.push_back({subject, predicate, std::move(object)});
  }

  void add_path(const Node& subject, const ParsedPath& parsed, Node object) {
    state_.budget.count_triple_patterns(parsed.properties);
    state_.budget.count_text(text_bytes_of(subject) + parsed.text_bytes);
    block_.basic.depth = std::max(block_.basic.depth, state_.budget.above(parsed.depth));
    block_.basic.tree.paths.push_back({subject, parsed.tree, std::move(object)});
  }

  ParseState& state_;
  TokenStream& tokens_;
  TriplesBlock& block_;
};

}  // namespace

bool at_triples(const ParseState& state) {
  const TokenStream& tokens = state.tokens;
  return tokens.at(TokenKind::variable) || tokens.current().is_iri() || tokens.at(TokenKind::blank_label) ||
         tokens.at("[") || tokens.at("(") || at_literal(state);
}

void triples_same_subject(ParseState& state, TriplesBlock& block) {
  TriplesParser(state, block).triples_same_subject();
}

bool triples_block(ParseState& state, TriplesBlock& block) {
  do {
    triples_same_subject(state, block);
    if (!state.tokens.accept(".")) return false;
  } while (at_triples(state));
  return true;
}

}  // namespace asterism::sparql
