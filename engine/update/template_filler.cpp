#include "engine/update/template_filler.h"

#include <fmt/format.h>

#include "runtime/values/value.h"

namespace asterism {

TemplateFiller::TemplateFiller(const update::Modify& modify, const Version& version)
    : dictionary_(version.snapshot().dictionary().view()), changes_(version) {
  if (modify.where) {
    for (const Variable variable : modify.where->select.projection) columns_.emplace(variable, columns_.size());
  }
  add_templates(modify.deleted, false);
  add_templates(modify.inserted, true);
  if (!blank_nodes_.empty()) blank_scope_ = new_blank_scope();
}

bool TemplateFiller::is_allowed(TermKind kind, Position position) {
  // A file can name a graph by a blank node, so a solution can too.
  return position == object || kind == TermKind::iri || (kind == TermKind::blank && position != predicate);
}

void TemplateFiller::add_templates(const std::vector<update::Template>& templates, bool is_inserted) {
  for (const update::Template& part : templates) {
    QuadSources quad{.is_inserted = is_inserted};
    const auto take = [&](const Node& node, Position position) {
      const std::optional<Source> source = source_of(node, position, quad);
      if (source) quad.positions[position] = *source;
      return source.has_value();
    };
    if (part.graph && !take(*part.graph, graph)) continue;
    const Node* taken_subject = nullptr;
    for (const algebra::Triple& triple : part.triples) {
      // Data mostly comes subject by subject.
      if (taken_subject == nullptr || *taken_subject != triple.subject)
        taken_subject = take(triple.subject, subject) ? &triple.subject : nullptr;
      if (taken_subject != nullptr && take(triple.predicate, predicate) && take(triple.object, object))
        quads_.push_back(quad);
    }
  }
}

std::optional<TemplateFiller::Source> TemplateFiller::source_of(const Node& node, Position position,
                                                                const QuadSources& quad) {
  if (const auto* variable = std::get_if<Variable>(&node)) return Source{Source::Kind::column, columns_.at(*variable)};
  const Term& term = std::get<Term>(node);
  if (!is_allowed(term.kind, position)) return std::nullopt;
  if (term.kind == TermKind::blank)
    return Source{Source::Kind::blank_node, blank_nodes_.emplace(term.text, blank_nodes_.size()).first->second};
  const Source& of_subject = quad.positions[subject];
  const bool knows_subject = position == object && of_subject.kind == Source::Kind::constant;
  const TermId id = quad.is_inserted ? encoder_.encode(term.view(), TermId{knows_subject ? of_subject.number : 0})
                                     : encoder_.find(term.view());
  if (id == TermId::none) return std::nullopt;
  return Source{Source::Kind::constant, static_cast<uint64_t>(id)};
}

bool TemplateFiller::is_valid(const QuadSources& quad, const RowBlock& block, const uint64_t* cells) {
  return std::ranges::all_of(std::array{subject, predicate, object, graph}, [&](Position position) {
    const Source source = quad.positions[position];
    if (source.kind != Source::Kind::column) return true;
    const Value value = cells[source.number];
    if (value == unbound) return false;
    // No triple has a term that the query has computed, so there is none to delete.
    if (!is_stored(value)) return quad.is_inserted && is_allowed(block.terms->resolve(value, scratch_).kind, position);
    const TermClass term_class = dictionary_.class_of(value);
    return is_allowed(term_class == TermClass::blank ? TermKind::blank
                      : term_class == TermClass::iri ? TermKind::iri
                                                     : TermKind::literal,
                      position);
  });
}

void TemplateFiller::fill(const QuadSources& quad, const RowBlock& block, const uint64_t* cells) {
  const auto id_at = [&](Position position, TermId its_subject = TermId::none) {
    const Source source = quad.positions[position];
    if (source.kind == Source::Kind::constant) return TermId{source.number};
    if (source.kind == Source::Kind::blank_node) {
      scratch_ = fmt::format("{}n{}", blank_scope_, solutions_ * blank_nodes_.size() + source.number);
      return encoder_.encode({TermKind::blank, scratch_}, its_subject);
    }
    const Value value = cells[source.number];
    return is_stored(value) ? TermId{value} : encoder_.encode(block.terms->resolve(value, scratch_), its_subject);
  };
  const TermId subject_id = id_at(subject);
  changes_.add({id_at(predicate), subject_id, id_at(object, subject_id), id_at(graph)}, quad.is_inserted);
}

void TemplateFiller::add(const RowBlock& block) {
  const std::lock_guard lock(mutex_);
  for (size_t row = 0; row < block.rows; ++row, ++solutions_) {
    const uint64_t* const cells = block.cells + row * block.stride;
    for (const QuadSources& quad : quads_) {
      if (is_valid(quad, block, cells)) fill(quad, block, cells);
    }
  }
}

}  // namespace asterism
