// Shortest paths without an automaton: each part of a path gets the shortest edge sequences for every pair of terms.
#include <algorithm>

#include "frontend/overloaded.h"
#include "frontend/values/term_order.h"
#include "tests/reference/evaluation.h"

namespace asterism::reference {
namespace {

using Edges = std::vector<PathEdge>;
/// For each pair, the sequences of the least length.
using Walks = std::map<std::pair<Term, Term>, std::set<Edges>>;

void offer(Walks& walks, const Term& start, const Term& end, const Edges& edges) {
  std::set<Edges>& known = walks[{start, end}];
  if (!known.empty() && edges.size() < known.begin()->size()) known.clear();
  if (known.empty() || edges.size() == known.begin()->size()) known.insert(edges);
}

void offer_all(Walks& walks, const Walks& others) {
  for (const auto& [ends, sequences] : others) {
    for (const Edges& edges : sequences) offer(walks, ends.first, ends.second, edges);
  }
}

class WalkFinder {
 public:
  WalkFinder(const Context& context, const std::set<Term>& terms) : context_(context) {
    for (const Term& term : terms) offer(staying_, term, term, {});
  }

  Walks of(const algebra::Path& path, bool is_inverse) {
    return std::visit(
        Overloaded{
            [&](const algebra::Link& link) {
              named.insert(link.iri);
              return edges(is_inverse, [&](const std::string& iri) { return iri == link.iri; });
            },
            [&](const algebra::NegatedSet& set) {
              named.insert(set.iris.begin(), set.iris.end());
              return edges(is_inverse, [&](const std::string& iri) { return std::ranges::count(set.iris, iri) == 0; });
            },
            [&](const algebra::Inverse& inverse) { return of(*inverse.path, !is_inverse); },
            [&](const algebra::Sequence& sequence) {
              Walks walks = staying_;
              for (const algebra::Path& part : sequence.parts)
                walks = is_inverse ? joined(of(part, true), walks) : joined(walks, of(part, false));
              return walks;
            },
            [&](const algebra::Alternative& alternative) {
              Walks walks;
              for (const algebra::Path& part : alternative.parts) offer_all(walks, of(part, is_inverse));
              return walks;
            },
            [&](const algebra::Repeat& repeat) { return repeated(of(*repeat.path, is_inverse), repeat); },
        },
        path.form);
  }

  std::set<std::string> named;  ///< The properties that the paths so far have named.

 private:
  template <class Accepts>
  Walks edges(bool is_inverse, Accepts accepts) const {
    Walks walks;
    for (const auto& [subject, property, object] : context_.graph) {
      const Term& end = is_inverse ? subject : object;
      if (accepts(property.text)) offer(walks, is_inverse ? object : subject, end, {{is_inverse, property, end}});
    }
    return walks;
  }

  Walks joined(const Walks& firsts, const Walks& seconds) const {
    Walks walks;
    for (const auto& [first, heads] : firsts) {
      for (const auto& [second, tails] : seconds) {
        if (first.second != second.first) continue;
        context_.run.spend(heads.size() * tails.size());
        for (const Edges& head : heads) {
          for (Edges tail : tails) {
            tail.insert(tail.begin(), head.begin(), head.end());
            offer(walks, first.first, second.second, tail);
          }
        }
      }
    }
    return walks;
  }

  Walks repeated(const Walks& once, const algebra::Repeat& repeat) const {
    Walks walks = staying_;
    for (uint32_t times = 0; times < repeat.min; ++times) walks = joined(walks, once);
    Walks before;
    for (uint32_t times = repeat.min; times != repeat.max && walks != before; ++times) {
      before = walks;
      offer_all(walks, joined(before, once));
    }
    return walks;
  }

  const Context& context_;
  Walks staying_;
};

bool comes_first(const Edges& left, const Edges& right, const std::set<std::string>& named) {
  return std::ranges::lexicographical_compare(left, right, [&](const PathEdge& one, const PathEdge& other) {
    const auto kind = [&](const PathEdge& edge) {
      return std::tuple(edge.is_inverse, !named.contains(edge.property.text), edge.property.text);
    };
    return kind(one) != kind(other) ? kind(one) < kind(other) : compare_terms(one.end.view(), other.end.view()) < 0;
  });
}

}  // namespace

std::vector<WalkedPath> shortest_paths(const algebra::ShortestPaths& service, const Context& context) {
  const algebra::PathTriple& triple = service.triple;
  const PathPairs matched = evaluate_path(value_of(triple.subject, context.substituted), triple.path,
                                          value_of(triple.object, context.substituted), context);
  std::set<Term> terms;
  for (const auto& [subject, property, object] : context.graph) terms.insert({subject, object});
  for (const auto& pair : matched) terms.insert(pair.first);
  WalkFinder finder(context, terms);
  const Walks walks = finder.of(triple.path, false);

  std::vector<WalkedPath> paths;
  for (const auto& ends : std::set(matched.begin(), matched.end())) {
    const std::set<Edges>& all = walks.at(ends);
    if (all.begin()->size() > service.max_length.value_or(UINT64_MAX)) continue;
    const Edges& first = *std::ranges::min_element(
        all, [&](const Edges& left, const Edges& right) { return comes_first(left, right, finder.named); });
    for (const Edges& edges : all) {
      if (service.all || &edges == &first) paths.push_back({ends.first, edges});
    }
  }
  return paths;
}

}  // namespace asterism::reference
