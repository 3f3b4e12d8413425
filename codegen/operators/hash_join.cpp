#include "codegen/expressions/evaluator.h"
#include "codegen/operators/channels.h"
#include "codegen/operators/join_kinds.h"
#include "codegen/operators/table_keys.h"

namespace asterism::codegen {
namespace {

/// A row of the table is the variables of the payload, then its weight if it has one, then a value key's word.
class HashJoinTranslator {
 public:
  HashJoinTranslator(const op::HashJoin& join, const Step& step)
      : join_(join),
        step_(step),
        probe_(step.input()),
        build_(*step.plan.inputs[1]),
        keys_(join),
        compared_((probe_.variables & build_.variables) - join.keys) {
    const Demand passed = join.kind == JoinKind::mark ? Demand{{}, Multiplicity::set} : step.demand;
    const Demand read = join.condition ? demand_for(*join.condition, passed) : passed;
    const VariableSet wanted = (read.variables & build_.variables) | compared_ | keys_.of_table();
    payload_ = (join.direct ? wanted - join.keys : wanted).list();
    // Weights are worth a word only where the optimizer expects them.
    weighted_ = read.multiplicity == Multiplicity::weighted && build_.weight > 1;
    const bool as_read = weighted_ || read.multiplicity == Multiplicity::set;
    build_demand_ = {wanted, as_read ? read.multiplicity : Multiplicity::each};
    probe_demand_ =
        (join.condition ? demand_for(*join.condition, step.demand) : step.demand).plus(keys_.of_probe() | compared_);
  }

  void translate() {
    const ChannelIndex channel = build_table();
    step_.produce_input(probe_demand_, [&](const Row& row) {
      join_row(step_, join_.kind, join_.mark, row, [&](const Consumer& matched) {
        keys_.for_each_candidate(step_.pipeline, channel, row, probe_, [&](const TableKeys::Candidates& found) {
          only_counts() ? count(found.rows, row, matched) : visit(found, row, matched);
        });
      });
    });
  }

 private:
  size_t weight_word() const { return payload_.size(); }
  size_t value_word() const { return weight_word() + (weighted_ ? 1 : 0); }
  size_t row_words() const { return value_word() + (join_.value_key ? 1 : 0); }
  bool only_counts() const {
    return row_words() == 0 && !join_.condition && (join_.kind == JoinKind::mark || step_.demand.counts_suffice());
  }

  /// The hash of a computed term differs from rank to rank, so rows with such keys are hashed after they are shipped.
  ChannelIndex build_table() const {
    const Inlet inlet(step_, build_, keys_.collection(payload_), !build_.computed.meets(keys_.hashed_variables()));
    inlet.mark_computed(payload_, 1);
    inlet.feed_words(build_demand_, 1 + row_words(),
                     [&](PipelineBuilder& pipeline, const Row& row, const Inlet::Write& write) {
                       keys_.for_each_key(pipeline, row, [&](const TableKeys::Key& key) {
                         std::vector<Reg> words{key.place};
                         for (const Variable variable : payload_) words.push_back(row.or_unbound(variable));
                         if (weighted_) words.push_back(row.weight);
                         if (key.value_word) words.push_back(*key.value_word);
                         write(words);
                       });
                     });
    return inlet.index();
  }

  void count(RowRange rows, const Row& row, const Consumer& matched) const {
    const Label absent(step_.pipeline.emit(), "probe.none");
    if (!join_.direct) absent.jump_if(equal(rows.begin, rows.end));
    const Multiplicity multiplicity = join_.kind == JoinKind::mark ? Multiplicity::set : step_.demand.multiplicity;
    step_.pipeline.pass_counted(row, rows.end - rows.begin, multiplicity, matched);
    absent.fall_in();
  }

  void visit(const TableKeys::Candidates& found, const Row& row, const Consumer& matched) const {
    PipelineBuilder& pipeline = step_.pipeline;
    pipeline.for_range("probe", found.rows.begin, found.rows.end, [&](Reg index) {
      const Label next(pipeline.emit(), "probe.next");
      const Reg words = found.first_row.advanced(index * row_words(), sizeof(Value));
      // A row may be in the table twice, and only one of its copies must match.
      if (found.value_word) next.jump_if(differ(words.element(value_word(), sizeof(Value)), *found.value_word));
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
            pipeline.count_rows(Arithmetic::multiply, row.weight, words.element(weight_word(), sizeof(Value)));
      matched(joined);
      next.fall_in();
    });
  }

  const op::HashJoin& join_;
  const Step& step_;
  const Plan& probe_;
  const Plan& build_;
  const TableKeys keys_;
  const VariableSet compared_;  ///< Shared, but perhaps unbound on one side.
  std::vector<Variable> payload_;
  bool weighted_ = false;
  Demand build_demand_;
  Demand probe_demand_;
};

}  // namespace

void translate(const op::HashJoin& join, const Step& step) { HashJoinTranslator(join, step).translate(); }

}  // namespace asterism::codegen
