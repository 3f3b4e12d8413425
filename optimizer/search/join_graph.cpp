#include "optimizer/search/join_graph.h"

#include <algorithm>
#include <bit>
#include <map>

namespace asterism {
namespace {

bool holds(RelationSet set, size_t relation) { return (set >> relation & 1) != 0; }

/// The property and the end at which the variable is, if the relation is all the triples of one property.
std::optional<std::pair<TermId, End>> whole_property(const Relation& relation, Variable variable) {
  const auto* triple = std::get_if<TripleEstimate>(&relation.form);
  if (triple == nullptr) return std::nullopt;
  const TriplePattern& pattern = *triple->pattern;
  const auto* property = std::get_if<Constant>(&pattern.predicate);
  if (property == nullptr || pattern.graph.scope.graphs || pattern.graph.variable || relation.variables.size() != 2) {
    return std::nullopt;
  }
  return std::pair(property->id, *variable_of(pattern.subject) == variable ? End::subject : End::object);
}

/// Whether it is a closure between two variables that also pairs each term with itself.
bool pairs_any_term(const Relation& relation) {
  const auto* closure = std::get_if<ClosureRelation>(&relation.form);
  if (closure == nullptr) return false;
  const Closure& form = *closure->estimate.closure;
  return form.reflexive && variable_of(form.subject) != nullptr && variable_of(form.object) != nullptr;
}

}  // namespace

JoinGraph::JoinGraph(std::vector<Relation> relations, const std::vector<JoinFilter>& filters,
                     const Statistics& statistics, bool complete)
    : relations_(std::move(relations)),
      filters_(filters),
      statistics_(statistics),
      neighbours_(relations_.size()),
      rows_(size_t{1} << relations_.size(), -1) {
  std::map<Variable, std::vector<Occurrence>> occurrences;
  std::map<Variable, Variable> aliases;
  const auto joined_as = [&](Variable variable) {
    while (aliases.contains(variable)) variable = aliases[variable];
    return variable;
  };
  for (const JoinFilter& filter : filters) {
    const std::vector<Variable> sides = filter.variables.list();
    if (filter.equates_variables() && joined_as(sides[0]) != joined_as(sides[1]))
      aliases.emplace(joined_as(sides[0]), joined_as(sides[1]));
  }
  std::vector<VariableSet> links(relations_.size());
  for (size_t i = 0; i < relations_.size(); ++i) {
    if (relations_[i].rows > 0 && std::holds_alternative<PlannedRelation>(relations_[i].form))
      fewest_rows_ = std::min(fewest_rows_, relations_[i].rows);
    for (const auto& [variable, distinct] : relations_[i].distinct)
      occurrences[joined_as(variable)].push_back({i, distinct});
    for (const Variable variable : relations_[i].variables.list()) links[i].add(joined_as(variable));
    for (size_t j = 0; j < i; ++j) {
      if (!complete && !links[i].meets(links[j]) && !relations_[i].substituted.meets(relations_[j].variables)) continue;
      neighbours_[i] |= RelationSet{1} << j;
      neighbours_[j] |= RelationSet{1} << i;
    }
  }
  for (auto& [variable, list] : occurrences) {
    if (list.size() > 1) occurrences_.emplace_back(variable, std::move(list));
  }
  find_islands();
}

void JoinGraph::find_islands() {
  for (RelationSet rest = all(); rest != 0; rest &= ~islands_.back()) islands_.push_back(component(rest & -rest, rest));
  const std::vector<RelationSet> components = islands_;
  for (const JoinFilter& filter : filters_) {
    RelationSet merged = 0;
    std::erase_if(islands_, [&](RelationSet island) {
      const bool is_read = variables(island).meets(filter.variables);
      merged |= is_read ? island : 0;
      return is_read;
    });
    if (merged != 0) islands_.push_back(merged);
  }
  for (const RelationSet own : components) {
    for (RelationSet rest = own; rest != 0; rest &= rest - 1) neighbours_[std::countr_zero(rest)] |= all() & ~own;
  }
}

RelationSet JoinGraph::neighbours(RelationSet set) const {
  RelationSet found = 0;
  for (; set != 0; set &= set - 1) found |= neighbours_[std::countr_zero(set)];
  return found;
}

RelationSet JoinGraph::component(RelationSet start, RelationSet within) const {
  for (RelationSet frontier = start; frontier != 0; start |= frontier)
    frontier = neighbours(frontier) & within & ~start;
  return start;
}

bool JoinGraph::is_worth_a_plan(RelationSet set) const {
  size_t unfinished = 0;
  for (const RelationSet island : islands_) {
    const RelationSet part = set & island;
    if (part != 0 && part != island && (++unfinished > 1 || component(part & -part, part) != part)) return false;
  }
  return true;
}

VariableSet JoinGraph::variables(RelationSet set) const {
  VariableSet found;
  for (; set != 0; set &= set - 1) found |= relations_[std::countr_zero(set)].variables;
  return found;
}

double JoinGraph::join_selectivity(Variable variable, const Occurrence& fewest, const Occurrence& other) const {
  const Relation& left = relations_[fewest.relation];
  const Relation& right = relations_[other.relation];
  const auto left_end = whole_property(left, variable);
  const auto right_end = whole_property(right, variable);
  if (left_end && right_end && left.rows * right.rows > 0) {
    const auto size = statistics_.join_size(left_end->first, left_end->second, right_end->first, right_end->second);
    if (size) return std::max(*size, 1.0) / (left.rows * right.rows);
  }
  return 1 / other.distinct;
}

/// The terms that a reflexive closure ranges over here: its own vertices, or more if the relations beside it have more.
double JoinGraph::reflexive_domain(size_t closure, RelationSet set) const {
  double domain = std::max(1.0, std::get<ClosureRelation>(relations_[closure].form).estimate.vertices);
  for (const auto& [variable, list] : occurrences_) {
    if (std::ranges::count(list, closure, &Occurrence::relation) == 0) continue;
    double fewest = 0;
    for (const Occurrence& occurrence : list) {
      if (!holds(set, occurrence.relation) || pairs_any_term(relations_[occurrence.relation])) continue;
      fewest = fewest == 0 ? occurrence.distinct : std::min(fewest, occurrence.distinct);
    }
    domain = std::max(domain, fewest);
  }
  return domain;
}

double JoinGraph::rows(RelationSet set) const {
  if (rows_[set] >= 0) return rows_[set];
  double rows = 1;
  std::array<double, max_join_graph_size> domains{};
  for (size_t i = 0; i < relations_.size(); ++i) {
    if (!holds(set, i)) continue;
    double own = relations_[i].rows;
    if (pairs_any_term(relations_[i])) {
      domains[i] = reflexive_domain(i, set);
      own += domains[i] - std::get<ClosureRelation>(relations_[i].form).estimate.vertices;
    }
    rows *= own;
  }
  const bool empty = rows == 0;
  for (const auto& [variable, list] : occurrences_) {
    std::vector<Occurrence> present;
    for (Occurrence occurrence : list) {
      if (domains[occurrence.relation] != 0) occurrence.distinct = domains[occurrence.relation];
      if (holds(set, occurrence.relation)) present.push_back(occurrence);
    }
    std::ranges::sort(present, {}, &Occurrence::distinct);
    for (size_t i = 1; i < present.size(); ++i) rows *= join_selectivity(variable, present[0], present[i]);
  }
  // Independence underestimates, and a plan that counts on less than one row takes any risk.
  return rows_[set] = empty ? 0 : std::clamp(rows, fewest_rows_, 1e30);
}

}  // namespace asterism
