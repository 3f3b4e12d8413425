#include "codegen/expressions/numbers.h"

#include <bit>

namespace asterism::codegen {
namespace {

using NumberKind = SmallNumber::Kind;
constexpr uint64_t million = 1000000;

std::pair<NumberRegs, NumberRegs> both_numbers(PipelineBuilder& pipeline, const OperandRegs& left,
                                               const OperandRegs& right, const Label& other) {
  const NumberRegs first = number_of(pipeline, left);
  other.jump_if(first.has_kind(NumberKind::none));
  const NumberRegs second = number_of(pipeline, right);
  other.jump_if(second.has_kind(NumberKind::none));
  return {first, second};
}

Reg promoted_to_double(const NumberRegs& number, const Label& other) {
  // The quotient of two exact doubles is rounded correctly.
  constexpr uint64_t exact_limit = uint64_t{1} << 53;
  const Reg is_decimal = number.has_kind(NumberKind::millionths);
  other.jump_if(is_decimal & (number.bits + exact_limit > 2 * exact_limit));
  const Reg converted = signed_to_double(number.bits);
  const Reg quotient = compute_doubles(Arithmetic::divide, converted, std::bit_cast<uint64_t>(double{million}));
  return select(number.has_kind(NumberKind::floating), number.bits, select(is_decimal, quotient, converted));
}

Reg in_millionths(const NumberRegs& number, const Label& other) {
  const Checked scaled = checked(Arithmetic::multiply, number.bits,
                                 select(number.has_kind(NumberKind::integer), million, 1), Signedness::is_signed);
  other.jump_if(scaled.overflowed);
  return scaled.result;
}

Arithmetic arithmetic_of(Function function) {
  switch (function) {
    case Function::add: return Arithmetic::add;
    case Function::subtract: return Arithmetic::subtract;
    case Function::multiply: return Arithmetic::multiply;
    default: return Arithmetic::divide;
  }
}

}  // namespace

void compare_numbers(PipelineBuilder& pipeline, Comparison comparison, const OperandRegs& left,
                     const OperandRegs& right, const Label& decided, const Label& other) {
  const Label floating(pipeline.emit(), "compare.doubles");
  const Label alike(pipeline.emit(), "compare.exactly");
  const auto [first, second] = both_numbers(pipeline, left, right, other);
  floating.jump_if(first.has_kind(NumberKind::floating) | second.has_kind(NumberKind::floating));
  alike.jump_if(equal(first.kind, second.kind), {first.bits, second.bits});
  const std::vector<Reg> exact = alike.fall_in({in_millionths(first, other), in_millionths(second, other)});
  decided.jump({widen(compare(comparison, exact[0], exact[1], Signedness::is_signed))});
  if (floating.enter_if_used()) {
    const Reg promoted = promoted_to_double(first, other);
    decided.jump({widen(compare_doubles(comparison, promoted, promoted_to_double(second, other)))});
  }
}

OperandRegs compute(PipelineBuilder& pipeline, Function function, const OperandRegs& left, const OperandRegs& right) {
  const Arithmetic operation = arithmetic_of(function);
  const Label floating(pipeline.emit(), "compute.doubles");
  const Label other(pipeline.emit(), "compute.other");
  const Label done(pipeline.emit(), "computed");
  const auto [first, second] = both_numbers(pipeline, left, right, other);
  floating.jump_if(first.has_kind(NumberKind::floating) | second.has_kind(NumberKind::floating));
  if (operation != Arithmetic::divide) {
    other.jump_unless(first.has_kind(NumberKind::integer) & second.has_kind(NumberKind::integer));
    const Checked exact = checked(operation, first.bits, second.bits, Signedness::is_signed);
    done.jump_unless(exact.overflowed, {OperandRegs::code(OperandKind::integer), exact.result});
  }
  other.jump();
  if (floating.enter_if_used()) {
    const Reg promoted = promoted_to_double(first, other);
    const Reg result = compute_doubles(operation, promoted, promoted_to_double(second, other));
    done.jump({OperandRegs::code(OperandKind::floating), result});
  }
  other.enter();
  const OperandRegs called = call_function(pipeline, {function}, {left, right});
  const std::vector<Reg> result = done.fall_in({called.kind, called.bits});
  return {result[0], result[1]};
}

}  // namespace asterism::codegen
