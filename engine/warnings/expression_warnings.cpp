#include "engine/warnings/expression_warnings.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/warnings/call_checks.h"
#include "frontend/sparql/printer.h"
#include "frontend/sparql/variables.h"
#include "frontend/text/utf8.h"

namespace asterism::foresight {
namespace {

constexpr size_t most_faults = 20;
constexpr size_t longest_quotation = 160;

struct Binding {
  Possible possible;
  bool is_certain = false;  ///< Each solution has it.
};

/// The variables that a pattern's solutions may bind.
using Bindings = std::map<Variable, Binding>;

void join_binding(Bindings& bindings, Variable variable, const Binding& added) {
  const auto [place, is_new] = bindings.try_emplace(variable, added);
  Binding& known = place->second;
  if (is_new) return;
  if (!known.is_certain) {
    known = added.is_certain ? added : Binding{known.possible | added.possible};
  } else if (added.is_certain && (known.possible.kinds & added.possible.kinds) != 0) {
    known.possible.kinds &= added.possible.kinds;
  }
}

/// Walks a query from its triple patterns outwards, with what is known of each variable.
class FaultFinder {
 public:
  FaultFinder(Query& query, const Parameters& parameters, LaterParameters later)
      : query_(query), folder_(query.base), later_(later) {
    for (const auto& [name, term] : parameters) {
      const bool is_plain_literal = term.kind == TermKind::literal && term.language.empty();
      parameters_.emplace(name, is_plain_literal ? Term::literal(term.text, term.datatype) : term);
    }
  }

  Bindings of(const algebra::Select& select) {
    const Bindings inner = of(*select.input);
    for (const algebra::OrderCondition& key : select.order) possible(key.expression, inner);
    return only(select.projection, inner);
  }

 private:
  static Bindings only(const std::vector<Variable>& variables, const Bindings& all) {
    Bindings kept;
    for (const Variable variable : variables) {
      if (const auto found = all.find(variable); found != all.end()) kept.insert(*found);
    }
    return kept;
  }

  static void bind(Bindings& bindings, const Node& node, Kinds kinds) {
    if (const auto* variable = std::get_if<Variable>(&node)) join_binding(bindings, *variable, {{kinds}, true});
  }

  Bindings of(const algebra::Pattern& pattern) {
    return std::visit(
        [&](const auto& form) {
          if constexpr (requires { this->of_form(form); }) {
            return this->of_form(form);
          } else {
            Bindings anything;
            for (const Variable variable : in_scope_variables(pattern)) anything.try_emplace(variable);
            return anything;
          }
        },
        pattern.form);
  }

  Bindings of_form(const algebra::Select& form) { return of(form); }

  Bindings of_form(const algebra::Basic& form) {
    Bindings bindings;
    for (const algebra::Triple& triple : form.triples) {
      bind(bindings, triple.subject, kind::resource);
      bind(bindings, triple.predicate, kind::iri);
      bind(bindings, triple.object, kind::any);
    }
    for (const algebra::PathTriple& path : form.paths) {
      bind(bindings, path.subject, kind::any);
      bind(bindings, path.object, kind::any);
    }
    return bindings;
  }

  Bindings of_form(const algebra::Values& form) {
    Bindings bindings;
    for (size_t column = 0; column < form.variables.size(); ++column) {
      Binding binding{{.kinds = 0}, true};
      for (const auto& row : form.rows) {
        const std::optional<Term>& cell = row[column];
        binding.is_certain &= cell.has_value();
        if (cell) binding.possible.kinds |= kind_of(cell->view());
      }
      bindings[form.variables[column]] = binding.possible.kinds != 0 ? binding : Binding();
    }
    return bindings;
  }

  Bindings of_form(const algebra::Join& form) {
    Bindings bindings;
    for (const algebra::Pattern& part : form.parts) {
      Bindings added = of(part);
      if (added.size() > bindings.size()) std::swap(added, bindings);
      for (const auto& [variable, binding] : added) join_binding(bindings, variable, binding);
    }
    return bindings;
  }

  Bindings of_form(const algebra::Union& form) {
    Bindings bindings;
    std::map<Variable, size_t> certain_in;
    for (const algebra::Pattern& part : form.parts) {
      for (const auto& [variable, binding] : of(part)) {
        Binding& known = bindings.try_emplace(variable, binding).first->second;
        known = {known.possible | binding.possible, (certain_in[variable] += binding.is_certain) == form.parts.size()};
      }
    }
    return bindings;
  }

  Bindings of_form(const algebra::LeftJoin& form) {
    Bindings bindings = of(*form.left);
    const Bindings right = of(*form.right);
    for (const auto& [variable, binding] : right) join_binding(bindings, variable, {binding.possible});
    if (form.condition) check_condition(*form.condition, bindings);
    return bindings;
  }

  Bindings of_form(const algebra::Minus& form) {
    of(*form.right);
    return of(*form.left);
  }

  Bindings of_form(const algebra::Filter& form) {
    Bindings bindings = of(*form.input);
    check_condition(form.condition, bindings);
    return bindings;
  }

  Bindings of_form(const algebra::Extend& form) {
    Bindings bindings = of(*form.input);
    const Possible value = possible(form.expression, bindings);
    bindings[form.variable] = {value};
    return bindings;
  }

  Bindings of_form(const algebra::Graph& form) {
    Bindings bindings = of(*form.input);
    bind(bindings, form.name, kind::resource);
    return bindings;
  }

  Bindings of_form(const algebra::Group& form) {
    const Bindings inner = of(*form.input);
    Bindings bindings = only(form.keys, inner);
    for (const algebra::Aggregate& aggregate : form.aggregates) {
      using enum AggregateFunction;
      const Kinds taken = aggregate.argument ? possible(*aggregate.argument, inner).kinds : kind::any;
      const bool adds = aggregate.function == sum || aggregate.function == avg;
      constexpr Kinds addable = kind::number | kind::duration;
      if (adds && taken != 0 && (taken & addable) == 0)
        report(aggregate, "is an error for every group with a row: its argument is " + describe(taken));
      const Kinds given = aggregate.function == count          ? kind::number
                          : aggregate.function == group_concat ? kind::string
                          : adds                               ? addable
                                                               : taken;
      bindings[aggregate.result] = {{given}};
    }
    return bindings;
  }

  void check_condition(const algebra::Expression& condition, const Bindings& bindings) {
    const Kinds kinds = possible(condition, bindings).kinds;
    if (kinds != 0 && (kinds & kind::truth) == 0) report(condition, "is never true, as it is " + describe(kinds));
    if (!is_within_exists_ && later_ == LaterParameters::none) check_scope(condition, bindings);
  }

  /// Finds a mistyped name, or one that is bound only outside the condition's group.
  void check_scope(const algebra::Expression& expression, const Bindings& bindings) {
    if (const auto* variable = std::get_if<Variable>(&expression.form)) {
      if (!bindings.contains(*variable) && !parameters_.contains(variable_name(*variable, query_)))
        report(expression, "is never bound where a condition reads it");
    }
    const auto* call = std::get_if<algebra::Call>(&expression.form);
    // These are how a query deals with what is unbound.
    if (call == nullptr || call->function == Function::bound || call->function == Function::coalesce ||
        call->function == Function::conditional || call->function == Function::logical_or)
      return;
    for (const algebra::Expression& argument : call->arguments) check_scope(argument, bindings);
  }

  Possible possible(const algebra::Expression& expression, const Bindings& bindings) {
    if (const auto* term = std::get_if<Term>(&expression.form)) return Possible::of(*term);
    if (const auto* variable = std::get_if<Variable>(&expression.form)) return possible(*variable, bindings);
    if (const auto* exists = std::get_if<algebra::Exists>(&expression.form)) {
      const bool was_within = std::exchange(is_within_exists_, true);
      of(*exists->pattern);
      is_within_exists_ = was_within;
      return {kind::boolean};
    }
    const auto& call = std::get<algebra::Call>(expression.form);
    std::vector<Possible> arguments;
    arguments.reserve(call.arguments.size());
    for (const algebra::Expression& argument : call.arguments) arguments.push_back(possible(argument, bindings));
    const CheckedCall checked = check_call(call.function, arguments, folder_);
    if (checked.fault) report(expression, *checked.fault);
    return checked.result;
  }

  Possible possible(Variable variable, const Bindings& bindings) const {
    const auto parameter = parameters_.find(variable_name(variable, query_));
    if (parameter != parameters_.end()) return Possible::of(parameter->second);
    const auto found = bindings.find(variable);
    // Within EXISTS, the outer row fills in what the pattern leaves unbound.
    return found == bindings.end() || (is_within_exists_ && !found->second.is_certain) ? Possible()
                                                                                       : found->second.possible;
  }

  template <class Part>
  void report(const Part& part, const std::string& fault) {
    if (++faults_ > most_faults) return;
    std::string warning = to_text(part, query_);
    if (size_t size = longest_quotation; warning.size() > size) {
      while (utf8::is_continuation(warning[size])) --size;
      warning.replace(size, std::string::npos, "...");
    }
    warning.append(" ").append(fault);
    if (std::ranges::count(query_.warnings, warning) == 0) query_.warnings.push_back(std::move(warning));
  }

  Query& query_;
  std::map<std::string, Term> parameters_;
  ConstantFolder folder_;
  LaterParameters later_;
  bool is_within_exists_ = false;
  size_t faults_ = 0;
};

}  // namespace
}  // namespace asterism::foresight

namespace asterism {

void add_expression_warnings(Query& query, const Parameters& parameters, LaterParameters later) {
  foresight::FaultFinder(query, parameters, later).of(query.select);
}

}  // namespace asterism
