#include "codegen/expressions/operand.h"

#include "codegen/access/term_tests.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {

NumberRegs number_of(PipelineBuilder& pipeline, const OperandRegs& operand) {
  using Kind = SmallNumber::Kind;
  const auto code = [](Kind kind) { return static_cast<uint64_t>(kind); };
  if (operand.constant != nullptr) {
    const auto bits = [](const Store&, TermView term) { return small_number(term).bits; };
    return {pipeline.word(code(small_number(operand.constant->term->view()).kind)),
            pipeline.derive_word(*operand.constant, bits)};
  }
  const Label unstored(pipeline.emit(), "number.unstored");
  const Label known(pipeline.emit(), "number");
  unstored.jump_unless(is_in_class(pipeline, operand.value_or_unbound(), TermClass::numeric));
  const Reg index = operand.bits - class_start(pipeline, static_cast<size_t>(TermClass::numeric));
  known.jump({pipeline.dictionary_pointer(offsetof(DictionaryView, number_kinds)).element(index, 1),
              pipeline.dictionary_pointer(offsetof(DictionaryView, number_bits)).element(index, sizeof(uint64_t))});
  unstored.enter();
  if (!operand.is_id) {
    known.jump_if(operand.has_kind(OperandKind::integer), {code(Kind::integer), operand.bits});
    known.jump_if(operand.has_kind(OperandKind::floating), {code(Kind::floating), operand.bits});
    const Reg inlined = shift_right_signed(operand.bits << 1, 1);
    known.jump_if(operand.value_or_unbound() >= integer_tag, {code(Kind::integer), inlined});
  }
  const std::vector<Reg> number = known.fall_in({code(Kind::none), 0});
  return {number[0].named("number.kind"), number[1].named("number.bits")};
}

OperandRegs call_function(PipelineBuilder& pipeline, bind::Call site, const std::vector<OperandRegs>& arguments) {
  const std::string name(function_name(site.function));
  const Reg operands = pipeline.emit().scratch(2 * std::max<size_t>(1, arguments.size()), name + ".operands");
  for (size_t i = 0; i < arguments.size(); ++i) {
    operands.store_at(i * sizeof(Operand) + offsetof(Operand, kind), arguments[i].kind);
    operands.store_at(i * sizeof(Operand) + offsetof(Operand, bits), arguments[i].bits);
  }
  pipeline.emit().call(entry::call, {pipeline.bind_pointer(site, name), operands, arguments.size()});
  return {operands.word_at(offsetof(Operand, kind)), operands.word_at(offsetof(Operand, bits))};
}

Reg call_test(PipelineBuilder& pipeline, Function function, const std::vector<OperandRegs>& arguments) {
  const OperandRegs result = call_function(pipeline, {function}, arguments);
  return select(result.has_kind(OperandKind::boolean), result.bits, truth_error);
}

OperandRegs operand_in(PipelineBuilder& pipeline, const Row& row, Variable variable) {
  const Reg cell = row.or_unbound(variable);
  OperandRegs result = OperandRegs::of_value(cell);
  if (!pipeline.operand_cells.has(variable)) return result;
  for (const OperandCells::Place& place : pipeline.operand_cells.places_of(variable)) {
    const Reg is_here = equal(cell, place.mark);
    result.kind = select(is_here, place.operand.word_at(offsetof(Operand, kind)), result.kind);
    result.bits = select(is_here, place.operand.word_at(offsetof(Operand, bits)), result.bits);
  }
  return result;
}

Reg operand_cell(PipelineBuilder& pipeline, Variable variable, const OperandRegs& operand) {
  if (operand.is_value()) return operand.bits;
  const OperandCells::Place place = pipeline.operand_cells.add(pipeline.emit(), variable);
  place.operand.store_at(offsetof(Operand, kind), operand.kind);
  place.operand.store_at(offsetof(Operand, bits), operand.bits);
  return pipeline.word(place.mark);
}

Reg materialize(PipelineBuilder& pipeline, const OperandRegs& operand) {
  if (operand.is_value()) return operand.bits;
  Emitter& emit = pipeline.emit();
  if (!operand.remembered) return emit.call(entry::materialize, {pipeline.terms(), operand.kind, operand.bits});
  const Label known(emit, "materialized");
  known.jump_if(operand.has_kind(OperandKind::value), {operand.bits});
  return known.fall_in({emit.call(entry::materialize_remembered, {operand.remembered->memo, operand.remembered->key})})
      .front();
}

}  // namespace asterism::codegen
