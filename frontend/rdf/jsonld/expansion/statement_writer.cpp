#include "frontend/rdf/jsonld/expansion/statement_writer.h"

#include <algorithm>

#include "frontend/rdf/jsonld/json/canonical_forms.h"
#include "frontend/text/ascii.h"
#include "frontend/vocabulary.h"

namespace asterism::jsonld {
namespace {

constexpr std::string_view rdf_json = "http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON";

/// Letters, and then parts of letters and digits. No part is longer than eight.
bool is_well_formed_language(std::string_view tag) {
  for (bool is_first = true;; is_first = false) {
    const std::string_view part = tag.substr(0, tag.find('-'));
    if (part.empty() || part.size() > 8) return false;
    if (!std::ranges::all_of(part, is_first ? ascii::is_letter : ascii::is_letter_or_digit)) return false;
    if (part.size() == tag.size()) return true;
    tag.remove_prefix(part.size() + 1);
  }
}

}  // namespace

std::optional<std::string_view> StatementWriter::expand_iri(const Context& context, std::string_view text,
                                                            RelativeTo relative) {
  const std::optional<std::string_view> iri = context.expand_iri(text, relative, scratch_);
  return iri && iri->data() == scratch_.data() ? arena_.keep(*iri) : iri;
}

Resource StatementWriter::resource(const Context& context, std::string_view text, RelativeTo relative, const Json& at) {
  const std::optional<std::string_view> iri = expand_iri(context, text, relative);
  if (iri && is_blank_identifier(*iri))
    return {arena_.keep(document_.blank_of_any_label(iri->substr(2), scratch_)), TermKind::blank};
  if (iri && is_well_formed_iri(*iri)) return {*iri};
  // A term that is mapped to null is meant to be dropped.
  if (iri || looks_like_keyword(text)) findings_.tolerate(Leniency::bad_iri, at, iri.value_or(text));
  return {};
}

Resource StatementWriter::predicate(std::string_view iri, const Json& at) {
  if (is_well_formed_iri(iri)) return {iri};
  findings_.tolerate(is_blank_identifier(iri) ? Leniency::blank_predicate : Leniency::bad_iri, at, iri);
  return {};
}

Resource StatementWriter::anonymous(Blank kind, const Json& at) {
  const uint64_t number = offsets_(at.place) * static_cast<uint64_t>(Blank::kinds) + static_cast<uint64_t>(kind);
  return {arena_.keep(document_.anonymous_blank(number, scratch_)), TermKind::blank};
}

Target StatementWriter::inside_graph(Resource name, const Json& at) const {
  if (document_.named_graphs == NamedGraphs::unwanted) throw SyntaxFault(at.place, unwanted_graph_message);
  return {.in_named_graph = true, .graph = name};
}

void StatementWriter::write(const Target& graph_of, Resource subject, std::string_view predicate,
                            const TermView& object) {
  if (!subject.is_valid() || predicate.empty() || (object.kind != TermKind::literal && object.text.empty())) return;
  Statement statement{subject.view(), {TermKind::iri, predicate}, object};
  if (graph_of.in_named_graph) {
    if (!graph_of.graph.is_valid()) return;
    statement.graph = graph_of.graph.view();
  }
  findings_.add(statement);
}

void StatementWriter::add(const Target& target, const TermView* object, const Json& at) {
  if (target.role == Target::Role::property && object != nullptr) {
    if (!target.is_reverse) return write(target, target.subject, target.predicate.text, *object);
    write(target, {object->text, object->kind}, target.predicate.text, target.subject.view());
  } else if (target.role == Target::Role::list && !target.list->is_dropped) {
    OpenList& list = *target.list;
    const Resource cell = anonymous(Blank::list_cell, at);
    if (list.last_cell.is_valid()) {
      write(target, list.last_cell, vocabulary::rdf_rest, cell.view());
    } else {
      add_node(list.owner, cell, list.json);
    }
    list.last_cell = cell;
    if (object != nullptr) write(target, cell, vocabulary::rdf_first, *object);
  }
}

void StatementWriter::add_node(const Target& target, Resource node, const Json& at) {
  const TermView object = node.view();
  add(target, &object, at);
}

bool StatementWriter::admits_value(const Target& target, const Json& at) {
  if (target.is_reverse) throw SyntaxFault(at.place, "invalid reverse property value: only a node can be a subject");
  if (target.role == Target::Role::included)
    throw SyntaxFault(at.place, "invalid @included value: it holds only nodes");
  if (target.entry != nullptr && target.entry->is_keyed && !target.entry->term.meaning.index.empty()) {
    throw SyntaxFault(at.place, "invalid value object: only a node can have the property that indexes it");
  }
  if (target.is_free()) findings_.tolerate(Leniency::free_value, at);
  return !target.is_free();
}

/// False if RDF cannot hold the literal.
bool StatementWriter::annotate(TermView& literal, const Annotations& annotations, const Json& at) {
  const auto& [datatype, language, direction] = annotations;
  if (!direction.empty()) findings_.tolerate(Leniency::direction, at);
  if (datatype == vocabulary::rdf_lang_string) {
    findings_.tolerate(Leniency::lang_string_without_language, at);
    literal.datatype = {};
  } else if (!datatype.empty()) {
    literal.datatype = datatype == vocabulary::xsd_string ? std::string_view() : datatype;
    return predicate(datatype, at).is_valid();
  } else if (!language.empty()) {
    if (!is_well_formed_language(language)) {
      findings_.tolerate(Leniency::bad_language, at, language);
      return false;
    }
    literal.language =
        std::ranges::any_of(language, ascii::is_upper) ? arena_.keep(ascii::lower_case(language)) : language;
  }
  return true;
}

void StatementWriter::add_literal(const Target& target, const Json& scalar, const Annotations& annotations) {
  if (!admits_value(target, scalar)) return;
  TermView literal{TermKind::literal, scalar.text};
  if (scalar.is_boolean()) literal.datatype = vocabulary::xsd_boolean;
  if (scalar.kind == Json::Kind::number) {
    const auto integer = annotations.datatype == vocabulary::xsd_double ? std::nullopt : canonical_integer(scalar.text);
    literal.text = arena_.keep(integer ? *integer : canonical_double(scalar.text));
    literal.datatype = integer ? vocabulary::xsd_integer : vocabulary::xsd_double;
  }
  add(target, annotate(literal, annotations, scalar) ? &literal : nullptr, scalar);
}

void StatementWriter::add_json_literal(const Target& target, const Json& value) {
  if (!admits_value(target, value)) return;
  std::string text;
  append_canonical_json(text, value);
  const TermView literal{TermKind::literal, text, rdf_json};
  add(target, &literal, value);
}

OpenList StatementWriter::open_list(const Target& owner, const Json& at) {
  const bool is_linked =
      owner.list != nullptr ? !owner.list->is_dropped : owner.subject.is_valid() && owner.predicate.is_valid();
  return {.owner = owner, .json = at, .is_dropped = !admits_value(owner, at) || !is_linked};
}

void StatementWriter::close_list(const OpenList& list) {
  const Resource nil{vocabulary::rdf_nil};
  if (list.last_cell.is_valid()) return write(list.owner, list.last_cell, vocabulary::rdf_rest, nil.view());
  add_node(list.owner, nil, list.json);
}

}  // namespace asterism::jsonld
