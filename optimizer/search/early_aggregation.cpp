#include "optimizer/search/early_aggregation.h"

#include <bit>

#include "optimizer/search/join_graph.h"

namespace asterism {
namespace {

/// Each branch is estimated on its own, and each split is planned again.
constexpr size_t most_split_patterns = 10;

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
      for (RelationSet rest = all(); rest != 0;) {
        const RelationSet patterns = component(rest & -rest, cut);
        rest &= ~patterns;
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
    if (form_ == nullptr || form_->triples.size() + form_->closures.size() > most_split_patterns) return false;
    all_variables_ = input->variables;
    for (const LogicalRef& part : form_->parts) read_above_ |= part->variables;
    for (const AggregateCall& call : group_.aggregates) {
      if (call.argument && (!is_deterministic(*call.argument) || has_exists(*call.argument))) return false;
      if (call.argument) arguments_ |= mentioned_variables(*call.argument);
    }
    for (const auto& triple : form_->triples) relations_.push_back(Relation::of(context_.estimator.estimate(triple)));
    for (const auto& closure : form_->closures) {
      // These take their graph, or the terms that match themselves, from the patterns beside them.
      if (closure->reflexive || closure->graph.variable) fixed_ |= RelationSet{1} << relations_.size();
      relations_.push_back(Relation::of(ClosureRelation{context_.estimator.estimate(closure)}));
    }
    return std::ranges::all_of(form_->filters, is_deterministic);
  }

  RelationSet all() const { return (RelationSet{1} << relations_.size()) - 1; }

  VariableSet variables_of(RelationSet patterns) const {
    VariableSet variables;
    for (; patterns != 0; patterns &= patterns - 1) variables |= relations_[std::countr_zero(patterns)].variables;
    return variables;
  }

  RelationSet component(RelationSet patterns, const VariableSet& cut) const {
    for (RelationSet before = 0; before != patterns;) {
      before = patterns;
      const VariableSet links = variables_of(patterns) - cut;
      for (size_t i = 0; i < relations_.size(); ++i)
        patterns |= relations_[i].variables.meets(links) ? RelationSet{1} << i : 0;
    }
    return patterns;
  }

  bool belongs_to(const Expr& filter, const VariableSet& variables) const {
    const VariableSet read = mentioned_variables(filter) & all_variables_;
    return !read.empty() && variables.includes(read) && !std::holds_alternative<expr::NodeGuard>(filter.form);
  }

  std::optional<Branch> branch_of(RelationSet patterns) const {
    if ((patterns & fixed_) != 0 || (patterns == all() && form_->parts.empty())) return std::nullopt;
    Branch branch{patterns, variables_of(patterns)};
    VariableSet read = read_above_ | variables_of(all() & ~patterns);
    for (const Expr& filter : form_->filters) {
      if (!belongs_to(filter, branch.variables)) read |= mentioned_variables(filter);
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
    logical::Conjunction inner;
    logical::Conjunction outer{.parts = form_->parts};
    const auto side_of = [&](size_t pattern) -> auto& { return (branch.patterns >> pattern & 1) != 0 ? inner : outer; };
    for (size_t i = 0; i < form_->triples.size(); ++i) side_of(i).triples.push_back(form_->triples[i]);
    for (size_t i = 0; i < form_->closures.size(); ++i)
      side_of(form_->triples.size() + i).closures.push_back(form_->closures[i]);
    for (const Expr& filter : form_->filters)
      (belongs_to(filter, branch.variables) ? inner : outer).filters.push_back(filter);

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
  std::vector<Relation> relations_;  ///< The triples, and then the closures.
  RelationSet fixed_ = 0;            ///< Those that cannot be in a branch.
  VariableSet all_variables_;
  VariableSet read_above_;
  VariableSet arguments_;
};

}  // namespace

std::optional<logical::Group> aggregate_early(const logical::Group& group, SearchContext& context) {
  return GroupSplitter(group, context).split();
}

}  // namespace asterism
