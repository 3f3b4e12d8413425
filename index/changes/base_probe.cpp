#include "index/changes/base_probe.h"

namespace asterism {
namespace {

struct RowSpan {
  uint64_t begin = 0;
  uint64_t end = 0;
};

RowSpan rows_of_key(const Runs& runs, TermId key) {
  const std::optional<uint64_t> number = runs.directory.find(static_cast<uint64_t>(key));
  return number ? RowSpan{runs.offsets[*number], runs.offsets[*number + 1]} : RowSpan{};
}

bool has_quad(const Runs& pso, const Quad& quad) {
  RowSpan rows = rows_of_key(pso, quad.subject);
  const auto narrow = [&](const PackedArray& column, TermId id) {
    rows.begin = column.lower_bound(rows.begin, rows.end, static_cast<uint64_t>(id));
    rows.end = column.lower_bound(rows.begin, rows.end, static_cast<uint64_t>(id) + 1);
  };
  narrow(pso.columns[0], quad.object);
  narrow(pso.columns[1], quad.graph);
  return rows.begin != rows.end;
}

uint64_t count_stored_uses(const Store& base, const Shard& shard, BaseQuestions::Uses question) {
  const auto [term, role] = question.use;
  uint64_t count = 0;
  const auto add_rows_in = [&, term = term, role = role](Permutation permutation) {
    constexpr size_t graph_column = 2;
    const Runs runs = shard.runs(permutation);
    const RowSpan rows = rows_of_key(runs, term);
    if (role != TermUse::Role::default_graph_node || base.named_graphs().empty()) {
      count += rows.end - rows.begin;
      return;
    }
    for (uint64_t row = rows.begin; row < rows.end && count < question.enough; ++row)
      count += runs.at(graph_column, row) == 0 ? 1 : 0;
  };
  if (role == TermUse::Role::graph) {
    add_rows_in(Permutation::gspo);
  } else {
    add_rows_in(Permutation::spo);
    add_rows_in(Permutation::ops);
  }
  return count;
}

}  // namespace

BaseAnswers probe_base(const Store& base, const BaseQuestions& questions,
                       const std::function<bool(uint32_t)>& is_here) {
  const uint8_t* const owners = base.dictionary().view().owners;
  const auto is_owner = [&](uint32_t shard, TermId term) {
    return owners == nullptr || owners[static_cast<uint64_t>(term)] == shard;
  };
  BaseAnswers answers(questions.quads.size() + questions.uses.size());
  for (uint32_t number = 0; number < base.shard_count(); ++number) {
    if (!is_here(number)) continue;
    const Shard& shard = base.shard(ShardId{number});
    auto answer = answers.begin();
    TermId opened = TermId::none;
    Runs pso;
    for (const Quad& quad : questions.quads) {
      uint64_t& count = *answer++;
      if (!is_owner(number, quad.subject)) continue;
      if (std::exchange(opened, quad.property) != quad.property) pso = shard.runs(Permutation::pso, quad.property);
      count = has_quad(pso, quad) ? 1 : 0;
    }
    for (const BaseQuestions::Uses& question : questions.uses) {
      uint64_t& count = *answer++;
      // A graph's triples are on the shards of their subjects.
      if (question.use.role == TermUse::Role::graph || is_owner(number, question.use.term))
        count += count_stored_uses(base, shard, question);
    }
  }
  return answers;
}

}  // namespace asterism
