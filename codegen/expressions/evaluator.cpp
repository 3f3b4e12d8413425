#include "codegen/expressions/evaluator.h"

#include "codegen/access/term_tests.h"
#include "codegen/expressions/comparisons.h"
#include "codegen/expressions/memo.h"
#include "codegen/expressions/numbers.h"
#include "frontend/overloaded.h"
#include "runtime/program/entry_points.h"

namespace asterism::codegen {
namespace {

/// Up to this many, comparing with each of a list's constants beats a loop.
constexpr size_t longest_unrolled_list = 6;

Reg negated(Reg truth) { return select(equal(truth, truth_error), truth_error, truth ^ 1); }

OperandRegs boolean_operand(Reg truth) {
  return {
      select(equal(truth, truth_error), OperandRegs::code(OperandKind::error), OperandRegs::code(OperandKind::boolean)),
      truth};
}

bool is_text_of_variable(const Expr& expression) {
  const auto* call = std::get_if<expr::Call>(&expression.form);
  return call != nullptr && call->function == Function::str &&
         std::holds_alternative<Variable>(call->arguments[0].form);
}

/// The arguments of an IN that means the same as `?x = a || ?x = b || ...`, or none.
std::vector<Expr> as_list(const std::vector<Expr>& alternatives) {
  std::vector<Expr> list;
  for (const Expr& alternative : alternatives) {
    const auto* call = std::get_if<expr::Call>(&alternative.form);
    if (call == nullptr || call->function != Function::equal) return {};
    const auto* variable = std::get_if<Variable>(&call->arguments[0].form);
    if (variable == nullptr || (!list.empty() && std::get<Variable>(list.front().form) != *variable)) return {};
    if (list.empty()) list.push_back(call->arguments[0]);
    list.push_back(call->arguments[1]);
  }
  return list;
}

}  // namespace

OperandRegs Evaluator::operand(const Expr& expression) {
  return once_for_each_term(expression, [&] { return compute_operand(expression); });
}

Reg Evaluator::truth(const Expr& expression) {
  const auto compute = [&] {
    return OperandRegs{pipeline_.word(OperandRegs::code(OperandKind::integer)), compute_truth(expression)};
  };
  return once_for_each_term(expression, compute).bits;
}

OperandRegs Evaluator::once_for_each_term(const Expr& expression, const std::function<OperandRegs()>& compute) {
  const std::optional<MemoKey> key = is_within_memo_ ? std::nullopt : memo_key_of(expression);
  // A memo knows terms by their Values.
  if (!key || pipeline_.operand_cells.has(key->variable)) return compute();
  is_within_memo_ = true;
  const OperandRegs result = recall_or_compute(pipeline_, *key, compute_operand(Expr{key->variable}), compute);
  is_within_memo_ = false;
  return result;
}

OperandRegs Evaluator::compute_operand(const Expr& expression) {
  return std::visit(
      Overloaded{
          [&](Variable variable) {
            OperandRegs result = operand_in(pipeline_, row_, variable);
            result.is_id = result.is_value() && !known_.computed.has(variable);
            result.is_certain = known_.certain.has(variable);
            return result;
          },
          [&](const Constant& constant) {
            OperandRegs result = OperandRegs::of_value(pipeline_.constant(constant));
            result.is_certain = true;
            result.constant = &constant;
            return result;
          },
          [&](const expr::Call& call) {
            const std::optional<Reg> tested = test(call);
            return tested ? boolean_operand(*tested) : apply(call);
          },
          [&](const expr::IsNode&) { return boolean_operand(truth(expression)); },
          [&](const expr::Tuple& form) { return tuple(form.variables); },
          [](const auto&) -> OperandRegs { throw Error(ErrorKind::internal, "a plan still has a logical expression"); },
      },
      expression.form);
}

std::vector<OperandRegs> Evaluator::operands(std::span<const Expr> expressions) {
  std::vector<OperandRegs> results;
  for (const Expr& expression : expressions) {
    // A function reads the text of a term in place, so there is nothing to remember.
    results.push_back(is_text_of_variable(expression) ? compute_operand(expression) : operand(expression));
  }
  return results;
}

void Evaluator::require(const Expr& condition, const Label& otherwise) {
  const auto* call = std::get_if<expr::Call>(&condition.form);
  if (call == nullptr || call->function != Function::logical_and) return otherwise.jump_if(differ(truth(condition), 1));
  for (const Expr& argument : call->arguments) require(argument, otherwise);
}

Reg Evaluator::compute_truth(const Expr& expression) {
  if (const auto* form = std::get_if<expr::IsNode>(&expression.form)) {
    const Expr term = to_expression(form->term);
    return widen(is_node(pipeline_, materialize(pipeline_, operand(term)), form->graph));
  }
  const auto* call = std::get_if<expr::Call>(&expression.form);
  if (const std::optional<Reg> tested = call != nullptr ? test(*call) : std::nullopt) return *tested;
  const OperandRegs value = call != nullptr ? apply(*call) : operand(expression);
  const Label known(pipeline_.emit(), "truth");
  known.jump_if(value.has_kind(OperandKind::boolean), {value.bits});
  return known.fall_in({pipeline_.emit().call(entry::truth, {pipeline_.terms(), value.kind, value.bits})}).front();
}

std::optional<Reg> Evaluator::test(const expr::Call& call) {
  using enum Function;
  const std::vector<Expr>& arguments = call.arguments;
  pipeline_.program().stop.check();
  switch (call.function) {
    case logical_or:
      if (const std::vector<Expr> list = as_list(arguments); !list.empty()) return membership(list);
      [[fallthrough]];
    case logical_and:
      return connective(call.function == logical_or ? 1 : 0, arguments.size(),
                        [&](size_t i) { return truth(arguments[i]); });
    case logical_not: return negated(truth(arguments.front()));
    case bound: return widen(!operand(arguments.front()).is_error());
    case in: return membership(arguments);
    case not_in: return negated(membership(arguments));
    case Function::equal:
    case not_equal:
    case less:
    case less_equal:
    case greater:
    case greater_equal:
    case same_term: {
      const std::vector<OperandRegs> both = operands(arguments);
      return call.function == same_term ? are_same_term(pipeline_, both[0], both[1])
                                        : compare_operands(pipeline_, call.function, both[0], both[1]);
    }
    case is_iri:
    case is_blank:
    case is_literal:
    case is_numeric: return test_kind(pipeline_, call.function, operand(arguments.front()));
    case strstarts:
    case strends:
    case contains:
    case lang_matches:
    case regex: {
      const OperandRegs result = apply(call);
      return select(result.has_kind(OperandKind::boolean), result.bits, truth_error);
    }
    default: return std::nullopt;
  }
}

OperandRegs Evaluator::apply(const expr::Call& call) {
  using enum Function;
  if (call.function == Function::conditional) return this->conditional(call.arguments);
  if (call.function == Function::coalesce) return this->coalesce(call.arguments);
  const std::vector<OperandRegs> values = operands(call.arguments);
  if (call.function == str) return text_of(values.front());
  if (call.function == to_integer && values.size() == 1) return cast_to_integer(values.front());
  const bool is_arithmetic =
      call.function == add || call.function == subtract || call.function == multiply || call.function == divide;
  return is_arithmetic ? compute(pipeline_, call.function, values[0], values[1]) : call_runtime(call.function, values);
}

Reg Evaluator::connective(uint64_t decisive, size_t count, const std::function<Reg(size_t)>& truth_of) {
  const Label decided(pipeline_.emit(), decisive == 1 ? "or" : "and");
  Reg so_far = pipeline_.word(1 - decisive);
  for (size_t i = 0; i < count; ++i) {
    const Reg next = truth_of(i);
    decided.jump_if(equal(next, decisive), {decisive});
    so_far = i == 0 ? next : maximum(so_far, next);
  }
  return decided.fall_in({so_far}).front();
}

Reg Evaluator::membership(std::span<const Expr> arguments) {
  const OperandRegs needle = operand(arguments.front());
  const std::span<const Expr> list = arguments.subspan(1);
  const auto is_constant = [](const Expr& item) { return std::holds_alternative<Constant>(item.form); };
  if (list.size() > longest_unrolled_list && std::ranges::all_of(list, is_constant)) {
    return is_among(pipeline_, needle, list);
  }
  return connective(1, list.size(),
                    [&](size_t i) { return compare_operands(pipeline_, Function::equal, needle, operand(list[i])); });
}

OperandRegs Evaluator::call_runtime(Function function, const std::vector<OperandRegs>& arguments) {
  const auto is_constant = [](const OperandRegs& argument) { return argument.constant != nullptr; };
  const CallHints hints{
      .is_within_memo = is_within_memo_,
      .only_first_varies = !arguments.empty() && std::all_of(arguments.begin() + 1, arguments.end(), is_constant)};
  return call_function(pipeline_, {function, hints}, arguments);
}

OperandRegs Evaluator::text_of(const OperandRegs& operand) {
  if (!operand.is_id) return call_runtime(Function::str, {operand});
  // Unbound and the blank nodes, which have no text, come before the IRIs.
  const Reg has_text = operand.bits >= class_start(pipeline_, static_cast<size_t>(TermClass::iri));
  const Reg kind = select(is_in_class(pipeline_, operand.bits, TermClass::string),
                          OperandRegs::code(OperandKind::value), OperandRegs::code(OperandKind::text));
  const OperandRegs by_id{select(has_text, kind, OperandRegs::code(OperandKind::error)), operand.bits};
  if (pipeline_.program().facts.has_no_late_ids()) return by_id;
  const Label done(pipeline_.emit(), "str.end");
  done.jump_unless(is_late(pipeline_, operand.bits), {by_id.kind, by_id.bits});
  const OperandRegs called = call_runtime(Function::str, {operand});
  const std::vector<Reg> result = done.fall_in({called.kind, called.bits});
  return {result[0], result[1]};
}

OperandRegs Evaluator::cast_to_integer(const OperandRegs& operand) {
  const Label done(pipeline_.emit(), "cast.end");
  done.jump_if(operand.has_kind(OperandKind::boolean), {OperandRegs::code(OperandKind::integer), operand.bits});
  const OperandRegs called = call_runtime(Function::to_integer, {operand});
  const std::vector<Reg> result = done.fall_in({called.kind, called.bits});
  return {result[0], result[1]};
}

OperandRegs Evaluator::conditional(std::span<const Expr> arguments) {
  const Label otherwise(pipeline_.emit(), "if.else");
  const Label done(pipeline_.emit(), "if.end");
  const Reg condition = truth(arguments[0]);
  otherwise.jump_if(differ(condition, 1));
  const OperandRegs first = operand(arguments[1]);
  done.jump({first.kind, first.bits});
  if (otherwise.enter_if_used()) {
    done.jump_if(differ(condition, 0), {OperandRegs::code(OperandKind::value), unbound});
    const OperandRegs second = operand(arguments[2]);
    done.jump({second.kind, second.bits});
  }
  const std::vector<Reg> result = done.enter();
  return {result[0], result[1]};
}

OperandRegs Evaluator::coalesce(std::span<const Expr> arguments) {
  const Label done(pipeline_.emit(), "coalesce.end");
  for (const Expr& argument : arguments) {
    const OperandRegs value = operand(argument);
    done.jump_unless(value.is_error(), {value.kind, value.bits});
  }
  const std::vector<Reg> result = done.fall_in({OperandRegs::code(OperandKind::value), unbound});
  return {result[0], result[1]};
}

OperandRegs Evaluator::tuple(const VariableSet& variables) {
  const std::vector<Variable> list = variables.list();
  const Reg values = pipeline_.emit().scratch(list.size() + 1, "tuple");
  for (size_t i = 0; i < list.size(); ++i)
    values.store_at(i * sizeof(Value), materialize(pipeline_, operand_in(pipeline_, row_, list[i])));
  return OperandRegs::of_value(pipeline_.emit().call(entry::tuple, {pipeline_.terms(), values, list.size()}));
}

}  // namespace asterism::codegen
