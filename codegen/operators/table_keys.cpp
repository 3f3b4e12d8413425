#include "codegen/operators/table_keys.h"

#include "codegen/expressions/evaluator.h"
#include "runtime/program/row_entry_points.h"

namespace asterism::codegen {

VariableSet TableKeys::hashed_variables() const {
  if (join_.loose_key) return {*join_.loose_key};
  return join_.value_key ? join_.keys | VariableSet{join_.value_key->of_table} : join_.keys;
}

VariableSet TableKeys::of_table() const {
  return join_.band ? hashed_variables() | VariableSet{join_.band->key} : hashed_variables();
}

VariableSet TableKeys::of_probe() const { return probed_variables(join_); }

Collection TableKeys::collection(const std::vector<Variable>& payload) const {
  if (!join_.band) return collect::Table{is_hashed()};
  return collect::SortedTable{
      static_cast<uint32_t>(1 + (std::ranges::find(payload, join_.band->key) - payload.begin()))};
}

Reg TableKeys::place_of(Emitter& emit, const Row& row, std::optional<Reg> value_word) const {
  if (join_.direct) return row.or_unbound(keys_.front());
  if (join_.loose_key) {
    // Unbound values all go under 0, and the top bit keeps every other away from there.
    const Reg value = row.or_unbound(*join_.loose_key);
    return select(equal(value, 0), 0, hash_of(emit, {value}) | uint64_t{1} << 63);
  }
  std::vector<Reg> values;
  values.reserve(keys_.size() + 1);
  for (const Variable key : keys_) values.push_back(row.or_unbound(key));
  if (value_word) values.push_back(*value_word);
  return hash_of(emit, values);
}

void TableKeys::for_each_value_key(PipelineBuilder& pipeline, const Row& row, bool probes,
                                   const std::function<void(const Key&)>& visit) const {
  Emitter& emit = pipeline.emit();
  const Reg words = emit.scratch(most_equality_words, "value.words");
  const Reg value = row[probes ? join_.value_key->of_probe : join_.value_key->of_table];
  const Reg count = emit.call(entry::equality_words, {pipeline.terms(), value, probes ? 1U : 0U, words});
  pipeline.for_range("value.keys", emit.word(0), count, [&](Reg index) {
    const Reg word = words.element(index, sizeof(uint64_t));
    // Doubles differ mostly in their high bits, which a multiplication alone would not spread.
    visit({place_of(emit, row, word ^ word >> 32), word});
  });
}

void TableKeys::for_each_key(PipelineBuilder& pipeline, const Row& row,
                             const std::function<void(const Key&)>& visit) const {
  join_.value_key ? for_each_value_key(pipeline, row, false, visit) : visit({place_of(pipeline.emit(), row)});
}

/// A bound key meets its bucket and the rows without a key. An unbound one meets all rows.
void TableKeys::probe_loosely(PipelineBuilder& pipeline, const JoinTable& table, const Row& row,
                              const std::function<void(RowRange)>& visit) const {
  const Reg key = place_of(pipeline.emit(), row);
  pipeline.for_range("probe.parts", pipeline.word(0), select(equal(key, 0), 1, 2), [&](Reg part) {
    const Label chosen(pipeline.emit(), "probe.part");
    const Label absent(pipeline.emit(), "probe.end");
    const Reg unkeyed_end = select(equal(key, 0), table.all_rows().end, table.zero_rows().end);
    chosen.jump_if(equal(part, 0), {0, unkeyed_end});
    const RowRange bucket = table.with_hash(key, absent);
    const std::vector<Reg> rows = chosen.fall_in({bucket.begin, bucket.end});
    visit({rows[0], rows[1]});
    absent.fall_in();
  });
}

TableKeys::Candidates TableKeys::find_band(PipelineBuilder& pipeline, ChannelIndex table, const Row& row,
                                           const Properties& known) const {
  Emitter& emit = pipeline.emit();
  const Reg probe = emit.scratch(sizeof(BandProbe) / sizeof(uint64_t), "band");
  const auto store_operand = [&](size_t place, const std::optional<Expr>& value) {
    const OperandRegs operand = value ? Evaluator(pipeline, row, known).operand(*value)
                                      : OperandRegs{emit.word(OperandRegs::code(OperandKind::integer)), emit.word(0)};
    probe.store_at(place + offsetof(Operand, kind), operand.kind);
    probe.store_at(place + offsetof(Operand, bits), operand.bits);
  };
  const auto store_limit = [&](size_t place, const std::optional<op::Band::Limit>& limit) {
    probe.store_at(place + offsetof(BandProbe::Limit, is_set), limit ? 1 : 0);
    if (!limit) return;
    store_operand(place + offsetof(BandProbe::Limit, value), limit->value);
    store_operand(place + offsetof(BandProbe::Limit, offset), limit->offset);
  };
  probe.store_at(offsetof(BandProbe, group), place_of(emit, row));
  store_limit(offsetof(BandProbe, low), join_.band->low);
  store_limit(offsetof(BandProbe, high), join_.band->high);

  const Reg view = pipeline.bind_pointer(bind::Table{table}, "table");
  emit.call(entry::find_band, {view, probe});
  return {{probe.word_at(offsetof(BandProbe, begin)), probe.word_at(offsetof(BandProbe, end))},
          emit.hoisted([&] { return view.pointer_at(offsetof(SortedTableView, rows)).named("table.rows"); })};
}

void TableKeys::for_each_candidate(PipelineBuilder& pipeline, ChannelIndex channel, const Row& row,
                                   const Properties& known, const std::function<void(const Candidates&)>& visit) const {
  if (join_.band) return visit(find_band(pipeline, channel, row, known));
  const JoinTable table = pipeline.emit().hoisted([&] { return JoinTable(pipeline, channel); });
  const Reg first_row = table.row(pipeline.word(0), 1);
  if (join_.loose_key) return probe_loosely(pipeline, table, row, [&](RowRange rows) { visit({rows, first_row}); });

  const auto probe = [&](const Key& key) {
    const Label absent(pipeline.emit(), "probe.end");
    const RowRange rows = join_.direct  ? table.with_key(key.place, absent)
                          : is_hashed() ? table.with_hash(key.place, absent)
                                        : table.all_rows();
    visit({rows, first_row, key.value_word});
    absent.fall_in();
  };
  join_.value_key ? for_each_value_key(pipeline, row, true, probe) : probe({place_of(pipeline.emit(), row)});
}

}  // namespace asterism::codegen
