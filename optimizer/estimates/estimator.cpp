#include "optimizer/estimates/estimator.h"

#include <algorithm>
#include <cmath>

#include "optimizer/facts/id_search.h"
#include "optimizer/logical/paths.h"

namespace asterism {
namespace {

double ratio(double part, double whole) { return whole > 0 ? part / whole : 0; }

}  // namespace

double Estimator::count(TermId subject, TermId property, TermId object) const {
  if (property != TermId::none && (subject == TermId::none) != (object == TermId::none)) {
    const auto key = static_cast<uint64_t>(subject == TermId::none ? object : subject);
    const ShardId owner = store_.has_copy(Copy::replicated, property) ? replica_shard : shard_of(store_, key);
    if (store_.has_shard(owner)) {
      const RunsLayer layers =
          store_.layers({owner, subject == TermId::none ? Permutation::pos : Permutation::pso, property});
      const Runs& runs = layers.runs_for(key);
      const auto found = runs.directory.find(key);
      return found ? static_cast<double>(runs.offsets[*found + 1] - runs.offsets[*found]) : 0;
    }
  }
  return store_.statistics().cardinality(subject, property, object);
}

double Estimator::graph_share(const GraphScope& scope, const TripleCounts& counts) const {
  const double default_share = ratio(counts.default_graph_triples, counts.triples);
  if (!scope.graphs) return scope.separately ? 1 - default_share : 1;
  if (indexed_graph(scope)) return default_share;
  return (1 - default_share) * ratio(scope.graphs->size(), store_.named_graphs().size());
}

TripleEstimate Estimator::estimate(const Box<TriplePattern>& pattern) {
  TripleEstimate estimate{pattern};
  std::array<TermId, 3> ids{};
  unsigned constants = 0;
  for (unsigned i = 0; i < 3; ++i) {
    if (const auto* constant = std::get_if<Constant>(&slot_at(*pattern, static_cast<Position>(i)))) {
      if (constant->id == TermId::none) return estimate;
      ids[i] = constant->id;
      constants |= 1U << i;
    }
  }
  const Statistics& statistics = store_.statistics();
  const TripleCounts& counts = estimate.counts =
      ids[1] != TermId::none ? statistics.counts(ids[1]) : statistics.totals();
  for (unsigned subset = 0; subset < 8; ++subset) {
    const auto id = [&](unsigned i) { return (subset >> i & 1) != 0 ? ids[i] : TermId::none; };
    estimate.with_constants[subset] =
        (subset & ~constants) != 0 ? estimate.with_constants[subset & constants] : count(id(0), id(1), id(2));
  }
  // With no rows all plans would cost the same, and the one chosen may be kept for an argument that has a few.
  for (double& triples : estimate.with_constants) triples = std::max(triples, constants == 0 ? 0.0 : 1.0);
  const double rows = estimate.rows = estimate.with_constants[7] * graph_share(pattern->graph.scope, counts);
  const std::array<uint64_t, 4> most{counts.subjects, statistics.property_count(), counts.objects,
                                     store_.named_graphs().size()};
  for (size_t i = 0; i < 4; ++i) estimate.distinct[i] = std::max(1.0, std::min<double>(rows, most[i]));
  const Variable* subject = variable_of(pattern->subject);
  if (const Variable* object = variable_of(pattern->object); subject && object && *subject == *object) {
    estimate.rows /= std::max(estimate.distinct[0], estimate.distinct[2]);
  }
  note_domain(pattern->subject, estimate.distinct[0], ratio(counts.triples, counts.largest_subject_share));
  note_domain(pattern->predicate, estimate.distinct[1], shards_);
  note_domain(pattern->object, estimate.distinct[2], ratio(counts.triples, counts.largest_object_share));
  note_link(pattern->subject, pattern->object, ratio(counts.cut, counts.triples));
  return estimate;
}

void Estimator::estimate_indexed(ClosureEstimate& estimate) const {
  const Closure::Index& index = *estimate.closure->index;
  const ReachFigures figures = *store_.statistics().reachability(index.property, index.graph);
  estimate.vertices = figures.vertices;
  estimate.edges = std::max<uint64_t>(
      1, is_path_index(index.property) ? figures.compound_edges : store_.statistics().counts(index.property).triples);
  estimate.pairs = std::max(1.0, std::sqrt(figures.forward.pairs * figures.backward.pairs));
  estimate.cyclic = figures.cyclic_vertices;
  estimate.cut_share =
      std::min(1.0, ratio(figures.cut_edges, estimate.edges) * std::log2(2 + estimate.pairs / estimate.edges));
  const double parts = store_.has_replicated_index(index.property) ? 1 : shards_;
  for (size_t i = 0; i < 2; ++i) {
    const DirectionFigures& walk = i == 0 ? figures.forward : figures.backward;
    estimate.walks[i] = {static_cast<double>(walk.sources), ratio(walk.source_ranges, walk.pairs),
                         ratio(walk.unlabelled, walk.components)};
    if (walk.unlabelled == 0 || !store_.has_index(ShardId{}, index.property)) continue;
    const ReachView view =
        store_.reachability(ShardId{}, index.property, index.graph, static_cast<Direction>(i)).compound;
    if (view.signatures == nullptr) continue;
    const double edges = static_cast<double>(view.edge_offsets[view.component_count]) * parts;
    estimate.walks[i].edges_per_step = ratio(edges, walk.unlabelled) * std::min(1.0, ratio(edges, walk.dag_edges));
  }
}

void Estimator::estimate_searched(ClosureEstimate& estimate) const {
  const Statistics& statistics = store_.statistics();
  double reach = 1;
  for (const PathLetter& letter : all_letters(estimate.closure->path, Direction::forward)) {
    TripleCounts counts = statistics.totals();
    std::optional<ReachFigures> figures;
    if (letter.property) {
      const auto id = store_.dictionary().find({TermKind::iri, *letter.property});
      if (!id) continue;
      counts = statistics.counts(*id);
      figures = statistics.reachability(*id, IndexedGraph::all_graphs);
      reach += figures ? ratio(figures->forward.pairs, figures->vertices) : 1;
    }
    const size_t along = letter.direction == Direction::forward ? 0 : 1;
    estimate.edges += counts.triples;
    estimate.walks[along].sources += counts.subjects;
    estimate.walks[1 - along].sources += counts.objects;
    const bool knows_boundaries = figures && figures->cut_edges != 0;
    estimate.walks[along].entries += knows_boundaries ? figures->in_boundaries : std::min(counts.cut, counts.objects);
    estimate.walks[1 - along].entries +=
        knows_boundaries ? figures->out_boundaries : std::min(counts.cut, counts.subjects);
  }
  estimate.vertices = std::min<double>(statistics.node_count(), estimate.walks[0].sources + estimate.walks[1].sources);
  for (WalkEstimate& walk : estimate.walks) walk.sources = std::min(walk.sources, estimate.vertices);
  const auto& repeat = std::get<algebra::Repeat>(estimate.closure->path.form);
  if (repeat.max) reach = std::min(reach, std::pow(1 + ratio(estimate.edges, estimate.vertices), *repeat.max));
  estimate.pairs = estimate.walks[0].sources * std::min(reach, estimate.vertices);
  estimate.cyclic = estimate.vertices / 10;
}

double Estimator::reach_of(const ClosureEstimate& estimate, const Constant& start, Direction direction) const {
  if (start.id == TermId::none) return 0;
  const double mean = ratio(estimate.pairs, estimate.walk(direction).sources);
  const auto& index = estimate.closure->index;
  // People name the terms that much hangs on, so a constant reaches more than the mean.
  if (!index) return std::max(mean, std::sqrt(estimate.vertices));
  const ShardId owner = shard_of(store_, static_cast<uint64_t>(start.id));
  if (!store_.has_index(owner, index->property)) return mean;
  const ReachView view = store_.reachability(owner, index->property, index->graph, direction).compound;
  const uint32_t component = view.component_of(static_cast<uint64_t>(start.id));
  if (component == no_component) return 0;
  double members = 0;
  for (const ComponentRange range : view.label(component)) members += view.members_in(range);
  if (members == 0) return mean;
  return (view.flags[component] & component_reaches_out) != 0 ? std::max(mean, members * shards_) : members - 1;
}

ClosureEstimate Estimator::estimate(const Box<Closure>& closure) {
  ClosureEstimate estimate{closure};
  closure->index ? estimate_indexed(estimate) : estimate_searched(estimate);
  const double self = closure->reflexive ? 1 : 0;
  const auto* subject = std::get_if<Constant>(&closure->subject);
  const auto* object = std::get_if<Constant>(&closure->object);
  if (subject != nullptr && object != nullptr) {
    estimate.rows = 1;
  } else if (subject != nullptr || object != nullptr) {
    estimate.rows = self + (subject != nullptr ? reach_of(estimate, *subject, Direction::forward)
                                               : reach_of(estimate, *object, Direction::backward));
    note_domain(subject != nullptr ? closure->object : closure->subject, estimate.rows, shards_);
  } else if (closure->variables().size() == (closure->graph.variable ? 2 : 1)) {
    estimate.rows = closure->reflexive ? estimate.vertices : estimate.cyclic;
  } else {
    estimate.rows = estimate.pairs + self * estimate.vertices;
    note_link(closure->subject, closure->object, estimate.cut_share);
    if (!closure->reflexive) {
      note_domain(closure->subject, estimate.walk(Direction::forward).sources, shards_);
      note_domain(closure->object, estimate.walk(Direction::backward).sources, shards_);
    }
  }
  return estimate;
}

void Estimator::note_domain(const Slot& slot, double values, double spread) {
  const Variable* variable = variable_of(slot);
  if (variable == nullptr) return;
  const Domain domain{values, std::max(1.0, std::min({spread, values, shards_}))};
  const auto [entry, added] = domains_.try_emplace(*variable, domain);
  if (values < entry->second.values) entry->second = domain;
}

void Estimator::note_link(const Slot& left, const Slot& right, double cut_share) {
  if (shards_ == 1 || variable_of(left) == nullptr || variable_of(right) == nullptr) return;
  links_[*variable_of(left)][*variable_of(right)] = cut_share;
  links_[*variable_of(right)][*variable_of(left)] = cut_share;
}

double Estimator::distinct(Variable variable, double rows) const {
  const auto found = domains_.find(variable);
  return std::max(1.0, found == domains_.end() ? rows : std::min(rows, found->second.values));
}

double Estimator::spread(Variable variable) const {
  const auto found = domains_.find(variable);
  return found == domains_.end() ? shards_ : found->second.spread;
}

double Estimator::moving_share(const VariableSet& from, Variable to) const {
  double share = 1 - 1 / shards_;
  const auto near = links_.find(to);
  if (near == links_.end()) return share;
  for (const auto& [neighbour, first_cut] : near->second) {
    if (from.has(neighbour)) share = std::min(share, first_cut);
    for (const auto& [next, second_cut] : links_.at(neighbour)) {
      if (from.has(next)) share = std::min(share, first_cut + second_cut);
    }
  }
  return share;
}

double selectivity(const Expr& condition) {
  const auto* form = std::get_if<expr::Call>(&condition.form);
  if (form == nullptr) return 1;
  double all = 1;
  double none = 1;
  for (const Expr& argument : form->arguments) {
    const double share = selectivity(argument);
    all *= share;
    none *= 1 - share;
  }
  switch (form->function) {
    case Function::logical_and: return all;
    case Function::logical_or: return 1 - none;
    case Function::logical_not: return std::max(0.1, none);
    case Function::not_equal:
    case Function::not_in: return 0.9;
    case Function::equal:
    case Function::same_term:
    case Function::in:
    case Function::regex:
    case Function::contains:
    case Function::strstarts:
    case Function::strends: return 0.1;
    default: return 0.4;
  }
}

double evaluation_cost(const Expr& expression) {
  const auto* form = std::get_if<expr::Call>(&expression.form);
  if (form == nullptr) return 0.5;
  const bool on_text = form->function > Function::is_numeric;
  double cost = !on_text ? 2 : form->function == Function::regex || form->function == Function::replace ? 250 : 70;
  for (const Expr& argument : form->arguments) cost += evaluation_cost(argument);
  return cost;
}

}  // namespace asterism
