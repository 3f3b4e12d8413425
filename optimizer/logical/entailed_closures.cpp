#include "optimizer/logical/entailed_closures.h"

#include <algorithm>

#include "frontend/overloaded.h"
#include "optimizer/logical/building.h"
#include "optimizer/logical/entailed_triples.h"
#include "optimizer/logical/services.h"

namespace asterism {
namespace {

using algebra::Path;

/// Writes a path over entailed triples as one over asserted triples.
class AssertedPath {
 public:
  explicit AssertedPath(const RdfsSchema& schema) : schema_(schema) {}

  /// `is_starred` says that the path is repeated any number of times, none included. It then makes no difference that
  /// subclasses and subproperties are transitive and reflexive.
  std::optional<Path> of(const Path& path, bool is_starred) const {
    using Result = std::optional<Path>;
    return std::visit(Overloaded{
                          [&](const algebra::Link& form) { return of_link(form, is_starred); },
                          [](const algebra::NegatedSet&) { return Result(); },
                          [&](const algebra::Inverse& form) {
                            const Result inner = of(*form.path, is_starred);
                            return inner ? Result(Path{algebra::Inverse{*inner}}) : inner;
                          },
                          [&](const algebra::Sequence& form) { return of_parts(form, false); },
                          [&](const algebra::Alternative& form) { return of_parts(form, is_starred); },
                          [&](const algebra::Repeat& form) {
                            const Result inner = of(*form.path, form.min == 0 && !form.max);
                            return inner ? Result(Path{algebra::Repeat{*inner, form.min, form.max}}) : inner;
                          },
                      },
                      path.form);
  }

 private:
  template <class List>
  std::optional<Path> of_parts(List list, bool is_starred) const {
    for (Path& part : list.parts) {
      std::optional<Path> asserted = of(part, is_starred);
      if (!asserted) return std::nullopt;
      part = std::move(*asserted);
    }
    return Path{std::move(list)};
  }

  std::optional<Path> of_link(const algebra::Link& link, bool is_starred) const {
    const std::set<Term> below = schema_.with_subproperties(link.iri);
    const auto includes = [&](std::string_view property) { return below.contains(Term::iri(property)); };
    if (!is_starred && (includes(rdfs::subclass_of) || includes(rdfs::subproperty_of))) return std::nullopt;
    Path asserted = asserted_edge(link.iri, schema_);
    if (!includes(vocabulary::rdf_type)) return asserted;
    // No asserted edge leads from a subject to its property's domain.
    if (!schema_.by_domain.empty() || !schema_.by_range.empty()) return std::nullopt;
    const Path superclasses{algebra::Repeat{asserted_edge(rdfs::subclass_of, schema_), 1, std::nullopt}};
    const Path inherited{algebra::Sequence{{asserted_edge(vocabulary::rdf_type, schema_), superclasses}}};
    return Path{algebra::Alternative{{std::move(asserted), inherited}}};
  }

  const RdfsSchema& schema_;
};

bool has_only_asserted_edges(const PathLetter& letter, const RdfsSchema& schema) {
  return letter.property && std::ranges::count(rdfs::derived_properties, *letter.property) == 0 &&
         schema.with_subproperties(*letter.property).size() == 1;
}

}  // namespace

void add_entailed_closure(logical::Conjunction& conjunction, const PathPattern& pattern, const RdfsSchema& schema,
                          QueryVocabulary& vocabulary) {
  const auto& [subject, path, object, graph] = pattern;
  const auto& repeat = std::get<algebra::Repeat>(path.form);
  const auto* link = std::get_if<algebra::Link>(&repeat.path->form);
  const bool is_hierarchy = link != nullptr && (link->iri == rdfs::subclass_of || link->iri == rdfs::subproperty_of);
  // These two are transitive and reflexive already.
  if (is_hierarchy && repeat.min != 0)
    return add_path(conjunction, {subject, *repeat.path, object, graph}, &schema, vocabulary);

  const std::optional<Path> asserted = AssertedPath(schema).of(path, false);
  if (!asserted) return conjunction.parts.push_back(shortest_path_rows({}, pattern, &schema, vocabulary));
  const std::set<PathLetter> written = all_letters(path, Direction::forward);
  std::vector<Term> added;
  for (const PathLetter& letter : all_letters(*asserted, Direction::forward)) {
    if (!written.contains(letter)) added.push_back(Term::iri(*letter.property));
  }
  if (!added.empty()) vocabulary.note_entailment({subject, path, object, "the edges of", std::move(added)});
  if (!is_hierarchy || link->iri != rdfs::subproperty_of)
    return add_path(conjunction, {subject, *asserted, object, graph}, nullptr, vocabulary);

  // A property is its own subproperty even if it is no node of the asserted triples.
  logical::Conjunction walked;
  add_path(walked, {subject, *asserted, object, graph}, nullptr, vocabulary);
  const TriplePattern entailed{subject, vocabulary.constant(Term::iri(link->iri)), object, graph};
  const LogicalRef either = union_of({make_conjunction(std::move(walked)), triple_rows(entailed, &schema, vocabulary)});
  conjunction.parts.push_back(distinct_rows(either, entailed.variables()));
}

std::optional<logical::Edges> entailed_edges(const PathPattern& pattern, const RdfsSchema& schema,
                                             QueryVocabulary& vocabulary) {
  const std::set<PathLetter> letters = all_letters(pattern.path, Direction::forward);
  if (std::ranges::all_of(letters, [&](const PathLetter& letter) { return has_only_asserted_edges(letter, schema); }))
    return std::nullopt;
  return edges_of(pattern.path, pattern.graph, &schema, vocabulary);
}

}  // namespace asterism
