#include "codegen/expressions/memo.h"

#include <algorithm>

#include "codegen/access/term_tests.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

/// Whether generated code computes the function itself, for the operands that it mostly gets.
bool is_computed_inline(Function function) {
  using F = Function;
  // clang-format off
  switch (function) {
    case F::logical_or: case F::logical_and: case F::logical_not: case F::bound: case F::conditional: case F::coalesce:
    case F::in: case F::not_in: case F::equal: case F::not_equal: case F::less: case F::less_equal: case F::greater:
    case F::greater_equal: case F::add: case F::subtract: case F::multiply: case F::same_term: case F::is_iri:
    case F::is_blank: case F::is_literal: case F::is_numeric:
      return true;
    default: return false;
  }
  // clang-format on
}

bool reads_only_annotation(Function function) {
  using F = Function;
  return function == F::lang || function == F::datatype || function == F::bound || function == F::is_iri ||
         function == F::is_blank || function == F::is_literal || function == F::is_numeric;
}

/// What a walk over an expression has met so far.
struct ExpressionSurvey {
  std::optional<Variable> variable;
  bool reads_whole_term = false;
  bool calls_runtime = false;

  /// False if it meets a second variable, or anything but variables, constants and calls.
  bool visit(const Expr& expression, bool is_annotation_enough) {
    if (const auto* found = std::get_if<Variable>(&expression.form)) {
      reads_whole_term = reads_whole_term || !is_annotation_enough;
      return std::exchange(variable, *found).value_or(*found) == *found;
    }
    const auto* call = std::get_if<expr::Call>(&expression.form);
    if (call == nullptr) return std::holds_alternative<Constant>(expression.form);
    calls_runtime = calls_runtime || !is_computed_inline(call->function);
    return std::ranges::all_of(
        call->arguments, [&](const Expr& argument) { return visit(argument, reads_only_annotation(call->function)); });
  }
};

Reg annotation_key_of(PipelineBuilder& pipeline, const OperandRegs& term) {
  const Label known(pipeline.emit(), "annotation");
  const Reg codes = pipeline.bind_pointer(bind::AnnotationCodes{}, "annotation_codes");
  constexpr size_t code_bytes = sizeof(storage::LiteralIndex::AnnotationCode);
  // Unbound never gets a code, so it stands in for the values that are no ordered ids.
  const Reg id =
      select(term.is_id ? is_late(pipeline, term.bits) : term.bits >= first_late_id(pipeline), unbound, term.bits);
  const Reg code = load_shared(codes.advanced(id, code_bytes), code_bytes);
  known.jump_if(differ(code, 0), {code | MemoSlots::annotation_tag});
  return known.fall_in({pipeline.emit().call(entry::annotation_key, {pipeline.terms(), term.bits})}).front();
}

void remember_result(PipelineBuilder& pipeline, OperandRegs::Remembered place, Reg entry, const OperandRegs& result) {
  using Entry = MemoSlots::Entry;
  entry.store_at(offsetof(Entry, key), place.key);
  entry.store_at(offsetof(Entry, result) + offsetof(Operand, kind), result.kind);
  entry.store_at(offsetof(Entry, result) + offsetof(Operand, bits), result.bits);
  const Reg sample_hash = place.key * MemoSlots::sample_multiplier;
  const Reg is_sampled = equal(sample_hash & place.memo.word_at(offsetof(MemoSlots, call_mask)), 0);
  when(is_sampled | result.has_kind(OperandKind::temporary), "memo.stored",
       [&] { pipeline.emit().call(entry::remember, {place.memo, place.key, result.kind, result.bits}); });
}

}  // namespace

std::optional<MemoKey> memo_key_of(const Expr& expression) {
  ExpressionSurvey survey;
  if (!survey.visit(expression, false) || !survey.variable || !survey.calls_runtime || !is_deterministic(expression)) {
    return std::nullopt;
  }
  return MemoKey{.variable = *survey.variable, .is_annotation = !survey.reads_whole_term};
}

OperandRegs recall_or_compute(PipelineBuilder& pipeline, MemoKey key, const OperandRegs& term,
                              const std::function<OperandRegs()>& compute) {
  using Entry = MemoSlots::Entry;
  const Reg memo = pipeline.bind_pointer(bind::Memo{}, "memo");
  const Reg word = key.is_annotation ? annotation_key_of(pipeline, term) : term.bits;
  const Reg hash = word * MemoSlots::multiplier;
  const Reg slot = hash >> memo.word_at(offsetof(MemoSlots, shift));
  const Reg entry = memo.pointer_at(offsetof(MemoSlots, entries)).advanced(slot, sizeof(Entry)).named("memo.entry");
  const Reg kind = entry.word_at(offsetof(Entry, result) + offsetof(Operand, kind));
  const Reg bits = entry.word_at(offsetof(Entry, result) + offsetof(Operand, bits));
  const Label known(pipeline.emit(), "remembered");
  known.jump_if(equal(entry.word_at(offsetof(Entry, key)), word), {kind, bits});

  const OperandRegs computed = compute();
  remember_result(pipeline, {memo, word}, entry, computed);
  const std::vector<Reg> result = known.fall_in({computed.kind, computed.bits});
  return {.kind = result[0], .bits = result[1], .remembered = OperandRegs::Remembered{memo, word}};
}

}  // namespace asterism::codegen
