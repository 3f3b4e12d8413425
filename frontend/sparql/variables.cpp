#include "frontend/sparql/variables.h"

#include <algorithm>
#include <utility>

namespace asterism {
namespace {

class VariableCollector {
 public:
  enum class Wanted : uint8_t { in_scope, mentioned };

  template <class Tree>
  static std::vector<Variable> collect(const Tree& tree, Wanted wanted) {
    VariableCollector collector(wanted);
    collector.add(tree.form);
    std::vector<Variable> found = std::move(collector.found_);
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

 private:
  explicit VariableCollector(Wanted wanted) : wanted_(wanted) {}

  template <class... Parts>
  void add_all(const Parts&... parts) {
    (add(parts), ...);
  }
  /// For the parts whose variables are not in scope outside them.
  template <class... Parts>
  void add_enclosed(const Parts&... parts) {
    if (wanted_ == Wanted::mentioned) add_all(parts...);
  }

  template <class T>
  void add(const std::vector<T>& items) {
    for (const T& item : items) add(item);
  }
  template <class... Forms>
  void add(const std::variant<Forms...>& any) {
    std::visit([this](const auto& form) { this->add(form); }, any);
  }
  void add(const std::optional<algebra::Expression>& expression) {
    if (expression) add(*expression);
  }
  void add(const Box<algebra::Pattern>& pattern) { add(pattern->form); }

  void add(Variable variable) { found_.push_back(variable); }
  void add(const Term& /*term*/) {}
  void add(const algebra::Expression& expression) { add(expression.form); }
  void add(const algebra::Call& call) { add(call.arguments); }
  void add(const algebra::Exists& exists) { add(exists.pattern); }
  void add(const algebra::OrderCondition& condition) { add(condition.expression); }

  void add(const algebra::Pattern& pattern) { add(pattern.form); }
  void add(const algebra::Triple& triple) { add_all(triple.subject, triple.predicate, triple.object); }
  void add(const algebra::PathTriple& triple) { add_all(triple.subject, triple.object); }
  void add(const algebra::Basic& basic) { add_all(basic.triples, basic.paths); }
  void add(const algebra::Join& join) { add(join.parts); }
  void add(const algebra::Union& branches) { add(branches.parts); }
  void add(const algebra::Values& values) { add(values.variables); }
  void add(const algebra::Graph& graph) { add_all(graph.name, graph.input); }
  void add(const algebra::ShortestPaths::Output& output) { add(output.node); }
  void add(const algebra::ShortestPaths& paths) { add_all(paths.triple, paths.outputs); }
  void add(const algebra::Service& service) {
    add(service.pattern);
    add_enclosed(service.endpoint);
  }
  void add(const algebra::LeftJoin& join) {
    add_all(join.left, join.right);
    add_enclosed(join.condition);
  }
  void add(const algebra::Minus& minus) {
    add(minus.left);
    add_enclosed(minus.right);
  }
  void add(const algebra::Filter& filter) {
    add(filter.input);
    add_enclosed(filter.condition);
  }
  void add(const algebra::Extend& extend) {
    add_all(extend.input, extend.variable);
    add_enclosed(extend.expression);
  }
  void add(const algebra::Aggregate& aggregate) {
    add(aggregate.result);
    add_enclosed(aggregate.argument);
  }
  void add(const algebra::Group& group) {
    add_all(group.keys, group.aggregates);
    add_enclosed(group.input);
  }
  void add(const algebra::Select& select) {
    add(select.projection);
    add_enclosed(select.input, select.order);
  }

  Wanted wanted_;
  std::vector<Variable> found_;
};

}  // namespace

std::vector<Variable> in_scope_variables(const algebra::Pattern& pattern) {
  return VariableCollector::collect(pattern, VariableCollector::Wanted::in_scope);
}

std::vector<Variable> mentioned_variables(const algebra::Pattern& pattern) {
  return VariableCollector::collect(pattern, VariableCollector::Wanted::mentioned);
}

std::vector<Variable> mentioned_variables(const algebra::Expression& expression) {
  return VariableCollector::collect(expression, VariableCollector::Wanted::mentioned);
}

}  // namespace asterism
