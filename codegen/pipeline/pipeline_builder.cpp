#include "codegen/pipeline/pipeline_builder.h"

#include "optimizer/explain/node_text.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {

PipelineBuilder::PipelineBuilder(ProgramBuilder& program, ChannelIndex output)
    : program_(program),
      pipeline_{.output = output},
      emit_(program.module),
      exit_(emit_, "exit"),
      source_rows_(word(0)) {
  program.stop.check();
}

Reg PipelineBuilder::frame_slot(const Binding& binding) {
  pipeline_.bindings.push_back(binding);
  return emit_.parameter(Emitter::Parameter::frame).advanced(pipeline_.bindings.size() - 1, sizeof(uint64_t));
}

Reg PipelineBuilder::bind_word(const Binding& binding) {
  return emit_.hoisted([&] { return frame_slot(binding).word_at(0).named("constant"); });
}

Reg PipelineBuilder::bind_pointer(const Binding& binding, std::string_view name) {
  return emit_.hoisted([&] { return frame_slot(binding).pointer_at(0).named(name); });
}

Reg PipelineBuilder::constant(const Constant& constant) {
  return bind_word(bind::Constant{program_.add_constant(&constant)});
}

Reg PipelineBuilder::derive_words(std::string_view name, Derivation derive) {
  derived_.push_back({.binding = static_cast<uint32_t>(pipeline_.bindings.size()), .derive = std::move(derive)});
  return bind_pointer(bind::Constants{}, name);
}

Reg PipelineBuilder::derive_word(const Constant& constant,
                                 const std::function<uint64_t(const Store&, TermView)>& derive) {
  const Reg word = derive_words("derived", [=](const Store& store, const Arguments& arguments) {
    return std::vector{derive(store, value_in(arguments, constant).term->view())};
  });
  return emit_.hoisted([&] { return word.word_at(0).named("constant"); });
}

Reg PipelineBuilder::dictionary() {
  if (!dictionary_) dictionary_ = bind_pointer(bind::Dictionary{}, "dictionary");
  return *dictionary_;
}

Reg PipelineBuilder::terms() {
  if (!terms_) terms_ = bind_pointer(bind::Terms{}, "terms");
  return *terms_;
}

Reg PipelineBuilder::dictionary_word(size_t offset) {
  const auto [field, added] = dictionary_fields_.try_emplace(offset);
  if (added) field->second = emit_.hoisted([&] { return dictionary().word_at(offset); });
  return field->second;
}

Reg PipelineBuilder::dictionary_pointer(size_t offset) {
  const auto [field, added] = dictionary_fields_.try_emplace(offset);
  if (added) field->second = emit_.hoisted([&] { return dictionary().pointer_at(offset); });
  return field->second;
}

Reg PipelineBuilder::value_of(const Slot& slot, const Row& row) {
  const Variable* variable = variable_of(slot);
  return variable != nullptr ? row[*variable] : constant(std::get<Constant>(slot));
}

void PipelineBuilder::for_range(std::string_view name, Reg begin, Reg end, const std::function<void(Reg)>& body) {
  const Label loop(emit_, name);
  const Label done(emit_, std::string(name) + ".end");
  done.jump_if(begin >= end);
  loop.jump({begin});
  const Reg index = loop.enter_loop().front().named(std::string(name) + ".at");
  const size_t loops_before = ++loops_;
  body(index);
  if (loops_ != loops_before) {
    if (!halt_) halt_ = bind_pointer(bind::Halt{}, "halt");
    exit_.rarely_jump_if(differ(load_shared(*halt_, 1), 0));
  }
  const Reg next = index + 1;
  loop.jump_if(next < end, {next});
  done.fall_in();
}

Reg PipelineBuilder::count_rows(Arithmetic operation, Reg left, Reg right) {
  const Checked count = checked(operation, left, right, Signedness::is_unsigned);
  if (!count.overflowed.is(0)) rarely(count.overflowed, "overflow", [&] { emit_.call(entry::too_many_rows, {}); });
  return count.result;
}

void PipelineBuilder::pass_counted(Row row, Reg count, Multiplicity multiplicity, const Consumer& consumer) {
  if (multiplicity == Multiplicity::weighted) {
    row.weight = count_rows(Arithmetic::multiply, row.weight, count).named("weight");
  }
  consumer(row);
}

void PipelineBuilder::note_node(const Plan& node, const Row& row) {
  program_.stop.check();
  nodes_.push_back(&node);
  if (!program_.options.count_rows || std::holds_alternative<op::Outer>(node.op)) return;
  std::optional<uint32_t>& index = program_.result.sites[&node].counter;
  if (!index) index = program_.result.program.counters++;
  const Reg counter = bind_pointer(bind::Counter{*index}, "counter");
  const Local count = emit_.hoisted([&] { return Local(counter.word_at(0), "passed"); });
  count.set(count.get() + row.weight);
  at_exit([counter, count] { counter.store_at(0, count.get()); });
}

void PipelineBuilder::finish() {
  exit_.fall_in();
  for (const auto& code : exit_code_) code();
  std::vector<Pipeline>& pipelines = program_.result.program.pipelines;
  pipeline_.instructions = emit_.finish(pipelines.size(), source_rows_);
  for (DerivedWords& words : derived_) {
    words.pipeline = pipelines.size();
    program_.result.derived.push_back(std::move(words));
  }
  for (const Plan* node : nodes_) {
    program_.result.sites[node].pipeline = pipelines.size();
    const bool worth_naming =
        !std::holds_alternative<op::Project>(node->op) && !std::holds_alternative<op::Outer>(node->op);
    if (worth_naming) pipeline_.description.append(operator_name(*node)).append(" > ");
  }
  pipeline_.description += program_.channel(pipeline_.output).name;
  pipelines.push_back(std::move(pipeline_));
}

}  // namespace asterism::codegen
