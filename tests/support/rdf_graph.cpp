#include "tests/support/rdf_graph.h"

#include <algorithm>

#include "frontend/vocabulary.h"
#include "tests/support/term_rows.h"

namespace asterism {

RdfGraph::RdfGraph(const std::filesystem::path& file) {
  for (const TermRow& row : read_statements({{file}})) objects_[{*row[0], row[1]->text}].push_back(*row[2]);
}

std::vector<Term> RdfGraph::objects(const Term& subject, std::string_view predicate) const {
  const auto found = objects_.find({subject, std::string(predicate)});
  return found == objects_.end() ? std::vector<Term>() : found->second;
}

std::optional<Term> RdfGraph::object(const Term& subject, std::string_view predicate) const {
  const std::vector<Term> all = objects(subject, predicate);
  return all.empty() ? std::nullopt : std::optional(all.front());
}

std::vector<Term> RdfGraph::subjects(std::string_view predicate, const Term& object) const {
  std::vector<Term> found;
  for (const auto& [key, terms] : objects_) {
    if (key.second == predicate && std::count(terms.begin(), terms.end(), object) != 0) found.push_back(key.first);
  }
  return found;
}

std::vector<Term> RdfGraph::list(Term head) const {
  std::vector<Term> members;
  while (head.text != vocabulary::rdf_nil) {
    members.push_back(object(head, vocabulary::rdf_first).value());
    head = object(head, vocabulary::rdf_rest).value();
  }
  return members;
}

}  // namespace asterism
