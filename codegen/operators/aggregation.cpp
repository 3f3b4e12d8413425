#include "codegen/access/join_table.h"
#include "codegen/expressions/comparisons.h"
#include "codegen/expressions/evaluator.h"
#include "codegen/operators/channels.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

constexpr size_t state_words = sizeof(AggregateState) / sizeof(uint64_t);
constexpr size_t count_field = offsetof(AggregateState, count);
constexpr size_t small_field = offsetof(AggregateState, small);

bool ignores_repeats(const AggregateCall& call) {
  using enum AggregateFunction;
  return call.distinct || call.function == min || call.function == max || call.function == sample;
}

Demand demand_of(const op::Aggregate& aggregate) {
  const bool as_set = std::ranges::all_of(aggregate.aggregates, ignores_repeats);
  Demand demand{VariableSet(aggregate.keys), as_set ? Multiplicity::set : Multiplicity::weighted};
  for (const AggregateCall& call : aggregate.aggregates) {
    if (call.argument) demand = demand_for(*call.argument, demand);
  }
  return demand;
}

/// Emits the code that adds one row to its thread's groups.
class GroupUpdate {
 public:
  GroupUpdate(PipelineBuilder& pipeline, const op::Aggregate& aggregate, const Properties& input, const Row& row)
      : pipeline_(pipeline),
        aggregate_(aggregate),
        row_(row),
        evaluator_(pipeline, row, input),
        groups_(pipeline.bind_pointer(bind::Output{}, "groups")) {}

  void emit() {
    const Reg entry = aggregate_.keys.empty() ? pipeline_.emit().hoisted([&] { return entries(); }) : find_group();
    for (size_t i = 0; i < aggregate_.aggregates.size(); ++i) {
      const auto address = [&] {
        return entry.advanced(1 + aggregate_.keys.size() + i * state_words, sizeof(uint64_t));
      };
      update(i, aggregate_.keys.empty() ? pipeline_.emit().hoisted(address) : address());
    }
  }

 private:
  Reg entries() const { return groups_.pointer_at(offsetof(GroupSlots, entries)); }

  Reg find_group() {
    Emitter& emit = pipeline_.emit();
    std::vector<Reg> keys;
    keys.reserve(aggregate_.keys.size());
    for (const Variable key : aggregate_.keys) keys.push_back(row_.or_unbound(key));
    const Label found(emit, "group");
    const auto is_group = [&](Reg entry) {
      Reg same = emit.flag(true);
      for (size_t i = 0; i < keys.size(); ++i) same = same & equal(entry.element(1 + i, sizeof(Value)), keys[i]);
      return same;
    };
    // Rows often come group by group. Entries move only when one is added, which then becomes the last.
    const Local last = emit.hoisted([&] { return Local(entries(), "group.last"); });
    const Reg previous = last.get();
    found.jump_if(is_group(previous) & differ(previous.word_at(0), 0), {previous});

    const Reg hash = hash_of(emit, keys);
    const Label probe(emit, "group.probe");
    const Label absent(emit, "group.new");
    probe.jump({hash >> groups_.word_at(offsetof(GroupSlots, shift))});
    const Reg slot = probe.enter_loop().front().named("group.slot");
    const Reg tagged = groups_.pointer_at(offsetof(GroupSlots, slots)).element(slot, sizeof(uint64_t));
    absent.rarely_jump_if(equal(tagged, 0));
    const size_t stride = 1 + keys.size() + aggregate_.aggregates.size() * state_words;
    const Reg entry = entries().advanced(tagged & UINT32_MAX, stride * sizeof(uint64_t));
    found.jump_if(is_group(entry), {entry});
    const Reg next = slot + 1;
    probe.jump({next & groups_.word_at(offsetof(GroupSlots, mask))});

    absent.enter();
    const Reg values = emit.scratch(keys.size(), "group.keys");
    for (size_t i = 0; i < keys.size(); ++i) values.store_at(i * sizeof(Value), keys[i]);
    const Reg group =
        found.fall_in({emit.call(entry::add_group, {groups_, hash, values})}).front().named("group.entry");
    last.set(group);
    return group;
  }

  void update(size_t index, Reg state) {
    const AggregateCall& call = aggregate_.aggregates[index];
    if (!call.argument) return add_count(state, row_.weight);
    const OperandRegs operand = evaluator_.operand(*call.argument);
    const Label other(pipeline_.emit(), "aggregate.other");
    const Label done(pipeline_.emit(), "aggregate.end");
    (update_inline(call, state, operand, other) ? done : other).jump();
    if (other.enter_if_used()) {
      pipeline_.emit().call(entry::accumulate, {groups_, index, state, operand.kind, operand.bits, row_.weight});
      done.jump();
    }
    done.enter();
  }

  /// Returns whether it has emitted the update, which may still jump to `other` before it changes anything.
  bool update_inline(const AggregateCall& call, Reg state, const OperandRegs& operand, const Label& other) {
    using enum AggregateFunction;
    if (call.distinct || call.function == group_concat || call.phase == AggregatePhase::final) return false;
    if (call.function == count) {
      add_count(state, select(operand.is_error(), 0, row_.weight));
    } else if (call.function == sum || call.function == avg) {
      add_integer(state, operand, other);
    } else if (operand.is_id) {
      const Reg chosen = state.word_at(small_field);
      if (call.function != sample) require_sorted_ids(pipeline_, chosen, operand.bits, other);
      // Subtracting 1 wraps unbound (0) to the largest value, so MIN never picks it. SAMPLE may as well be MIN.
      const Reg before = chosen - 1;
      state.store_at(small_field,
                     call.function == max ? maximum(chosen, operand.bits) : minimum(before, operand.bits - 1) + 1);
    } else {
      return false;
    }
    return true;
  }

  void add_integer(Reg state, const OperandRegs& operand, const Label& other) {
    const NumberRegs number = number_of(pipeline_, operand);
    other.jump_unless(number.has_kind(SmallNumber::Kind::integer));
    other.jump_if(row_.weight > INT64_MAX);
    const Checked product = checked(Arithmetic::multiply, number.bits, row_.weight, Signedness::is_signed);
    other.jump_if(product.overflowed);
    const Checked total = checked(Arithmetic::add, state.word_at(small_field), product.result, Signedness::is_signed);
    other.jump_if(total.overflowed);
    state.store_at(small_field, total.result);
    state.store_at(count_field, added(state.word_at(count_field), row_.weight));
  }

  /// Rows that come one by one cannot fill 64 bits.
  Reg added(Reg total, Reg rows) {
    return row_.weight.is(1) ? total + rows : pipeline_.count_rows(Arithmetic::add, total, rows);
  }

  void add_count(Reg state, Reg rows) {
    if (!aggregate_.keys.empty()) return state.store_at(count_field, added(state.word_at(count_field), rows));
    const Local total = pipeline_.emit().hoisted([&] { return Local(state.word_at(count_field), "count"); });
    total.set(added(total.get(), rows));
    pipeline_.at_exit([state, total] { state.store_at(count_field, total.get()); });
  }

  PipelineBuilder& pipeline_;
  const op::Aggregate& aggregate_;
  const Row& row_;
  Evaluator evaluator_;
  Reg groups_;
};

}  // namespace

void translate(const op::Aggregate& aggregate, const Step& step) {
  collect::Groups spec{static_cast<uint32_t>(aggregate.keys.size())};
  Layout layout{.variables = aggregate.keys};
  for (const AggregateCall& call : aggregate.aggregates) {
    spec.aggregates.push_back({call.function, call.distinct, call.separator, call.phase});
    layout.variables.push_back(call.result);
  }
  const Inlet inlet(step, aggregate.merge_at, std::move(spec));
  if (auto* owner = std::get_if<route::Owner>(&inlet.channel().route)) {
    owner->key = layout.word_of(aggregate.merge_at.variable);
  }
  layout.channel = inlet.index();
  layout.width = inlet.channel().width = std::max<size_t>(1, layout.variables.size());
  feed(step.program(), step.input(), demand_of(aggregate), inlet.index(),
       [&](PipelineBuilder& pipeline, const Row& row) { GroupUpdate(pipeline, aggregate, step.input(), row).emit(); });
  read_channel(step, layout);
}

}  // namespace asterism::codegen
