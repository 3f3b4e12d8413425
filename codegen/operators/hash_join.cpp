#include "codegen/access/join_table.h"
#include "codegen/expressions/evaluator.h"
#include "codegen/operators/channels.h"
#include "codegen/operators/join_kinds.h"

namespace asterism::codegen {
namespace {

class HashJoinTranslator {
 public:
  HashJoinTranslator(const op::HashJoin& join, const Step& step)
      : join_(join),
        step_(step),
        probe_(step.input()),
        build_(*step.plan.inputs[1]),
        keys_(join.keys.list()),
        compared_((probe_.variables & build_.variables) - join.keys) {
    const Demand passed = join.kind == JoinKind::mark ? Demand{{}, Multiplicity::set} : step.demand;
    const Demand read = join.condition ? demand_for(*join.condition, passed) : passed;
    const VariableSet wanted = (read.variables & build_.variables) | compared_;
    payload_ = (join.direct ? wanted - join.keys : wanted | join.keys).list();
    // Weights are worth a word only where the optimizer expects them.
    weighted_ = read.multiplicity == Multiplicity::weighted && build_.weight > 1;
    const bool as_read = weighted_ || read.multiplicity == Multiplicity::set;
    build_demand_ = {wanted | join.keys, as_read ? read.multiplicity : Multiplicity::each};
    probe_demand_ =
        (join.condition ? demand_for(*join.condition, step.demand) : step.demand).plus(join.keys | compared_);
  }

  void translate() {
    const ChannelIndex channel = build_table();
    step_.produce_input(probe_demand_, [&](const Row& row) {
      const JoinTable table = step_.pipeline.emit().hoisted([&] { return JoinTable(step_.pipeline, channel); });
      join_row(step_, join_.kind, join_.mark, row, [&](const Consumer& matched) { probe(table, row, matched); });
    });
  }

 private:
  /// Unbound values of a loose key all go under 0, where no other can land.
  Reg table_key(Emitter& emit, const Row& row) const {
    if (join_.direct) return row.or_unbound(keys_.front());
    if (join_.loose_key) {
      const Reg value = row.or_unbound(*join_.loose_key);
      return select(equal(value, 0), 0, hash_of(emit, {value}) | uint64_t{1} << 63);
    }
    std::vector<Reg> values;
    values.reserve(keys_.size());
    for (const Variable key : keys_) values.push_back(row.or_unbound(key));
    return hash_of(emit, values);
  }

  size_t row_words() const { return payload_.size() + (weighted_ ? 1 : 0); }
  bool is_hashed() const { return !join_.direct && (join_.loose_key || !keys_.empty()); }

  /// The hash of a computed term differs from rank to rank, so rows with such keys are hashed after they are shipped.
  ChannelIndex build_table() const {
    const VariableSet hashed = join_.loose_key ? VariableSet{*join_.loose_key} : join_.keys;
    const Inlet inlet(step_, build_, collect::Table{is_hashed()}, !build_.computed.meets(hashed));
    inlet.mark_computed(payload_, 1);
    inlet.feed_words(build_demand_, 1 + row_words(),
                     [&](PipelineBuilder& pipeline, const Row& row, const Inlet::Write& write) {
                       std::vector<Reg> words{table_key(pipeline.emit(), row)};
                       for (const Variable variable : payload_) words.push_back(row.or_unbound(variable));
                       if (weighted_) words.push_back(row.weight);
                       write(words);
                     });
    return inlet.index();
  }

  void probe(const JoinTable& table, const Row& row, const Consumer& matched) const {
    PipelineBuilder& pipeline = step_.pipeline;
    if (join_.loose_key) return probe_loosely(table, row, matched);
    const Label absent(pipeline.emit(), "probe.end");
    const Reg key = table_key(pipeline.emit(), row);
    const RowRange rows = join_.direct  ? table.with_key(key, absent)
                          : is_hashed() ? table.with_hash(key, absent)
                                        : table.all_rows();
    if (row_words() == 0 && !join_.condition && (join_.kind == JoinKind::mark || step_.demand.counts_suffice())) {
      if (!join_.direct) absent.jump_if(equal(rows.begin, rows.end));
      const Multiplicity multiplicity = join_.kind == JoinKind::mark ? Multiplicity::set : step_.demand.multiplicity;
      pipeline.pass_counted(row, rows.end - rows.begin, multiplicity, matched);
    } else {
      visit(table, rows, row, matched);
    }
    absent.fall_in();
  }

  /// A bound key meets its bucket and the rows without a key. An unbound one meets all rows.
  void probe_loosely(const JoinTable& table, const Row& row, const Consumer& matched) const {
    PipelineBuilder& pipeline = step_.pipeline;
    const Reg key = table_key(pipeline.emit(), row);
    pipeline.for_range("probe.parts", pipeline.word(0), select(equal(key, 0), 1, 2), [&](Reg part) {
      const Label chosen(pipeline.emit(), "probe.part");
      const Label absent(pipeline.emit(), "probe.end");
      const Reg unkeyed_end = select(equal(key, 0), table.all_rows().end, table.zero_rows().end);
      chosen.jump_if(equal(part, 0), {0, unkeyed_end});
      const RowRange bucket = table.with_hash(key, absent);
      const std::vector<Reg> rows = chosen.fall_in({bucket.begin, bucket.end});
      visit(table, {rows[0], rows[1]}, row, matched);
      absent.fall_in();
    });
  }

  void visit(const JoinTable& table, RowRange rows, const Row& row, const Consumer& matched) const {
    PipelineBuilder& pipeline = step_.pipeline;
    pipeline.for_range("probe", rows.begin, rows.end, [&](Reg index) {
      const Label next(pipeline.emit(), "probe.next");
      const Reg words = table.row(index, row_words());
      Row joined = row;
      for (size_t i = 0; i < payload_.size(); ++i) {
        const Variable variable = payload_[i];
        Reg value = words.element(i, sizeof(Value)).named(step_.program().name_of(variable));
        if (join_.keys.has(variable)) next.jump_if(differ(value, row.or_unbound(variable)));
        if (compared_.has(variable)) value = merge_values(row[variable], value, next);
        joined.cells[variable] = value;
      }
      if (join_.condition) {
        const Properties both{.certain = probe_.certain | build_.certain,
                              .computed = probe_.computed | build_.computed};
        Evaluator(pipeline, joined, both).require(*join_.condition, next);
      }
      if (weighted_)
        joined.weight =
            pipeline.count_rows(Arithmetic::multiply, row.weight, words.element(payload_.size(), sizeof(Value)));
      matched(joined);
      next.fall_in();
    });
  }

  const op::HashJoin& join_;
  const Step& step_;
  const Plan& probe_;
  const Plan& build_;
  const std::vector<Variable> keys_;
  const VariableSet compared_;  ///< Shared, but perhaps unbound on one side.
  std::vector<Variable> payload_;
  bool weighted_ = false;
  Demand build_demand_;
  Demand probe_demand_;
};

}  // namespace

void translate(const op::HashJoin& join, const Step& step) { HashJoinTranslator(join, step).translate(); }

}  // namespace asterism::codegen
