#include <algorithm>

#include "frontend/rdf/ntriples_writer.h"
#include "frontend/sparql/path_service.h"
#include "tests/reference/evaluation.h"
#include "tests/reference/expressions/literals.h"
#include "tests/reference/expressions/numeric.h"

namespace asterism::reference {
namespace {

bool compatible(const Solution& left, const Solution& right) {
  return std::ranges::all_of(left, [&](const auto& binding) {
    const auto other = right.find(binding.first);
    return other == right.end() || other->second == binding.second;
  });
}

bool share_a_variable(const Solution& left, const Solution& right) {
  return std::ranges::any_of(left, [&](const auto& binding) { return right.contains(binding.first); });
}

Solution merged(Solution left, const Solution& right) {
  left.insert(right.begin(), right.end());
  return left;
}

/// The operators of section 18.5.
class PatternEvaluator {
 public:
  explicit PatternEvaluator(const Context& context) : context_(context) {}

  Solutions operator()(const algebra::Basic& basic) const {
    Solutions result(1);
    for (const algebra::Triple& triple : basic.triples) result = join(result, matches(triple));
    for (const algebra::PathTriple& triple : basic.paths) result = join(result, matches(triple));
    return result;
  }

  Solutions operator()(const algebra::Join& joined) const {
    Solutions result(1);
    for (const algebra::Pattern& part : joined.parts) result = join(result, solutions_of(part));
    return result;
  }

  Solutions operator()(const algebra::Union& branches) const {
    Solutions result;
    for (const algebra::Pattern& part : branches.parts) {
      for (Solution& solution : solutions_of(part)) result.push_back(std::move(solution));
    }
    return result;
  }

  Solutions operator()(const algebra::LeftJoin& left_join) const {
    const Solutions right = solutions_of(*left_join.right);
    Solutions result;
    for (const Solution& left : solutions_of(*left_join.left)) {
      const size_t before = result.size();
      for (Solution& both : join({left}, right)) {
        if (!left_join.condition || holds(*left_join.condition, both, context_)) result.push_back(std::move(both));
      }
      if (result.size() == before) result.push_back(left);
    }
    return result;
  }

  Solutions operator()(const algebra::Minus& minus) const {
    Solutions result = solutions_of(*minus.left);
    const Solutions right = solutions_of(*minus.right);
    context_.run.spend(result.size() * right.size());
    std::erase_if(result, [&](const Solution& left) {
      return std::ranges::any_of(
          right, [&](const Solution& other) { return compatible(left, other) && share_a_variable(left, other); });
    });
    return result;
  }

  Solutions operator()(const algebra::Filter& filter) const {
    Solutions result = solutions_of(*filter.input);
    std::erase_if(result, [&](const Solution& solution) { return !holds(filter.condition, solution, context_); });
    return result;
  }

  Solutions operator()(const algebra::Extend& extend) const {
    Solutions result;
    for (Solution& solution : solutions_of(*extend.input)) {
      const std::optional<Term> value = evaluate_expression(extend.expression, solution, context_);
      if (!value || bind(extend.variable, *value, solution)) result.push_back(std::move(solution));
    }
    return result;
  }

  Solutions operator()(const algebra::Values& values) const {
    Solutions rows;
    for (const std::vector<std::optional<Term>>& row : values.rows) {
      Solution& solution = rows.emplace_back();
      for (size_t i = 0; i < row.size(); ++i) {
        if (row[i]) solution.emplace(values.variables[i], *row[i]);
      }
    }
    return joined_with_substituted(rows);
  }

  Solutions operator()(const algebra::Graph& graph) const {
    Solutions result;
    for (const auto& [name, triples] : context_.run.named_graphs) {
      Solution named;
      if (!bind(graph.name, name, named)) continue;
      const Solutions inside = evaluate_pattern(*graph.input, {context_.run, triples, context_.substituted});
      for (Solution& solution : join(inside, {named})) result.push_back(std::move(solution));
    }
    return result;
  }

  Solutions operator()(const algebra::Group& group) const {
    return evaluate_group(group, {context_.run, context_.graph, substituted_among(group.keys)});
  }

  Solutions operator()(const algebra::Select& select) const {
    return evaluate_select(select, {context_.run, context_.graph, substituted_among(select.projection)}).solutions;
  }

  Solutions operator()(const algebra::Service& /*service*/) const { throw OutOfReach("another endpoint"); }

  Solutions operator()(const algebra::ShortestPaths& service) const {
    const bool lists_edges =
        std::ranges::any_of(service.outputs, path_service::describes_an_edge, &algebra::ShortestPaths::Output::what);
    Solutions result;
    for (const WalkedPath& path : shortest_paths(service, context_)) {
      for (size_t index = 0; index < (lists_edges ? std::max<size_t>(1, path.edges.size()) : 1); ++index) {
        Solution solution;
        bool agrees = bind(service.triple.subject, path.start, solution) &&
                      bind(service.triple.object, path.edges.empty() ? path.start : path.edges.back().end, solution);
        for (const auto& [what, node] : service.outputs) {
          const std::optional<Term> value = output_of(what, path, index);
          agrees = agrees && (value ? bind(node, *value, solution) : std::holds_alternative<Variable>(node));
        }
        if (agrees) result.push_back(std::move(solution));
      }
    }
    return result;
  }

 private:
  /// The id is not the engine's, but as different for each path.
  static std::optional<Term> output_of(algebra::PathOutput what, const WalkedPath& path, size_t index) {
    if (path.edges.empty() && path_service::describes_an_edge(what)) return std::nullopt;
    switch (what) {
      case algebra::PathOutput::length: return integer_term(path.edges.size());
      case algebra::PathOutput::index: return integer_term(index);
      case algebra::PathOutput::start: return index == 0 ? path.start : path.edges[index - 1].end;
      case algebra::PathOutput::property: return path.edges[index].property;
      case algebra::PathOutput::end: return path.edges[index].end;
      case algebra::PathOutput::inverse: return boolean_term(path.edges[index].is_inverse);
      case algebra::PathOutput::id: break;
    }
    std::string id = to_ntriples(path.start.view());
    for (const PathEdge& edge : path.edges)
      id += (edge.is_inverse ? "^" : "") + edge.property.text + to_ntriples(edge.end.view());
    return Term::iri(id);
  }

  /// A subquery or a grouping hides all other variables.
  Solution substituted_among(const std::vector<Variable>& visible) const {
    Solution terms = context_.substituted;
    std::erase_if(terms, [&](const auto& binding) { return std::ranges::count(visible, binding.first) == 0; });
    return terms;
  }

  Solutions solutions_of(const algebra::Pattern& pattern) const { return evaluate_pattern(pattern, context_); }

  Solutions join(const Solutions& left, const Solutions& right) const {
    context_.run.spend(left.size() * right.size());
    Solutions result;
    for (const Solution& one : left) {
      for (const Solution& other : right) {
        if (compatible(one, other)) result.push_back(merged(one, other));
      }
    }
    return result;
  }

  /// Whether the node can stand for the term. If it is a variable without a value, it gets this one.
  bool bind(const Node& node, const Term& term, Solution& solution) const {
    if (const Term* constant = std::get_if<Term>(&node)) return *constant == term;
    const Variable variable = std::get<Variable>(node);
    if (context_.substituted.contains(variable)) return context_.substituted.at(variable) == term;
    return solution.try_emplace(variable, term).first->second == term;
  }

  Solutions matches(const algebra::Triple& triple) const {
    context_.run.spend(context_.graph.size());
    Solutions result;
    for (const auto& [subject, predicate, object] : context_.graph) {
      Solution solution;
      if (bind(triple.predicate, predicate, solution) && bind(triple.subject, subject, solution) &&
          bind(triple.object, object, solution)) {
        result.push_back(std::move(solution));
      }
    }
    return result;
  }

  Solutions matches(const algebra::PathTriple& triple) const {
    Solutions result;
    for (const auto& [start, end] : evaluate_path(value_of(triple.subject, context_.substituted), triple.path,
                                                  value_of(triple.object, context_.substituted), context_)) {
      Solution solution;
      if (bind(triple.subject, start, solution) && bind(triple.object, end, solution)) {
        result.push_back(std::move(solution));
      }
    }
    return result;
  }

  /// For VALUES, into which the standard's substitution cannot put a term.
  Solutions joined_with_substituted(Solutions solutions) const {
    std::erase_if(solutions, [&](const Solution& solution) { return !compatible(solution, context_.substituted); });
    for (Solution& solution : solutions) {
      std::erase_if(solution, [&](const auto& binding) { return context_.substituted.contains(binding.first); });
    }
    return solutions;
  }

  const Context& context_;
};

}  // namespace

std::optional<Term> value_of(const Node& node, const Solution& solution) {
  if (const Term* term = std::get_if<Term>(&node)) return *term;
  const auto binding = solution.find(std::get<Variable>(node));
  return binding == solution.end() ? std::nullopt : std::optional(binding->second);
}

Solutions evaluate_pattern(const algebra::Pattern& pattern, const Context& context) {
  return std::visit(PatternEvaluator(context), pattern.form);
}

}  // namespace asterism::reference
