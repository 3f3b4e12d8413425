#include "optimizer/search/early_aggregation.h"

#include <bit>

#include "optimizer/search/pattern_sets.h"

namespace asterism {
namespace {

/// Some of a conjunction's triples and closures, which meet the others in at most one variable.
struct Branch {
  RelationSet patterns = 0;
  VariableSet variables;
  VariableSet keys;  ///< Those that anything else reads.
  bool has_arguments = false;
  double shrinking = 0;  ///< Its rows over its groups.
};

bool splits_in_two_steps(const AggregateCall& call) {
  using enum AggregateFunction;
  if (call.function == min || call.function == max || call.function == sample) return true;
  return !call.distinct && call.function != group_concat && call.phase == AggregatePhase::whole;
}

class GroupSplitter {
 public:
  GroupSplitter(const logical::Group& group, SearchContext& context) : group_(group), context_(context) {}

  std::optional<logical::Group> split() {
    if (!read_input()) return std::nullopt;
    Branch best{.shrinking = context_.is_eager() ? 0.0 : 2.0};
    const auto try_cut = [&](const VariableSet& cut) {
      for (const RelationSet patterns : sets_->components(cut)) {
        if (const auto branch = branch_of(patterns); branch && branch->shrinking > best.shrinking) best = *branch;
      }
    };
    try_cut({});
    for (const Variable variable : form_->matched_variables().list()) try_cut({variable});
    return best.patterns != 0 ? std::optional(split_at(best)) : std::nullopt;
  }

 private:
  /// Finds the conjunction below the group's BINDs. Returns whether equal rows may pass through all that as one.
  bool read_input() {
    const Logical* input = group_.input.get();
    read_above_ = VariableSet(group_.keys) | VariableSet(group_.times);
    while (const auto* bind = std::get_if<logical::Extend>(&input->form)) {
      if (!is_deterministic(bind->expression)) return false;
      binds_.push_back(bind);
      read_above_ |= mentioned_variables(bind->expression) | VariableSet{bind->variable};
      input = bind->input.get();
    }
    form_ = std::get_if<logical::Conjunction>(&input->form);
    if (form_ == nullptr || form_->triples.size() + form_->closures.size() > PatternSets::most_patterns) return false;
    sets_.emplace(*form_);
    for (const LogicalRef& part : form_->parts) read_above_ |= part->variables;
    for (const AggregateCall& call : group_.aggregates) {
      if (call.argument && (!is_deterministic(*call.argument) || has_exists(*call.argument))) return false;
      if (call.argument) arguments_ |= mentioned_variables(*call.argument);
    }
    for (const auto& triple : form_->triples) relations_.push_back(Relation::of(context_.estimator.estimate(triple)));
    for (const auto& closure : form_->closures)
      relations_.push_back(Relation::of(ClosureRelation{context_.estimator.estimate(closure)}));
    return std::ranges::all_of(form_->filters, is_deterministic);
  }

  std::optional<Branch> branch_of(RelationSet patterns) const {
    if ((patterns & sets_->dependent()) != 0 || (patterns == sets_->all() && form_->parts.empty())) return std::nullopt;
    Branch branch{patterns, sets_->variables_of(patterns)};
    VariableSet read = read_above_ | sets_->variables_of(sets_->all() & ~patterns);
    for (const Expr& filter : form_->filters) {
      if (!sets_->decide(patterns, filter)) read |= mentioned_variables(filter);
    }
    branch.keys = branch.variables & read;
    // Without keys there is a group even for no rows, which only a count of 0 can cancel.
    branch.has_arguments = arguments_.meets(branch.variables - branch.keys) && branch.variables.includes(arguments_) &&
                           !branch.keys.empty() && std::ranges::all_of(group_.aggregates, splits_in_two_steps);
    if (!branch.has_arguments) branch.keys |= branch.variables & arguments_;
    // A single pattern is counted by the length of its run anyway.
    if (branch.keys == branch.variables || (!branch.has_arguments && std::has_single_bit(patterns)))
      return std::nullopt;
    branch.shrinking = shrinking_of(branch);
    return branch;
  }

  double shrinking_of(const Branch& branch) const {
    std::vector<Relation> relations;
    std::map<Variable, double> values;
    for (RelationSet rest = branch.patterns; rest != 0; rest &= rest - 1) {
      for (const auto& [variable, count] : relations.emplace_back(relations_[std::countr_zero(rest)]).distinct) {
        double& known = values.try_emplace(variable, count).first->second;
        known = std::min(known, count);
      }
    }
    const std::vector<JoinFilter> no_filters;
    const JoinGraph graph(std::move(relations), no_filters, context_.vocabulary.store().statistics(), false);
    double groups = 1;
    for (const Variable key : branch.keys.list()) groups *= std::max(1.0, values[key]);
    return graph.rows(graph.all()) / groups;
  }

  logical::Group split_at(const Branch& branch) const {
    logical::Conjunction inner = sets_->conjunction_of(branch.patterns);
    logical::Conjunction outer = sets_->conjunction_of(sets_->all() & ~branch.patterns);
    outer.parts = form_->parts;
    for (const Expr& filter : form_->filters)
      (sets_->decide(branch.patterns, filter) ? inner : outer).filters.push_back(filter);

    logical::Group first{make_logical(std::move(inner)), branch.keys.list()};
    logical::Group second = group_;
    if (branch.has_arguments) {
      for (AggregateCall& call : second.aggregates) first.aggregates.push_back(take_first_step(call));
    } else {
      first.aggregates.push_back(
          {second.times.emplace_back(context_.vocabulary.hidden("count")), AggregateFunction::count});
    }
    outer.parts.push_back(make_logical(std::move(first)));
    second.input = make_logical(std::move(outer));
    for (auto bind = binds_.rbegin(); bind != binds_.rend(); ++bind) {
      second.input = make_logical(logical::Extend{second.input, (*bind)->variable, (*bind)->expression});
    }
    return second;
  }

  /// Returns the aggregate's first step, and leaves it as its second.
  AggregateCall take_first_step(AggregateCall& call) const {
    AggregateCall first = call;
    first.result = context_.vocabulary.hidden("partial");
    call.argument = Expr{first.result};
    if (call.function == AggregateFunction::count) {
      call.function = AggregateFunction::sum;
    } else if (call.function == AggregateFunction::sum || call.function == AggregateFunction::avg) {
      first.phase = AggregatePhase::partial;
      call.phase = AggregatePhase::final;
    }
    return first;
  }

  const logical::Group& group_;
  SearchContext& context_;
  std::vector<const logical::Extend*> binds_;  ///< The outermost first.
  const logical::Conjunction* form_ = nullptr;
  std::optional<PatternSets> sets_;
  std::vector<Relation> relations_;  ///< As `sets_` numbers them.
  VariableSet read_above_;
  VariableSet arguments_;
};

}  // namespace

std::optional<logical::Group> aggregate_early(const logical::Group& group, SearchContext& context) {
  return GroupSplitter(group, context).split();
}

}  // namespace asterism
