#include <algorithm>

#include "tests/reference/evaluation.h"

namespace asterism::reference {
namespace {

/// The definitions of section 18.4, for one choice of ends.
class PathEvaluator {
 public:
  PathEvaluator(const std::optional<Term>& start, const std::optional<Term>& end, const Context& context)
      : start_(start), end_(end), context_(context) {}

  PathPairs operator()(const algebra::Link& link) const {
    return edges([&](const std::string& property) { return property == link.iri; });
  }

  PathPairs operator()(const algebra::NegatedSet& set) const {
    return edges([&](const std::string& property) { return std::ranges::count(set.iris, property) == 0; });
  }

  PathPairs operator()(const algebra::Inverse& inverse) const {
    PathPairs pairs = evaluate_path(end_, *inverse.path, start_, context_);
    for (auto& [first, second] : pairs) std::swap(first, second);
    return pairs;
  }

  /// A join on new variables. So a zero-length step between two of them matches only nodes of the graph.
  PathPairs operator()(const algebra::Sequence& sequence) const {
    PathPairs pairs = evaluate_path(start_, sequence.parts[0], std::nullopt, context_);
    for (size_t i = 1; i < sequence.parts.size(); ++i) {
      const bool is_last = i + 1 == sequence.parts.size();
      const PathPairs steps = evaluate_path(std::nullopt, sequence.parts[i], is_last ? end_ : std::nullopt, context_);
      context_.run.spend(pairs.size() * steps.size());
      PathPairs longer;
      for (const auto& [first, middle] : pairs) {
        for (const auto& [from, to] : steps) {
          if (from == middle) longer.emplace_back(first, to);
        }
      }
      pairs = std::move(longer);
    }
    return pairs;
  }

  PathPairs operator()(const algebra::Alternative& alternative) const {
    PathPairs pairs;
    for (const algebra::Path& part : alternative.parts) {
      for (auto& pair : evaluate_path(start_, part, end_, context_)) pairs.push_back(std::move(pair));
    }
    return pairs;
  }

  PathPairs operator()(const algebra::Repeat& repeat) const {
    if (end_ && !start_) {
      const algebra::Path backwards{
          algebra::Repeat{algebra::Path{algebra::Inverse{repeat.path}}, repeat.min, repeat.max}};
      return (*this)(algebra::Inverse{backwards});
    }
    PathPairs pairs;
    Successors successors;
    for (const Term& first : start_ ? std::set{*start_} : nodes()) {
      for (const Term& last : reached(first, repeat, successors)) {
        if (!end_ || *end_ == last) pairs.emplace_back(first, last);
      }
    }
    return pairs;
  }

 private:
  using Successors = std::map<Term, PathPairs>;

  template <class Accepts>
  PathPairs edges(Accepts accepts) const {
    context_.run.spend(context_.graph.size() / 4);
    PathPairs pairs;
    for (const auto& [subject, predicate, object] : context_.graph) {
      if ((!start_ || *start_ == subject) && (!end_ || *end_ == object) && accepts(predicate.text)) {
        pairs.emplace_back(subject, object);
      }
    }
    return pairs;
  }

  std::set<Term> nodes() const {
    std::set<Term> all;
    for (const auto& [subject, predicate, object] : context_.graph) {
      all.insert(subject);
      all.insert(object);
    }
    return all;
  }

  std::set<Term> step(const std::set<Term>& from, const algebra::Path& path, Successors& successors) const {
    std::set<Term> to;
    for (const Term& term : from) {
      if (!successors.contains(term)) successors[term] = evaluate_path(term, path, std::nullopt, context_);
      context_.run.spend(successors[term].size());
      for (const auto& pair : successors[term]) to.insert(pair.second);
    }
    return to;
  }

  /// The least number of steps, then the standard's ALP, which stops after the most.
  std::set<Term> reached(const Term& first, const algebra::Repeat& repeat, Successors& successors) const {
    std::set<Term> frontier{first};
    for (uint32_t steps = 0; steps < repeat.min; ++steps) frontier = step(frontier, *repeat.path, successors);
    std::set<Term> visited = frontier;
    for (uint32_t steps = repeat.min; steps != repeat.max && !frontier.empty(); ++steps) {
      frontier = step(frontier, *repeat.path, successors);
      std::erase_if(frontier, [&](const Term& term) { return !visited.insert(term).second; });
    }
    return visited;
  }

  const std::optional<Term>& start_;
  const std::optional<Term>& end_;
  const Context& context_;
};

}  // namespace

PathPairs evaluate_path(const std::optional<Term>& start, const algebra::Path& path, const std::optional<Term>& end,
                        const Context& context) {
  return std::visit(PathEvaluator(start, end, context), path.form);
}

}  // namespace asterism::reference
