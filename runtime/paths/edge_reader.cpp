#include "runtime/paths/edge_reader.h"

namespace asterism::paths {

EdgeReader::EdgeReader(const PathSearchSpec& spec, const Store& store, ShardId shard, const EdgeList* list,
                       TermTable& terms)
    : scope_(spec.scope),
      store_(store),
      shard_(spec.in_replica ? replica_shard : shard),
      list_(list),
      tests_graphs_(scope_.graphs || scope_.separately) {
  for (const std::string& iri : spec.automaton.properties) properties_.push_back(terms.intern({TermKind::iri, iri}));
  sorted_properties_ = properties_;
  std::ranges::sort(sorted_properties_);
}

const EdgeReader::Step& EdgeReader::step_for(PathDfa::Letter letter) {
  const auto [entry, is_new] = steps_.try_emplace(letter, Step{letter.direction});
  Step& step = entry->second;
  if (!is_new) return step;
  if (letter.property < properties_.size()) step.property = properties_[letter.property];
  if (list_ != nullptr) return step;
  const bool is_forward = letter.direction == Direction::forward;
  if (step.property == unbound) {
    step.layers = store_.layers({shard_, is_forward ? Permutation::spo : Permutation::ops});
  } else if (is_stored(step.property)) {
    step.layers = store_.layers({shard_, is_forward ? Permutation::pso : Permutation::pos, TermId{step.property}});
  }
  return step;
}

uint64_t EdgeReader::rows_of(const Step& step, Value graph, Value node) const {
  if (list_ != nullptr) return list_->from(graph, node, step.property, step.direction).size();
  const Rows rows = find(step, node);
  return rows.end - rows.begin;
}

}  // namespace asterism::paths
