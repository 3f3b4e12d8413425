#include "codegen/operators/channels.h"

#include "codegen/expressions/operand.h"
#include "codegen/pipeline/row_writer.h"
#include "optimizer/explain/node_text.h"
#include "runtime/program/row_entry_points.h"

namespace asterism::codegen {
namespace {

/// Those of the demanded variables that the pipeline has operand cells for.
VariableSet passing_in(const PipelineBuilder& pipeline, const Demand& demand) {
  VariableSet passing;
  for (const Variable variable : demand.passing.list()) {
    if (pipeline.operand_cells.has(variable)) passing.add(variable);
  }
  return passing;
}

std::vector<Reg> words_of(PipelineBuilder& pipeline, const Row& row, const std::vector<Variable>& variables,
                          const VariableSet& passing) {
  const auto passed_on = [&](Variable variable) {
    const OperandRegs operand = operand_in(pipeline, row, variable);
    return pipeline.emit().call(entry::pass_on, {operand.kind, operand.bits});
  };
  std::vector<Reg> words;
  words.reserve(variables.size());
  for (const Variable variable : variables)
    words.push_back(passing.has(variable) ? passed_on(variable) : row.or_unbound(variable));
  return words;
}

/// Makes an operand cell of a word that may be a passing term.
Reg read_passing_cell(PipelineBuilder& pipeline, Variable variable, Reg word) {
  const OperandCells::Place place = pipeline.operand_cells.add(pipeline.emit(), variable);
  const Reg term = pipeline.emit().scratch(entry::passing_room / sizeof(uint64_t), "passing.term");
  pipeline.emit().call(entry::read_passing, {word, place.operand, term});
  return pipeline.word(place.mark);
}

void note_passing(Channel& channel, const std::vector<Variable>& variables, const VariableSet& passing) {
  for (uint32_t i = 0; i < variables.size(); ++i) {
    if (passing.has(variables[i])) channel.passing.push_back(i);
  }
}

void note_computed(Channel& channel, const Properties& rows, const std::vector<Variable>& variables, uint32_t first) {
  for (uint32_t i = 0; i < variables.size(); ++i) {
    if (rows.computed.has(variables[i])) channel.computed.push_back(first + i);
  }
}

}  // namespace

bool is_union(const Plan& plan) {
  if (std::holds_alternative<op::Project>(plan.op)) return is_union(*plan.inputs.front());
  return std::holds_alternative<op::Union>(plan.op);
}

void feed(ProgramBuilder& program, const Plan& plan, const Demand& demand, ChannelIndex channel, const Sink& sink) {
  if (is_union(plan)) {
    const Demand visible{demand.variables & plan.variables, demand.multiplicity, demand.passing};
    for (const PlanRef& part : plan.inputs) {
      feed(program, *part, visible, channel, [&](PipelineBuilder& pipeline, const Row& row) {
        pipeline.note_node(plan, row);
        sink(pipeline, row);
      });
    }
    return;
  }
  PipelineBuilder pipeline(program, channel);
  pipeline.description().serial = plan.sorted;
  produce(pipeline, plan, demand, [&](const Row& row) { sink(pipeline, row); });
  pipeline.finish();
}

Inlet::Inlet(const Step& step, const Plan& rows, Collection collection, bool may_ship) : step_(step), rows_(&rows) {
  const auto* exchange = std::get_if<op::Exchange>(&rows.op);
  if (!may_ship || exchange == nullptr || exchange->destination == Destination::same_shard) {
    open(route::Local{}, std::move(collection), step.plan);
    return;
  }
  exchange_ = &rows;
  rows_ = rows.inputs.front().get();
  open(*exchange, std::move(collection), rows);
}

Inlet::Inlet(const Step& step, Route route, Collection collection) : step_(step), rows_(&step.input()) {
  open(route, std::move(collection), step.plan);
}

Inlet::Inlet(const Step& step, op::Exchange exchange, Collection collection) : step_(step), rows_(&step.input()) {
  open(exchange, std::move(collection), step.plan);
}

void Inlet::open(op::Exchange exchange, Collection collection, const Plan& shipper) {
  Route route;
  switch (exchange.destination) {
    case Destination::same_shard: break;
    case Destination::every_shard: route = route::Broadcast{}; break;
    case Destination::first_shard: route = route::FirstShard{}; break;
    case Destination::owner: route = route::Owner{}; owner_ = exchange.variable;
  }
  open(route, std::move(collection), shipper);
}

void Inlet::open(Route route, Collection collection, const Plan& shipper) {
  ProgramBuilder& program = step_.program();
  const auto* search = std::get_if<collect::Search>(&collection);
  const bool may_ship = !std::holds_alternative<route::Local>(route) ||
                        (search != nullptr && !search->in_replica && program.store.shard_count() > 1);
  index_ = program.add_channel({.name = std::string(operator_name(step_.plan)),
                                .route = route,
                                .collection = std::move(collection),
                                .ordered = rows_->sorted});
  if (may_ship) program.result.sites[&shipper].channels.push_back(index_);
}

void Inlet::mark_computed(const std::vector<Variable>& variables, uint32_t first) const {
  note_computed(channel(), *rows_, variables, first);
}

void Inlet::feed_words(const Demand& demand, uint32_t width,
                       const std::function<void(PipelineBuilder&, const Row&, const Write&)>& code) const {
  channel().width = std::max(width, 1U);
  const Demand routed = owner_ ? demand.plus({*owner_}) : demand;
  feed(step_.program(), *rows_, routed, index_, [&](PipelineBuilder& pipeline, const Row& row) {
    if (exchange_ != nullptr) pipeline.note_node(*exchange_, row);
    if (owner_) {
      return code(pipeline, row, [&](const std::vector<Reg>& words) {
        write_to_owner(pipeline, words, row.or_unbound(*owner_), !rows_->computed.has(*owner_));
      });
    }
    if (!passing_in(pipeline, demand).empty())
      return code(pipeline, row, [&](const std::vector<Reg>& words) { write_with_passing_terms(pipeline, words); });
    const RowWriter writer(pipeline);
    code(pipeline, row, [&](const std::vector<Reg>& words) { writer.write(words); });
  });
}

Layout Inlet::feed_rows(Demand demand, const std::vector<ExtraWord>& extras) const {
  // Passing terms stay with their batch, so that must go to one shard as it is, and be read as it comes.
  const Channel& own = channel();
  const bool goes_whole = is_local() || std::holds_alternative<route::FirstShard>(own.route);
  const bool streams =
      std::holds_alternative<collect::Stream>(own.collection) || std::holds_alternative<collect::Slice>(own.collection);
  demand.passing = goes_whole && streams ? demand.passing & rows_->computed : VariableSet();
  Layout layout{index_, (demand.variables & rows_->variables).list()};
  for (const ExtraWord& extra : extras) layout.extras.push_back(extra.name);
  // The first branch of a union cannot know whether another will have weights.
  layout.weighted = demand.multiplicity == Multiplicity::weighted && is_union(*rows_);
  feed_words(demand, 1, [&](PipelineBuilder& pipeline, const Row& row, const Write& write) {
    layout.weighted |= !row.weight.is(1);
    const VariableSet passing = passing_in(pipeline, demand);
    layout.passing |= passing;
    std::vector<Reg> words = words_of(pipeline, row, layout.variables, passing);
    if (layout.weighted) words.push_back(row.weight);
    for (const ExtraWord& extra : extras)
      words.push_back(extra.value ? pipeline.value_of(*extra.value, row) : pipeline.word(0));
    layout.width = std::max<size_t>(1, words.size());
    write(words);
  });
  channel().width = layout.width;
  mark_computed(layout.variables, 0);
  note_passing(channel(), layout.variables, layout.passing);
  for (const ExtraWord& extra : extras) {
    if (!extra.value) continue;
    const auto* constant = std::get_if<Constant>(&*extra.value);
    const bool computed = constant != nullptr ? !step_.program().facts.is_stored(*constant)
                                              : rows_->computed.has(*variable_of(*extra.value));
    if (computed) channel().computed.push_back(layout.word_of(extra.name));
  }
  return layout;
}

void read_rows(const Step& step, const Layout& layout, const std::function<void(const Row&, Reg words)>& visit) {
  PipelineBuilder& pipeline = step.pipeline;
  const Reg rows = pipeline.emit().parameter(Emitter::Parameter::rows);
  pipeline.for_range("read", pipeline.morsel_begin(), pipeline.morsel_end(), [&](Reg index) {
    const Reg words = rows.advanced(index * layout.width, sizeof(Value));
    Row row = pipeline.empty_row();
    for (size_t i = 0; i < layout.variables.size(); ++i) {
      const Variable variable = layout.variables[i];
      const Reg word = words.element(i, sizeof(Value)).named(step.program().name_of(variable));
      row.cells[variable] = layout.passing.has(variable) ? read_passing_cell(pipeline, variable, word) : word;
    }
    if (layout.weighted) row.weight = words.element(layout.weight_word(), sizeof(Value)).named("weight");
    visit(row, words);
  });
}

void read_channel(const Step& step, const Layout& layout) {
  step.pipeline.description().input = layout.channel;
  read_rows(step, layout, [&](const Row& row, Reg /*words*/) { step.consumer(row); });
}

void send_result(ProgramBuilder& program, const Plan& root, const std::vector<Variable>& columns) {
  Channel result{"Result", std::max<uint32_t>(1, columns.size()), {}, route::Master{}, collect::Result{}, root.sorted};
  note_computed(result, root, columns, 0);
  const ChannelIndex channel = program.add_channel(std::move(result));
  const Demand demand{.variables = VariableSet(columns), .passing = VariableSet(columns) & root.computed};
  VariableSet all_passing;
  feed(program, root, demand, channel, [&](PipelineBuilder& pipeline, const Row& row) {
    const VariableSet passing = passing_in(pipeline, demand);
    all_passing |= passing;
    const std::vector<Reg> words = words_of(pipeline, row, columns, passing);
    passing.empty() ? RowWriter(pipeline).write(words) : write_with_passing_terms(pipeline, words);
  });
  note_passing(program.channel(channel), columns, all_passing);
}

}  // namespace asterism::codegen
